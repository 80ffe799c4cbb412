"""Each service's Neutron network, the router between them, and the operator's management network."""

import threading
from collections.abc import Collection
from dataclasses import dataclass
from ipaddress import IPv4Network

from synchronizers.backends import NetworkSpec
from synchronizers.faults import PermanentFault, Waiting
from synchronizers.openstack.api import Api, Json, tolerating
from synchronizers.openstack.groups import ANYWHERE, Groups
from synchronizers.openstack.listing import Listing
from synchronizers.openstack.options import Options
from synchronizers.openstack.owned import MAX_AGE, Owned

PREFIX = "slicewright-"
ROUTER = "slicewright"


@dataclass(frozen=True)
class Network:
    id: str
    subnet_id: str
    cidr: str
    gateway: str | None
    segment_id: int | None
    filtered: bool
    """Whether its ports take security groups."""

    @classmethod
    def of(cls, network: Json, subnet: Json) -> "Network":
        segment, filtered = (
            network.get("provider:segmentation_id"),
            network.get("port_security_enabled", True),
        )
        return cls(network["id"], subnet["id"], subnet["cidr"], subnet["gateway_ip"], segment, filtered)


class Networks:
    def __init__(self, api: Api, mark: str, options: Options) -> None:
        self.groups = Groups(api, mark, options)
        self._api, self._options = api, options
        self._networks = Owned(api, mark, "/networks", "network")
        self._subnets = Owned(api, mark, "/subnets", "subnet")
        self._routers = Owned(api, mark, "/routers", "router")
        self._management = Listing(self._find_management, MAX_AGE)
        self._routing = threading.Lock()

    def all(self) -> dict[str, Network]:
        subnets = {subnet["network_id"]: subnet for subnet in self._subnets.listing.get()}
        return {
            network["name"].removeprefix(PREFIX): Network.of(network, subnets[network["id"]])
            for network in reversed(self._networks.listing.get())
            if network["id"] in subnets
        }

    def get(self, name: str) -> Network:
        if network := self.all().get(name):
            return network
        raise Waiting(f"waiting for the network {name}")

    def management(self) -> Network:
        return self._management.get()

    def ensure(self, spec: NetworkSpec) -> None:
        cidr = self._checked(spec)
        network = self._networks.ensure(PREFIX + spec.name, spare=lambda each: not each["subnets"])
        for subnet in self._subnets.named(PREFIX + spec.name):
            if (subnet["cidr"], subnet["network_id"]) != (str(cidr), network["id"]):
                self._require_unused(spec.name, network, "its subnet cannot change while")
                self._subnets.delete(subnet)
        # Addresses come by config drive, so that no DHCP agent has to sit in each network.
        self._subnets.ensure(
            PREFIX + spec.name,
            network_id=network["id"],
            ip_version=4,
            cidr=str(cidr),
            gateway_ip=str(cidr[1]),
            enable_dhcp=False,
        )
        self.groups.admit(spec.name, [ANYWHERE if self._options.fabric_isolates else str(cidr)], only=False)

    def delete(self, name: str) -> bool:
        """Say whether it was the last."""
        for network in self._networks.named(PREFIX + name, fresh=True):
            self._require_unused(name, network, "it cannot go while")
            self._networks.delete(network)
        self._subnets.listing.outdate()
        self.groups.delete_of_network(name)
        return not self._networks.listing.fresh()

    def route(self, names: Collection[str]) -> None:
        """Join just these to the router, which exists only while there are some."""
        wanted = {self.get(name).subnet_id for name in names}
        with self._routing:
            kept = self._routers.ensure(ROUTER) if wanted else None
            for router in self._find_routers():
                mine = wanted if kept and router["id"] == kept["id"] else set()
                joined = {
                    address["subnet_id"]
                    for port in self._api.list("network", "/ports", "ports", device_id=router["id"])
                    if _is_interface(port)
                    for address in port["fixed_ips"]
                }
                for subnet in joined - mine:
                    self._interface(router["id"], "remove", subnet_id=subnet)
                for subnet in mine - joined:
                    self._interface(router["id"], "add", subnet_id=subnet)
                if not mine:
                    self._routers.delete(router)

    def _find_routers(self) -> list[Json]:
        with tolerating(404):  # A cloud that is wired by VTN has no routers.
            return self._routers.listing.fresh()
        return []

    def _interface(self, router: str, verb: str, **which: str) -> None:
        with tolerating("RouterInterfaceNotFound", "RouterInterfaceNotFoundForSubnet"):
            self._routers.change("PUT", f"/{router}/{verb}_router_interface", which)

    def _require_unused(self, name: str, network: Json, consequence: str) -> None:
        """Take it off our router, unless something else has a port there."""
        with self._routing:
            routers = {router["id"] for router in self._find_routers()}
            ports = self._api.list("network", "/ports", "ports", network_id=network["id"])
            users = [port for port in ports if not port["device_owner"].startswith("network:")]
            if users:
                names = ", ".join(sorted(port["name"] or port["id"] for port in users)[:5])
                raise Waiting(f"network {name}: {consequence} it has ports ({names})")
            for port in ports:
                if port["device_id"] in routers:
                    self._interface(port["device_id"], "remove", port_id=port["id"])

    def _checked(self, spec: NetworkSpec) -> IPv4Network:
        try:
            cidr = IPv4Network(spec.cidr)
        except ValueError as error:
            raise PermanentFault(f"network {spec.name}: {error}") from error
        if cidr.num_addresses < 4:
            raise PermanentFault(f"network {spec.name}: {cidr} has no room for a router and a server")
        if cidr.overlaps(IPv4Network(management := self.management().cidr)):
            raise PermanentFault(f"network {spec.name}: {cidr} overlaps the management network, {management}")
        return cidr

    def _find_management(self) -> Network:
        wanted = self._options.management_network
        found = self._api.list("network", "/networks", "networks", name=wanted)
        found = found or self._api.list("network", "/networks", "networks", id=wanted)
        if len(found) != 1:
            cause = (
                f"{len(found)} networks are named {wanted}; give the id" if found else f"there is no {wanted}"
            )
            raise PermanentFault(f"cloud.openstack.management_network: {cause}")
        for subnet in self._api.list(
            "network", "/subnets", "subnets", network_id=found[0]["id"], ip_version=4
        ):
            return Network.of(found[0], subnet)
        raise PermanentFault(f"the management network {wanted} has no IPv4 subnet")


def _is_interface(port: Json) -> bool:
    """Plain, distributed and highly available routers each have their own word for it."""
    return "interface" in port["device_owner"] and port["device_owner"] != "network:router_ha_interface"
