"""The slice table: all that the NSSF knows of the network.

Subscribers travel apart from it, so that a new replica does not rewrite or reload them.
"""

import json
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from nssf_vnf.identifiers import Plmn, Snssai

_JSON_FORMAT = 1


@dataclass(frozen=True)
class Replica:
    """One SPGW-U. Its name is unique in the whole table."""

    name: str
    address: str
    selectable: bool = True
    draining: bool = False
    ready: bool = True

    @property
    def may_serve(self) -> bool:
        return self.ready and self.selectable

    @property
    def takes_new_ues(self) -> bool:
        return self.may_serve and not self.draining


@dataclass(frozen=True)
class Plane:
    """A pair of per-UE rates. `capacity_bps` is one replica's downlink."""

    name: str
    number: int
    uprate_bps: int
    downrate_bps: int
    capacity_bps: int
    replicas: tuple[Replica, ...]


@dataclass(frozen=True)
class Service:
    """What one contract sells.

    `spgwc` is None while its SPGW-C is not ready. It is empty, as are its replicas' addresses, if a 5G core
    finds the gateways by itself.
    """

    name: str
    number: int
    spgwc: str | None
    planes: tuple[Plane, ...]
    apn: str | None = None
    snssai: Snssai | None = None
    nrf: str | None = None
    nsi_id: str | None = None
    plmns: tuple[Plmn, ...] = ()
    tacs: tuple[str, ...] = ()
    max_sessions: int | None = None


class Subscriber(NamedTuple):
    """The services of the IMSIs that match `imsi`, the text of an ImsiPattern."""

    imsi: str
    services: tuple[str, ...]
    plane: str | None = None


@dataclass(frozen=True)
class SliceTable:
    services: tuple[Service, ...]
    default: str | None = None
    imsi_digits: int | None = None

    def __post_init__(self) -> None:
        if self.imsi_digits not in (None, 1, 2):
            raise ValueError(f"imsi_digits must be 1 or 2, not {self.imsi_digits!r}")
        _require_unique("service", (service.name for service in self.services))
        for service in self.services:
            _require_unique(f"in service {service.name!r}, plane", (plane.name for plane in service.planes))
        planes = [plane for service in self.services for plane in service.planes]
        _require_unique("replica", (replica.name for plane in planes for replica in plane.replicas))

    def to_json(self) -> str:
        def fields(part: Any) -> dict[str, Any]:  # `asdict` would first make a deep copy.
            return {name: getattr(part, name) for name in part.__dataclass_fields__}

        return json.dumps({"format": _JSON_FORMAT, **fields(self)}, default=fields)

    @classmethod
    def from_json(cls, text: str) -> "SliceTable":
        try:
            fields = json.loads(text)
            if (found := fields.pop("format", _JSON_FORMAT)) != _JSON_FORMAT:
                raise ValueError(f"the slice table has format {found!r}; this release reads {_JSON_FORMAT}")
            return cls(**fields | {"services": tuple(map(_service, fields["services"]))})
        except (AttributeError, KeyError, TypeError) as error:
            raise ValueError(f"not a slice table: {error!r}") from error


def _require_unique(what: str, names: Iterable[str]) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise ValueError(f"{what} {name!r} is listed {count} times")


def _plane(fields: dict[str, Any]) -> Plane:
    nested: dict[str, Any] = {"replicas": tuple(Replica(**replica) for replica in fields["replicas"])}
    return Plane(**fields | nested)


def _service(fields: dict[str, Any]) -> Service:
    nested: dict[str, Any] = {
        "planes": tuple(map(_plane, fields["planes"])),
        "snssai": Snssai(**fields["snssai"]) if fields.get("snssai") else None,
        "plmns": tuple(Plmn(**plmn) for plmn in fields.get("plmns", ())),
        "tacs": tuple(fields.get("tacs", ())),
    }
    return Service(**fields | nested)
