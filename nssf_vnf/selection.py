"""The selection rule: service, then plane, then replica. Pure: it reads its arguments and changes nothing."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from nssf_vnf.identifiers import Snssai, apn_key
from nssf_vnf.refusals import Code, Refused
from nssf_vnf.subscribers import Profile
from nssf_vnf.table import Plane, Replica, Service, SliceTable


class Busyness(NamedTuple):
    """How busy a replica is. The least wins."""

    saturated: bool
    estimate: float
    sessions: int


PlainBusyness = tuple[bool, float, int]  # The same fields, and much quicker to make.


class Wish(NamedTuple):
    """A subscriber's service, and the name or number of the plane that was named for it."""

    service: Service
    plane: str | int | None
    reason: str


class Choice(NamedTuple):
    service: Service
    plane: Plane
    replica: Replica
    reason: str


class _Offer(NamedTuple):
    """A plane, its replicas that may serve at all (by name), and those that take new UEs."""

    plane: Plane
    serving: dict[str, Replica]
    open: list[str]


def _offer(plane: Plane) -> _Offer:
    serving = {replica.name: replica for replica in plane.replicas if replica.may_serve}
    return _Offer(plane, serving, [name for name, replica in serving.items() if replica.takes_new_ues])


class Rule:
    """A slice table, indexed for selection."""

    def __init__(self, table: SliceTable) -> None:
        self._table = table
        self._by_name = {service.name: service for service in table.services}
        self._by_number = {service.number: service for service in reversed(table.services)}
        self._by_apn: dict[str, list[str]] = {}
        self._by_snssai: dict[Snssai, list[str]] = {}
        self._offers: dict[str, list[_Offer]] = {}
        for service in table.services:
            if service.apn:
                self._by_apn.setdefault(apn_key(service.apn), []).append(service.name)
            if service.snssai:
                self._by_snssai.setdefault(service.snssai, []).append(service.name)
            self._offers[service.name] = sorted(map(_offer, service.planes), key=lambda o: o.plane.number)

    def services_with_apn(self, apn: str) -> Sequence[str]:
        return self._by_apn.get(apn_key(apn), ())

    def choose_service(
        self, imsi: str, profile: Profile | None, apn: str | None = None, snssai: Snssai | None = None
    ) -> Wish:
        if snssai is not None and snssai not in self._by_snssai:
            known = ", ".join(map(str, self._by_snssai)) or "none"
            raise Refused(Code.UNKNOWN_SLICE, f"no service has S-NSSAI {snssai} (configured: {known})")
        names, plane, reason = self._entitlement(imsi, profile)
        if snssai is not None:
            names = _narrow(imsi, names, self._by_snssai[snssai], f"S-NSSAI {snssai}")
            reason += f" and S-NSSAI {snssai}"
        if apn and (owners := self.services_with_apn(apn)):
            names = _narrow(imsi, names, owners, f"APN {apn}")
            reason += f" and APN {apn}"
        for name in names:
            if service := self._by_name.get(name):
                return Wish(service, plane, f"service {name} {reason}")
        raise Refused(Code.UNKNOWN_SUBSCRIBER, f"IMSI {imsi} has {', '.join(names)}, which is not offered")

    def choose_replica(
        self, wish: Wish, held: str | None, sessions: int, busyness: Callable[[str], PlainBusyness]
    ) -> Choice:
        """`held` is the UE's present replica in this service, and `sessions` the service's count."""
        service = wish.service
        if not service.spgwc:
            raise Refused(Code.NO_GATEWAY, f"service {service.name} has no ready SPGW-C")
        if held is None and service.max_sessions is not None and sessions >= service.max_sessions:
            raise Refused(
                Code.SERVICE_FULL,
                f"service {service.name} is at its limit of {service.max_sessions} sessions",
            )
        offer, why_plane = self._choose_plane(wish, held)
        if held is not None and held in offer.serving:
            replica, why = offer.serving[held], "kept"
        else:
            loads = list(map(busyness, offer.open))
            least = min(loads)
            replica, saturated = offer.serving[offer.open[loads.index(least)]], least[0]
            why = "is the least loaded, but all are saturated" if saturated else "is the least loaded"
        reason = f"{wish.reason}; plane {offer.plane.name} {why_plane}; replica {replica.name} {why}"
        return Choice(service, offer.plane, replica, reason)

    def _entitlement(self, imsi: str, profile: Profile | None) -> tuple[Sequence[str], str | int | None, str]:
        if profile is not None:
            return profile.services, profile.plane, "by subscription"
        digits, default = self._table.imsi_digits, self._table.default
        if digits and (service := self._by_number.get(int(imsi[-digits]))):
            return (service.name,), int(imsi[-1]) if digits == 2 else None, "by the IMSI's digits"
        if default is not None:
            return (default,), None, "by default"
        tried = f", no service has number {imsi[-digits]}," if digits else ""
        raise Refused(
            Code.UNKNOWN_SUBSCRIBER,
            f"IMSI {imsi} has no subscriber entry{tried} and there is no default service",
        )

    def _choose_plane(self, wish: Wish, held: str | None) -> tuple[_Offer, str]:
        lowest = None
        for offer in self._offers[wish.service.name]:
            if offer.open or held in offer.serving:
                if wish.plane is None:
                    return offer, "is the first usable"
                if wish.plane in (offer.plane.name, offer.plane.number):
                    return offer, "as named"
                lowest = lowest or offer
        if lowest is None:
            raise Refused(Code.NO_GATEWAY, f"service {wish.service.name} has no SPGW-U that takes new UEs")
        return lowest, f"is the first usable, as the service has no usable plane {wish.plane}"


def _narrow(imsi: str, names: Sequence[str], owners: Sequence[str], asked: str) -> Sequence[str]:
    if matching := [name for name in names if name in owners]:
        return matching
    raise Refused(
        Code.NOT_SUBSCRIBED,
        f"{asked} belongs to {', '.join(owners)}, but IMSI {imsi} may use {', '.join(names)}",
    )
