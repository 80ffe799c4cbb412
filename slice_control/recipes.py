"""How a TOSCA recipe meets what Slicewright makes by itself: the core, and the planes behind gateways."""

import itertools
from collections.abc import Iterable, Mapping
from typing import Any

from model_store import Transaction, View
from model_store.tosca import Conventions, Node
from slice_control.core_network import SERVICES, service_id
from slice_control.edge.functions import is_derived
from slice_control.replicas import RATE_FIELDS, contract_of, replicas_of
from xproto.generated.models_pb2 import Contract, Plane, SubscriberBlock, VSPGWCTenant, VSPGWUTenant

_CORE_SERVICES = {core.service.__name__: name for name, core in SERVICES.items()}
_CORE_TENANTS = {
    core.tenant.__name__: (core.tenant, core.network) for core in SERVICES.values() if core.tenant
}

# A recipe that stated a rate twice would undo an edit to one of the two at every other apply.
_NOT_THE_REPLICAS_OWN = (*RATE_FIELDS, "service", "draining", "drain_deadline", "spare", "surplus")


class SliceConventions(Conventions):
    def __init__(self, nodes: Iterable[Node] = (), subscribers: bool = True) -> None:
        nodes = list(nodes)
        self._subscribers = subscribers
        self._named = {(node.model.name, node.properties.get("name")) for node in nodes}
        self._first = {node.model.name: node for node in reversed(nodes)}
        # OAI's recipes name no services: the i-th SPGW-U goes with the i-th SPGW-C, round and round.
        spgwcs = [node for node in nodes if node.model.name == "VSPGWCTenant"]
        spgwus = [node for node in nodes if node.model.name == "VSPGWUTenant"]
        self._paired = {}
        if len(spgwcs) == 1 or not any("service" in node.properties for node in spgwcs + spgwus):
            self._paired = {u.label: _service(c) for u, c in zip(spgwus, itertools.cycle(spgwcs))}

    def prepare(self, tx: Transaction, node: Node) -> None:
        """XOS made its services at start-up. Here the core may not have been laid out yet."""
        owner = str(node.model.options.get("owner_class_name"))
        if owner in _CORE_SERVICES and "owner_id" not in node.links:
            service_id(tx, _CORE_SERVICES[owner])
        elif _refers_to_a_core_service(node):
            service_id(tx, _CORE_SERVICES[node.model.name])

    def counterpart(self, view: View, node: Node) -> Any:
        kind = node.model.name
        found: Any = None
        if node.must_exist:
            return view.first(view.schema.message_class(kind)) if _refers_to_a_core_service(node) else None
        if kind == "VSPGWCTenant":
            found = view.first(VSPGWCTenant, service=_service(node))
        elif kind in _CORE_SERVICES and self._first[kind] is node:
            found = view.first(view.schema.message_class(kind))
        elif kind in _CORE_TENANTS and self._first[kind] is node:
            tenant, name = _CORE_TENANTS[kind]
            found = view.first(tenant, name=name)
        return None if found is None or (kind, found.name) in self._named else found

    def defaults(self, view: View, node: Node, values: Mapping[str, Any]) -> Mapping[str, Any]:
        if node.model.name == "VSPGWCTenant":
            return {"service": _service(node)}
        if node.model.name != "VSPGWUTenant":
            return {}
        plane = view.get(Plane, values.get("plane_id", 0)) or self._plane_behind(view, node)
        if plane is None:
            return {"service": self._paired.get(node.label)}
        inherited = {
            name: getattr(plane, name) for name in (*RATE_FIELDS, "selectable") if plane.HasField(name)
        }
        return inherited | {"service": contract_of(plane, view).name}

    def doomed(self, view: View, node: Node, found: Any) -> list[Any]:
        kind = node.model.name
        if plane := self._plane_behind(view, node):
            return [plane]  # With the twins that it has by now.
        if found is None or found.DESCRIPTOR.name in _CORE_SERVICES:
            return []  # A core service would take every contract's gateways with it.
        return [] if kind in _CORE_TENANTS and len(view.all(type(found))) == 1 else [found]

    def exported(self, view: View, obj: Any, values: dict[str, Any]) -> dict[str, Any] | None:
        if is_derived(obj) or (isinstance(obj, SubscriberBlock) and not self._subscribers):
            return None
        if not isinstance(obj, VSPGWUTenant) or (plane := view.get(Plane, obj.plane_id)) is None:
            return values
        singled_out = obj.selectable != plane.selectable
        if not singled_out and obj.id not in _lasting(plane, view):
            return None
        left_out = _NOT_THE_REPLICAS_OWN if singled_out else (*_NOT_THE_REPLICAS_OWN, "selectable")
        placement = (
            "chosen_zone",
            "home_zone",
            "chosen_node",
            *(["node"] if obj.node == obj.chosen_node else []),
            *(["zone"] if obj.zone in (obj.chosen_zone, plane.site) else []),
        )
        return {name: value for name, value in values.items() if name not in (*left_out, *placement)}

    def _plane_behind(self, view: View, node: Node) -> Plane | None:
        """An SPGW-U node that requires no plane stands for the plane of its name."""
        if node.model.name != "VSPGWUTenant" or "plane_id" in node.links:
            return None
        name = node.properties["name"]
        stored = view.first(VSPGWUTenant, name=name)
        service = node.properties.get("service") or (
            stored.service if stored else self._paired.get(node.label)
        )
        contract = view.first(Contract, name=service) if service else None
        return view.first(Plane, contract_id=contract.id, name=name) if contract else None


def _refers_to_a_core_service(node: Node) -> bool:
    """By either of the names that recipes know it by, such as vmme and VMMEService."""
    kind = node.model.name
    if not node.must_exist or kind not in _CORE_SERVICES:
        return False
    return node.properties["name"].casefold() in (kind.casefold(), _CORE_SERVICES[kind])


def _service(spgwc: Node) -> Any:
    return spgwc.properties.get("service") or spgwc.properties["name"]


def _lasting(plane: Plane, view: View) -> list[int]:
    """The replicas that a plane has at any load. The others come and go."""
    replicas = [each for each in replicas_of(plane, view) if each.selectable == plane.selectable]
    replicas.sort(key=lambda each: each.spare or each.draining)
    return [each.id for each in replicas[: plane.min_replicas]]
