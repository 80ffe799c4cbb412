"""The service graph in Neutron alone: one router carries it, and security groups enforce it."""

from collections.abc import Sequence

from synchronizers.backends import NetworkSpec, Server
from synchronizers.openstack.networks import Networks


class NeutronFabric:
    def __init__(self, networks: Networks) -> None:
        self._networks = networks

    def wire(self, networks: Sequence[NetworkSpec]) -> None:
        for spec in networks:
            self._networks.get(spec.name)
        existing = self._networks.all()
        links = {(spec.name, other) for spec in networks for other in spec.reaches if other in existing}
        links |= {(b, a) for a, b in links}
        if networks:
            for name, network in existing.items():
                sources = [network.cidr, *(existing[b].cidr for a, b in links if a == name)]
                self._networks.groups.admit(name, sources, only=True)
        # Without the router nothing crosses, so an empty graph can leave the groups to their networks.
        self._networks.route({a for a, b in links if a != b})

    def plug(self, server: Server) -> None:
        """A port is in its network's security group from the start."""

    def unplug(self, name: str) -> None:
        """Neutron forgets a port as it is deleted."""
