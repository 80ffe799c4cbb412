"""Each service's network, and the wiring between them."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from model_store import View
from synchronizers.backends import NetworkSpec
from synchronizers.base import Pass, Synchronizer
from xproto.generated.models_pb2 import Network, ServiceDependency, ServiceGraph


def is_managed(network: Network) -> bool:
    """XOS recipes also describe networks that no service of ours uses. Those are only stored."""
    return bool(network.owner_service_id and network.subnet)


def network_specs(view: View) -> dict[str, NetworkSpec]:
    networks = [network for network in view.all(Network) if is_managed(network)]
    owned: dict[int, set[str]] = defaultdict(set)
    for network in networks:
        owned[network.owner_service_id].add(network.name)
    reached: dict[int, set[str]] = defaultdict(set)
    for link in view.all(ServiceDependency):
        reached[link.subscriber_service_id] |= owned[link.provider_service_id]
        reached[link.provider_service_id] |= owned[link.subscriber_service_id]
    return {
        network.name: NetworkSpec(network.name, network.subnet, frozenset(reached[network.owner_service_id]))
        for network in networks
    }


class NetworkSynchronizer(Synchronizer[Network]):
    kind = "Network"

    def sync(self, obj: Network, attempt: Pass) -> None:
        if is_managed(obj):
            self.world.cloud.ensure_network(network_specs(attempt.view)[obj.name])

    def delete(self, obj: Network, attempt: Pass) -> None:
        # The cloud knows a network by its name, which a successor may have taken over.
        if attempt.view.first(Network, name=obj.name) is None:
            # First, for a fabric can tell its own records only while the cloud has their networks.
            has_graph = attempt.view.all(ServiceGraph)
            self.world.fabric.wire(list(network_specs(attempt.view).values()) if has_graph else [])
            self.world.cloud.delete_network(obj.name)


class GraphSynchronizer(Synchronizer[ServiceGraph]):
    kind = "ServiceGraph"
    watches = ("Network", "ServiceDependency")

    def needs(self, obj: ServiceGraph, view: View) -> Iterable[Any]:
        return filter(is_managed, view.all(Network))

    def sync(self, obj: ServiceGraph, attempt: Pass) -> None:
        self.world.fabric.wire(list(network_specs(attempt.view).values()))

    def delete(self, obj: ServiceGraph, attempt: Pass) -> None:
        if not attempt.view.all(ServiceGraph):
            self.world.fabric.wire([])
