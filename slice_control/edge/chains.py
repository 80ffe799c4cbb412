"""Starts an on-demand function when its metric calls for it, and ends it when it is idle."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from model_store import Transaction, View
from slice_control.contract_models import chain_of
from slice_control.edge.functions import start_function, stop_function
from slice_control.edge_specs import FunctionSpec, Trigger
from slice_control.provisioning.state import PlaneState
from xproto.generated.models_pb2 import ChainTenant, Contract


class Amendment(NamedTuple):
    service: str
    function: str
    on: bool
    reason: str


def on_demand(view: View) -> list[tuple[Contract, FunctionSpec]]:
    chained = (contract for contract in view.all(Contract) if contract.chain)
    return [
        (each, function) for each in chained for function in chain_of(each) if function.start == "on-demand"
    ]


def amendments(
    functions: Sequence[tuple[Contract, FunctionSpec]],
    view: View,
    planes: Sequence[PlaneState],
    idle_seconds: Callable[[ChainTenant], float],
) -> Iterator[Amendment]:
    for contract, function in functions:
        tenant = view.first(ChainTenant, contract_id=contract.id, function=function.function)
        demand = _demand(function.trigger, [each for each in planes if each.service == contract.name])
        if demand and not tenant:
            yield Amendment(contract.name, function.function, True, demand)
        elif tenant and not demand and (idle := idle_seconds(tenant)) * 1000 >= function.idle_ms:
            yield Amendment(
                contract.name, function.function, False, f"it has seen no packet for {idle:.0f} s"
            )


def amend(tx: Transaction, amendment: Amendment, contract: Contract) -> bool:
    """Say whether that changed anything."""
    if changed := (start_function if amendment.on else stop_function)(tx, contract, amendment.function):
        announce(tx, amendment)
    return changed


def announce(tx: Transaction, amendment: Amendment, prefix: str = "") -> None:
    service, function, on, reason = amendment
    what = f"{function} joins the chain of {service}" if on else f"{function} leaves the chain of {service}"
    tx.event(
        "chain-start" if on else "chain-stop",
        service,
        f"{prefix}{what}: {reason}",
        service=service,
        function=function,
    )


def _demand(trigger: Trigger | None, planes: Sequence[PlaneState]) -> str:
    if trigger is None:
        return ""
    replicas = [replica for plane in planes for replica in plane.replicas]
    if trigger.metric == "sessions":
        sessions = sum(replica.sessions or 0 for replica in replicas)
        return f"it has {sessions} sessions, above {trigger.above:g}" if sessions > trigger.above else ""
    load = max((replica.load or 0 for replica in replicas), default=0)
    return f"a replica is at {load:.0%}, above {trigger.above:.0%}" if load > trigger.above else ""
