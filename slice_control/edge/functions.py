"""The instances that budgets, breakouts and chains need. They come and go with the edit."""

from dataclasses import dataclass
from typing import Any

from model_store import Invalid, Transaction, View
from slice_control.contract_models import chain_of
from slice_control.replicas import assign
from xproto.generated.models_pb2 import (
    BreakoutTenant,
    ChainTenant,
    Contract,
    DataNetworkTenant,
    Plane,
    ProbeTenant,
    ServiceGraph,
)

PROBE, EDGE_SERVER = "probe", "sgi-edge"
_EDGE_FIELDS = ("breakout", "latency_ms", "site")


@dataclass(frozen=True)
class EdgeFunctions:
    """A store policy."""

    site: str | None
    """The RAN's, if there is more than one."""
    always_probe: bool

    def __call__(self, tx: Transaction) -> None:
        edits = [change for change in tx.changes if change.is_edit]
        for change in edits:
            if change.kind == "Contract" and change.action != "delete":
                self._serve(tx, change.object)
        if any(change.kind == "ServiceGraph" or _concerns_the_edge(change) for change in edits):
            self.keep_shared(tx)

    def _serve(self, tx: Transaction, contract: Contract) -> None:
        identity = {"contract_id": contract.id}
        self._keep(tx, BreakoutTenant, bool(contract.breakout), identity, name=f"{contract.name}-breakout")
        chain = {each.function: each for each in chain_of(contract)}
        for tenant in tx.find(ChainTenant, **identity):
            if tenant.function not in chain:
                tx.delete(tenant)
        for function in chain.values():
            if function.start == "always":
                start_function(tx, contract, function.function)

    def keep_shared(self, tx: Transaction) -> None:
        """Also called at each start, as the settings may have changed."""
        has_core, planes = tx.first(ServiceGraph) is not None, tx.all(Plane)
        budgets = any(plane.latency_ms for plane in planes)
        self._keep(tx, ProbeTenant, has_core and (self.always_probe or budgets), {"name": PROBE})
        used = (
            budgets or any(p.site == self.site for p in planes) or any(c.breakout for c in tx.all(Contract))
        )
        self._keep(tx, DataNetworkTenant, has_core and used and bool(self.site), {"name": EDGE_SERVER})

    def _keep(
        self, tx: Transaction, kind: type[Any], wanted: bool, identity: dict[str, Any], **more: Any
    ) -> None:
        found = tx.first(kind, **identity)
        if wanted and not found:
            _create(tx, kind(**identity, **more, zone=self.site))
        elif found and not wanted:
            tx.delete(found)
        elif found and found.zone != (self.site or ""):
            tx.update(assign(found, zone=self.site))


def start_function(tx: Transaction, contract: Contract, function: str) -> bool:
    """Say whether it was off."""
    if _running(tx, contract, function):
        return False
    sites = {plane.site for plane in tx.find(Plane, contract_id=contract.id)}
    beside_gateways = sites.pop() or None if len(sites) == 1 else None
    if breakout := tx.first(BreakoutTenant, contract_id=contract.id):
        beside_gateways = breakout.zone or None  # Or broken-out traffic would go to the core and back.
    name = f"{contract.name}-{function}"
    _create(tx, ChainTenant(name=name, contract_id=contract.id, function=function, zone=beside_gateways))
    return True


def stop_function(tx: Transaction, contract: Contract, function: str) -> bool:
    """Say whether it ran."""
    tenant = _running(tx, contract, function)
    if any(each.function == function and each.start == "always" for each in chain_of(contract)):
        raise Invalid(
            "Contract", contract.name, "chain", f"{function} is always on; edit the contract to end it"
        )
    if tenant:
        tx.delete(tenant)
    return tenant is not None


def is_derived(obj: Any) -> bool:
    """Whether it follows from a contract, and so has no place in a recipe."""
    if isinstance(obj, ProbeTenant | DataNetworkTenant):
        return obj.name in (PROBE, EDGE_SERVER)
    return isinstance(obj, BreakoutTenant | ChainTenant)


def _running(view: View, contract: Contract, function: str) -> ChainTenant | None:
    known = [each.function for each in chain_of(contract)]
    if function not in known:
        cause = f"it has no function {function[:63]!r}; it has: {', '.join(known) or 'none'}"
        raise Invalid("Contract", contract.name, "chain", cause)
    return view.first(ChainTenant, contract_id=contract.id, function=function)


def _concerns_the_edge(change: Any) -> bool:
    if change.kind not in ("Contract", "Plane"):
        return False
    if change.action == "delete":
        return any(getattr(change.object, name, None) for name in _EDGE_FIELDS)
    return any(name in change.fields for name in _EDGE_FIELDS)


def _create(tx: Transaction, tenant: Any) -> None:
    owner = str(tx.schema.model_of(tenant).options["owner_class_name"])
    kind = tx.schema.message_class(owner)
    service: Any = tx.first(kind) or tx.create(kind(name=owner.removesuffix("Service").lower()))
    tx.create(assign(tenant, owner_id=service.id))
