"""Whether the compute nodes hold the instances that an edit asks for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from model_store import View
from slice_control.provisioning.resources import free_slots
from slice_control.summary import Edit
from slicewright.api.context import Context
from synchronizers.backends import ComputeNode, Size
from synchronizers.faults import Fault
from synchronizers.tenants import linked
from xproto.generated.models_pb2 import TenantWithContainer, Vendor

NOT_RUNNING = "the orchestrator is not running"


@dataclass
class Fit:
    fits: bool | None
    """Null if the cloud cannot be asked."""
    reason: str
    slots_left: int | None = None
    """For twins of the default flavor, after the edit."""


@dataclass(frozen=True)
class Instance:
    flavor: str
    node: str = ""
    zone: str = ""
    keeps_a_slot: bool = False
    """Whether it must leave the slot that is kept free on each node."""


def fit_of(context: Context, edits: Sequence[Edit]) -> Fit:
    """`edits` are those of a dry run."""
    if context.orchestrator is None:
        return Fit(None, NOT_RUNNING)
    world = context.orchestrator.world
    on_testbed = context.orchestrator.infrastructure.testbed is not None
    demand = Demand(context.store.snapshot(), edits, world.defaults.flavor, on_testbed)
    try:
        return demand.fit(world.cloud.nodes(), cache(world.cloud.flavor))
    except Fault as fault:
        return Fit(None, str(fault))


class Demand:
    def __init__(self, view: View, edits: Sequence[Edit], default_flavor: str, on_testbed: bool) -> None:
        self._view, self._default, self._on_testbed = view, default_flavor, on_testbed
        self._flavors = {
            (type(vendor).__name__, vendor.name): getattr(linked(view, vendor, "flavor"), "name", None)
            for vendor in view.all_derived(Vendor)
        }
        self._flavors |= {
            (edit.kind, edit.name): edit.fields["flavor"][1] for edit in edits if "flavor" in edit.fields
        }
        self.added: list[Instance] = []
        self.freed: list[Instance] = []

        def counts(kind: str) -> bool:
            # The testbed's nodes are the data plane's alone.
            return kind == "VSPGWUTenant" or (not on_testbed and kind.endswith("Tenant"))

        stored: dict[tuple[str, str], Any] = {
            (type(each).__name__, each.name): each
            for each in view.all_derived(TenantWithContainer)
            if counts(type(each).__name__)
        }
        for edit in edits:
            vendor = next((values for name, values in edit.fields.items() if name.endswith("_vendor")), None)
            zone = edit.fields.get("zone", [None, None])[1]
            if not counts(edit.kind) or (edit.action == "update" and vendor is None and not zone):
                continue
            old = None if edit.action == "create" else stored.pop((edit.kind, edit.name), None)
            was = self._instance(old) if old else self._new(edit.kind, None)
            if was.node:
                self.freed.append(was)
            if edit.action != "delete":
                new = self._new(edit.kind, vendor[1]) if vendor else was
                self.added.append(replace(new, zone=zone or was.zone))
        self.unplaced = [self._instance(each) for each in stored.values() if not each.address]

    def fit(self, nodes: Sequence[ComputeNode], size_of: Callable[[str], Size]) -> Fit:
        room = {node.name: node for node in nodes}
        for each in self.freed:
            if each.node in room:
                room[each.node] = room[each.node].using(size_of(each.flavor), -1)
        placed = [_place(room, each, size_of(each.flavor)) for each in (*self.unplaced, *self.added)]
        wanted, held = len(self.added), sum(placed[len(self.unplaced) :])
        left = sum(free_slots(node, size_of(self._default)) for node in room.values())
        if not wanted:
            return Fit(True, "it needs no new instance", left)
        need = f"it needs room for {wanted} instance{'s' if wanted > 1 else ''}"
        if held < wanted:
            return Fit(False, f"{need}, and the cloud has room for {held}", left)
        return Fit(True, need, left)

    def _instance(self, tenant: Any) -> Instance:
        kind = type(tenant).__name__
        link = next((each.name for each in self._view.schema[kind].links if "_vendor" in each.name), None)
        vendor = linked(self._view, tenant, link and link.removesuffix("_id"))
        return replace(self._new(kind, vendor and vendor.name), node=tenant.host, zone=tenant.zone)

    def _new(self, kind: str, vendor: str | None) -> Instance:
        flavor = self._flavors.get((kind.removesuffix("Tenant") + "Vendor", vendor or "")) or self._default
        return Instance(flavor, keeps_a_slot=kind == "VSPGWUTenant" and not self._on_testbed)


def _place(room: dict[str, ComputeNode], instance: Instance, size: Size) -> bool:
    roomy = [
        node
        for node in room.values()
        if node.takes(instance.zone)
        and (free_slots(node, size) if instance.keeps_a_slot else node.slots(size)) > 0
    ]
    if roomy:
        node = max(roomy, key=lambda node: free_slots(node, size))
        room[node.name] = node.using(size)
    return bool(roomy)
