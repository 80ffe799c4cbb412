"""How many more gateways the compute nodes hold."""

import math
from collections.abc import Iterable
from dataclasses import replace

from synchronizers.backends import ComputeNode, Size

KEPT_FREE = 1  # On each node, so that none is ever overloaded.


def instance_limit(node: ComputeNode, flavor: Size) -> int:
    """The thesis's VIn: how many fit on the empty node."""
    return replace(node, used=Size(0, 0)).slots(flavor)


def free_slots(node: ComputeNode, flavor: Size) -> int:
    """How many more may go there."""
    return max(0, node.slots(flavor) - KEPT_FREE)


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
        self._nodes[node.name] = node.using(flavor)
        return node.name

    def reserve(self, flavor: Size, name: str = "", zone: str = "") -> None:
        """For a replica that the cloud may not count yet."""
        if node := self._nodes.get(name) or min(self._in(zone), key=_fullness, default=None):
            self._nodes[node.name] = node.using(flavor)

    def _in(self, zone: str) -> list[ComputeNode]:
        return [node for node in self._nodes.values() if node.takes(zone)]


def _fullness(node: ComputeNode) -> float:
    cpu, ram = node.limit.vcpus, node.limit.ram_mb
    return max(node.used.vcpus / cpu, node.used.ram_mb / ram) if cpu and ram else math.inf
