"""From the models to the latency policy's state, and from its steps back to the models."""

from collections.abc import Mapping

from model_store import Transaction, View
from slice_control.edge.latency import Budget, Replica, Step
from slice_control.replicas import assign, contract_of, replicas_of
from xproto.generated.models_pb2 import Plane, VSPGWUTenant

WORDING = {
    "relocate": "{replica} moves to {site}",
    "return": "{replica} returns to {site}",
    "break-out": "{plane} breaks out at the edge",
    "rejoin": "{plane} ends its breakout",
    "over-budget": "{plane} is over its latency budget",
}


def budget_of(plane: Plane, view: View, round_trips: Mapping[str, float]) -> Budget:
    contract = contract_of(plane, view)
    replicas = tuple(_replica(each, round_trips) for each in replicas_of(plane, view) if each.boot_id)
    return Budget(
        plane.id, plane.name, contract.name, plane.latency_ms, replicas, contract.breakout, plane.broken_out
    )


def _replica(replica: VSPGWUTenant, round_trips: Mapping[str, float]) -> Replica:
    moving = replica.zone and replica.zone != replica.site
    return Replica(
        id=replica.id,
        name=replica.name,
        site=replica.site,
        round_trip_ms=round_trips.get(replica.address),
        pinned=replica.zone not in ("", replica.chosen_zone),
        bound_for=replica.zone if moving else "",
        refusal=replica.backend_status if moving and replica.state in ("retrying", "error") else "",
        home=replica.home_zone if replica.home_zone != replica.site else "",
    )


def enact(tx: Transaction, step: Step, seen: View) -> None:
    """Do nothing if the replica has been edited since it was `seen`."""
    if step.action in ("relocate", "return"):
        assert step.replica
        replica, before = (view.get(VSPGWUTenant, step.replica.id) for view in (tx, seen))
        if replica is None or before is None or replica.revision != before.revision:
            return
        home = replica.site if step.action == "relocate" else step.site
        tx.update(assign(replica, zone=step.site, chosen_zone=step.site, home_zone=home or None, node=None))
    elif step.action == "over-budget":
        tx.report(step.budget.plane_id, latency_fault=step.reason[:1024])
    else:
        tx.report(step.budget.plane_id, broken_out=step.action == "break-out")
    announce(tx, step)


def announce(tx: Transaction, step: Step, prefix: str = "") -> None:
    budget, name = step.budget, step.replica and step.replica.name
    what = WORDING[step.action].format(plane=budget.plane, replica=name, site=step.site)
    tx.event(
        step.action,
        budget.plane,
        f"{prefix}{what}: {step.reason}",
        service=budget.service,
        replica=name,
        latency_ms=budget.ms,
        round_trip_ms={each.name: each.round_trip_ms for each in budget.replicas},
    )
