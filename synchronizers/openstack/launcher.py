"""Asks Nova for a new server, once all that it needs is known to be there."""

from dataclasses import dataclass

from synchronizers.backends import ServerSpec, Size
from synchronizers.openstack import guest
from synchronizers.openstack.api import Api, Json, tolerating
from synchronizers.openstack.capacity import QUOTA_NODE, Capacity, Demand
from synchronizers.openstack.catalog import Catalog, size_of
from synchronizers.openstack.identity import Identity
from synchronizers.openstack.options import Options
from synchronizers.openstack.ports import Ports
from synchronizers.openstack.survey import (
    ADDRESS,
    ENDPOINT,
    FORMAT,
    LABEL,
    MANAGEMENT,
    NAME,
    PINNED,
    Holding,
    Survey,
    address_of,
)

DATA_PLANE_ROLE = "spgwu"


def label_of(spec: ServerSpec) -> str:
    """Nova's tables take 255 characters, and none of four bytes."""
    return "".join(each if each <= "\uffff" else "?" for each in spec.label[:255])


@dataclass(frozen=True)
class Launcher:
    api: Api
    identity: Identity
    options: Options
    catalog: Catalog
    capacity: Capacity
    ports: Ports
    survey: Survey

    def launch(self, spec: ServerSpec, holding: Holding, routes: str, deadline: float) -> None:
        """Return once Nova has built it or given up, or at the deadline."""
        options, core = self.options, spec.role != DATA_PLANE_ROLE
        usual = core and spec.flavor == options.flavor
        flavor = self.catalog.flavor((usual and options.core_flavor) or spec.flavor)
        image = self.catalog.image(spec.image, flavor)
        if options.key_name:
            self.catalog.require_key(options.key_name)
        guest.process(spec, options.python)
        # One that has ports is being repaired, and may take the last slot.
        kept_free = 0 if core or holding.ports else options.kept_free
        node = self._node(spec, size_of(flavor), kept_free, binds=spec.node_binds and not holding.ports)
        zone = spec.zone or (None if node else options.core_zone if core else options.user_plane_zone)
        demand = Demand(size_of(flavor), node, zone, kept_free)
        request = {"imageRef": image["id"], "flavorRef": flavor["id"]}

        self.capacity.claim(spec.name, demand)
        building = False
        try:
            with self.survey.changing(spec.name):
                server_id = self._create(request | self._prepare(spec, holding, routes), node, zone)
                building = not self.survey.await_built(server_id, deadline)
        finally:
            if not building:  # Else Placement may not count it yet, and the keeper lets go when it does.
                self.capacity.release(spec.name)

    def _prepare(self, spec: ServerSpec, holding: Holding, routes: str) -> Json:
        """Its ports, and the part of the request that depends on them."""
        ports = self.ports.ensure(spec, holding)
        for port in ports.values():
            self.ports.free(port)
        addresses = {network: address_of(port) for network, port in ports.items()}
        own = {network: address for network, address in addresses.items() if network != MANAGEMENT}
        return {
            "name": spec.name,
            "networks": [{"port": port["id"]} for port in ports.values()],
            "user_data": guest.user_data(spec, own, routes, self.identity, self.options.python),
            "config_drive": True,
            "tags": [self.identity.mark],
            "metadata": _metadata(spec, addresses),
            **({"key_name": self.options.key_name} if self.options.key_name else {}),
        }

    def _node(self, spec: ServerSpec, size: Size, kept_free: int, binds: bool) -> str | None:
        """A tenant goes on naming the node where it began, though it has moved, or that node is lost."""
        if spec.node == QUOTA_NODE or (hosts := self.capacity.hosts()) is None:
            return None
        host = next((each for each in hosts if each.name == spec.node), None)
        left = host and spec.zone not in (None, host.zone)
        has_room = host and host.slots(size) > kept_free
        return spec.node if (binds or has_room) and not left else None

    def _create(self, request: Json, node: str | None, zone: str | None) -> str:
        if node:
            with tolerating(403):  # Who may see the hosts may still not choose among them.
                return self._create(request | {"host": node}, None, None)
        if zone:
            request = request | {"availability_zone": zone, "metadata": request["metadata"] | {PINNED: zone}}
        return str(self.api.call("compute", "POST", "/servers", {"server": request})["server"]["id"])


def _metadata(spec: ServerSpec, addresses: dict[str, str]) -> dict[str, str]:
    return {
        FORMAT: "1",
        NAME: spec.name,
        LABEL: label_of(spec),
        **{
            f"{ADDRESS}{number}": f"{address}@{network}"
            for number, (network, address) in enumerate(addresses.items())
        },
        **{ENDPOINT + name: str(port) for name, port in spec.published.items()},
    }
