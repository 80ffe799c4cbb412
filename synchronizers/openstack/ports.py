"""A server's ports. They are made before it and outlive it, and so a repair keeps its addresses."""

from collections.abc import Mapping

from synchronizers.backends import ServerSpec
from synchronizers.faults import Waiting
from synchronizers.openstack.api import Api, Json, tolerating
from synchronizers.openstack.listing import Listing
from synchronizers.openstack.networks import Network, Networks
from synchronizers.openstack.owned import Owned
from synchronizers.openstack.survey import MANAGEMENT, Holding, address_of, port_name


class Ports:
    def __init__(self, api: Api, mark: str, networks: Networks) -> None:
        self.owned = Owned(api, mark, "/ports", "port")
        self._api, self._mark, self._networks = api, mark, networks
        self._extensions = Listing(lambda: api.list("network", "/extensions", "extensions"), 3600)

    def ensure(self, spec: ServerSpec, holding: Holding) -> dict[str, Json]:
        """By network, in the order of the server's interfaces."""
        wanted = self._wanted(spec)
        kept = {
            name: port
            for name, port in holding.ports.items()
            if name in wanted and port["network_id"] == wanted[name][0].id and address_of(port)
        }
        for name in holding.ports.keys() - kept.keys():
            self.owned.delete(holding.ports[name])
        if lacking := {name: each for name, each in wanted.items() if name not in kept}:
            kept |= zip(lacking, self._create(spec.name, lacking, holding.addresses), strict=True)
        return {name: kept[name] for name in wanted}

    def free(self, port: Json) -> None:
        """Nova leaves a port bound when it deletes a server whose host is down."""
        if holder := port["device_id"]:
            with tolerating(404):
                server = self._api.call("compute", "GET", f"/servers/{holder}")["server"]
                if server["status"] == "SOFT_DELETED" and self._mark in server["tags"]:
                    # Some clouds keep a deleted server and its ports for hours, in case it is wanted back.
                    self._api.call("compute", "POST", f"/servers/{holder}/action", {"forceDelete": None})
                raise Waiting(f"its port {port['name']} is held by the server {holder}")
            self.owned.update(port, device_id="", device_owner="")

    def edits(self, spec: ServerSpec, holding: Holding) -> list[tuple[Json, Json]]:
        """The ports that somebody has shut or taken out of their groups, each with what puts it right."""
        found = []
        for name, (network, groups) in self._wanted(spec).items():
            port = holding.ports[name]
            fields: Json = {} if port["admin_state_up"] else {"admin_state_up": True}
            if network.filtered and set(port["security_groups"]) != set(groups):
                fields |= {"security_groups": groups, "port_security_enabled": True}
            if fields:
                found.append((port, fields))
        return found

    def _wanted(self, spec: ServerSpec) -> dict[str, tuple[Network, list[str]]]:
        networks, groups = self._networks, self._networks.groups
        wanted = {name: (networks.get(name), [groups.of_network(name)]) for name in spec.networks}
        management = networks.management()
        return wanted | {
            MANAGEMENT: (management, groups.of_management_port(spec) if management.filtered else [])
        }

    def _create(
        self, server: str, wanted: Mapping[str, tuple[Network, list[str]]], former: Mapping[str, str]
    ) -> list[Json]:
        takes_tags = any(each["alias"] == "tag-ports-during-bulk-creation" for each in self._extensions.get())

        def create(addresses: Mapping[str, str]) -> list[Json]:
            made = self.owned.create_all(
                {"name": port_name(server, name), "network_id": network.id}
                | ({"security_groups": groups} if network.filtered else {})
                | ({"fixed_ips": [{"ip_address": addresses[name]}]} if name in addresses else {})
                | ({"tags": [self._mark]} if takes_tags else {})
                for name, (network, groups) in wanted.items()
            )
            by_name = {port["name"]: port for port in made}
            return [by_name[port_name(server, name)] for name in wanted]

        if former:
            with tolerating("IpAddressAlreadyAllocated", "IpAddressInUse", "InvalidIpForNetwork"):
                return create(former)
        return create({})
