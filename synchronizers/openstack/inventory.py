"""Our Neutron networks and their ports, as the VTN fabric asks for them."""

from collections.abc import Mapping, Sequence

from synchronizers.openstack.api import Json
from synchronizers.openstack.cloud import OpenStackCloud
from synchronizers.openstack.networks import Network
from synchronizers.openstack.survey import MANAGEMENT, address_of
from synchronizers.vtn import NeutronNetwork, NeutronPort


class NeutronInventory:
    def __init__(self, cloud: OpenStackCloud) -> None:
        self._cloud = cloud

    def networks(self) -> Mapping[str, NeutronNetwork]:
        return {name: _network(network) for name, network in self._cloud.networks.all().items()}

    def ports(self, server_name: str | None = None) -> Sequence[NeutronPort]:
        if server_name is not None:
            ports = self._cloud.survey.of(server_name).ports
            return [_port(port, server_name) for network, port in ports.items() if network != MANAGEMENT]
        ids = [network.id for network in self._cloud.networks.all().values()]
        found = self._cloud.api.list("network", "/ports", "ports", network_id=ids) if ids else []
        ours = self._cloud.identity.mark
        return [
            _port(port, port["name"].partition("@")[0] if port["description"] == ours else "")
            for port in found
        ]


def _network(network: Network) -> NeutronNetwork:
    return NeutronNetwork(network.id, network.segment_id, network.cidr, network.gateway or "")


def _port(port: Json, server: str) -> NeutronPort:
    return NeutronPort(port["id"], port["network_id"], port["mac_address"], address_of(port), server)
