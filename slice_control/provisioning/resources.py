"""How many more gateways the compute nodes hold."""

import math
from collections.abc import Iterable
from dataclasses import replace

from synchronizers.backends import ComputeNode, Size

KEPT_FREE = 1  # On each node, so that none is ever overloaded.


def instance_limit(node: ComputeNode, flavor: Size) -> int:
    """The thesis's VIn: how many fit on the empty node. Of CPU and RAM, the lesser decides."""
    return _fit(node, flavor, Size(0, 0))


def free_slots(node: ComputeNode, flavor: Size) -> int:
    """How many more may go there."""
    return max(0, _fit(node, flavor, node.used) - KEPT_FREE)


def _fit(node: ComputeNode, flavor: Size, used: Size) -> int:
    by_cpu = (node.total.vcpus * node.cpu_ratio - used.vcpus) / flavor.vcpus
    by_ram = (node.total.ram_mb * node.ram_ratio - used.ram_mb) / flavor.ram_mb
    return math.floor(min(by_cpu, by_ram))


class Room:
    """The nodes, as one round of decisions fills them."""

    def __init__(self, nodes: Iterable[ComputeNode]) -> None:
        self._nodes = {node.name: node for node in nodes}

    def claim(self, flavor: Size, zone: str = "") -> str | None:
        """Take a slot on the least used node that has one."""
        roomy = [node for node in self._in(zone) if free_slots(node, flavor)]
        if not roomy:
            return None
        node = min(roomy, key=_fullness)
        self._use(node, flavor)
        return node.name

    def reserve(self, flavor: Size, name: str = "", zone: str = "") -> None:
        """For a replica that the cloud may not count yet."""
        if node := self._nodes.get(name) or min(self._in(zone), key=_fullness, default=None):
            self._use(node, flavor)

    def _in(self, zone: str) -> list[ComputeNode]:
        return [node for node in self._nodes.values() if (node.zone in ("", zone) if zone else node.general)]

    def _use(self, node: ComputeNode, flavor: Size) -> None:
        used = Size(node.used.vcpus + flavor.vcpus, node.used.ram_mb + flavor.ram_mb)
        self._nodes[node.name] = replace(node, used=used)


def _fullness(node: ComputeNode) -> float:
    cpu, ram = node.total.vcpus * node.cpu_ratio, node.total.ram_mb * node.ram_ratio
    return max(node.used.vcpus / cpu, node.used.ram_mb / ram) if cpu and ram else math.inf
