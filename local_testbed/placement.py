"""Flavors, and the choice of a compute node. The nodes are book-keeping: nothing limits a process."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from synchronizers.backends import ComputeNode, ServerSpec, Size
from synchronizers.faults import Fault, PassingFault, PermanentFault

FLAVORS = {"m1.small": Size(1, 2048), "m1.medium": Size(2, 2048), "m1.large": Size(4, 8192)}
DEFAULT_FLAVOR = "m1.medium"
DEFAULT_NODES = (ComputeNode("local", total=Size(32, 65536), used=Size(0, 0)),)
DATA_PLANE_ROLE = "spgwu"
EDGE = "edge"
"""The RAN's zone."""


def flavor_size(name: str) -> Size:
    return FLAVORS.get(name, FLAVORS[DEFAULT_FLAVOR])


def node_from_json(fields: Mapping[str, Any]) -> ComputeNode:
    return ComputeNode(**{**fields, "total": Size(**fields["total"]), "used": Size(**fields["used"])})


def demand(role: str, flavor: str) -> Size:
    """The nodes are the data plane's, so other roles take nothing from them."""
    return flavor_size(flavor) if role == DATA_PLANE_ROLE else Size(0, 0)


def loaded(node: ComputeNode, sizes: Iterable[Size]) -> ComputeNode:
    parts = [node.used, *sizes]
    return replace(node, used=Size(sum(part.vcpus for part in parts), sum(part.ram_mb for part in parts)))


def choose_node(spec: ServerSpec, nodes: Sequence[ComputeNode], current: str = "") -> str:
    """Pick among `nodes`, whose use leaves this server out. It stays on `current` where it may."""
    if not spec.node_binds:
        if not current:
            with suppress(Fault):
                return choose_node(replace(spec, node_binds=True), nodes)
        spec = replace(spec, node=None)
    allowed = [n for n in nodes if (spec.node or n.name) == n.name and (spec.zone or n.zone) == n.zone]
    if not allowed:
        known = ", ".join(f"{n.name} (zone {n.zone})" if n.zone else n.name for n in nodes) or "none"
        wanted = (f" {spec.node}" if spec.node else "") + (f" in zone {spec.zone}" if spec.zone else "")
        raise PermanentFault(f"there is no compute node{wanted}; the testbed has: {known}")
    if spec.role == "enb":
        allowed = [node for node in allowed if node.zone == EDGE] or allowed
    if any(node.name == current for node in allowed):
        return current
    allowed = [node for node in allowed if node.general] or allowed
    size = demand(spec.role, spec.flavor)
    roomy = [node for node in allowed if size == Size(0, 0) or _share(loaded(node, [size])) <= 1]
    if not roomy:
        raise PassingFault(
            f"no room for {size.vcpus:g} vCPU and {size.ram_mb:g} MB on {', '.join(n.name for n in allowed)}"
        )
    return min(roomy, key=_share).name


def _share(node: ComputeNode) -> float:
    """How much is taken of the scarcer resource, after overcommit."""
    limits = (node.total.vcpus * node.cpu_ratio, node.total.ram_mb * node.ram_ratio)
    if min(limits) <= 0:
        return float("inf")
    return max(node.used.vcpus / limits[0], node.used.ram_mb / limits[1])
