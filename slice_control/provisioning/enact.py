"""From the models to the provisioner's state, and from its decisions back to the models."""

from typing import Any

from model_store import Transaction, View
from slice_control.provisioning.state import Decision, PlaneState, ReplicaState
from slice_control.replicas import (
    add_replica,
    assign,
    contract_of,
    free_name,
    replicas_of,
    value_of,
    zone_fields,
)
from synchronizers.base import Defaults
from synchronizers.slice_table import Rates
from synchronizers.tenants import build_of, linked
from xproto.generated.models_pb2 import Plane, VSPGWUTenant

WORDING = {
    "add": "{plane} gets a twin",
    "add-spare": "{plane} gets a warm spare",
    "promote": "{plane} puts its spare {replica} to work",
    "recall": "{plane} stops draining {replica}",
    "take": "{plane} takes over {replica}",
    "drain": "{plane} drains {replica}",
    "set-deadline": "{plane} sets a deadline for {replica}",
    "remove": "{plane} removes {replica}",
    "blocked": "{plane} needs another replica and cannot have one",
}
NOT_DRAINING = {"draining": False, "surplus": False, "drain_deadline": None}


def plane_states(view: View, defaults: Defaults) -> list[PlaneState]:
    """All but the figures of the moment."""
    return [
        PlaneState(
            id=plane.id,
            name=plane.name,
            service=contract_of(plane, view).name,
            replicas=tuple(_replica_state(replica, view, defaults) for replica in replicas_of(plane, view)),
            min=plane.min_replicas,
            max=plane.max_replicas,
            spares=plane.spare_replicas,
            scales=plane.scaling != "fixed",
            predictive=plane.scaling == "predictive",
            capacity_bps=Rates.of(plane).down_capacity_bps,
            zone=zone_fields(plane, view).get("zone", ""),
        )
        for plane in view.all(Plane)
    ]


def _replica_state(replica: VSPGWUTenant, view: View, defaults: Defaults) -> ReplicaState:
    return ReplicaState(
        id=replica.id,
        name=replica.name,
        flavor=build_of(view, linked(view, replica, "vspgwu_vendor"), defaults).flavor,
        vendor=replica.vspgwu_vendor_id,
        node=replica.node,
        placed=bool(replica.address),
        selectable=replica.selectable,
        spare=replica.spare,
        draining=replica.draining,
        surplus=replica.draining and replica.surplus,
        drain_deadline=value_of(replica, "drain_deadline"),
        offered=replica.offered,
    )


def enact(tx: Transaction, decision: Decision, seen: View) -> bool:
    """Do nothing, and say so, if what was decided on has been edited since it was `seen`."""
    plane = tx.get(Plane, decision.plane.id)
    replica = tx.get(VSPGWUTenant, decision.replica.id) if decision.replica else None
    touched = {decision.plane.id, replica.plane_id} if replica else {decision.plane.id}
    if plane is None or (decision.replica and not replica) or _marks(tx, touched) != _marks(seen, touched):
        return False
    if decision.action == "blocked":
        tx.report(plane.id, shortage=decision.reason)
    elif replica is None:
        add_replica(tx, plane, decision.node, spare=decision.action == "add-spare")
    else:
        _change(tx, decision, plane, replica)
    announce(tx, decision)
    return True


def announce(tx: Transaction, decision: Decision, prefix: str = "") -> None:
    replica = decision.replica and decision.replica.name
    what = WORDING[decision.action].format(plane=decision.plane.name, replica=replica)
    details = {
        "service": decision.plane.service,
        "replica": replica,
        "node": decision.node,
        "deadline": decision.deadline,
    }
    figures = {**decision.figures, **{name: value for name, value in details.items() if value}}
    tx.event(decision.action, decision.plane.name, f"{prefix}{what}: {decision.reason}", **figures)


def _marks(view: View, plane_ids: set[int]) -> list[tuple[int, int]]:
    planes = [plane for plane_id in sorted(plane_ids) if (plane := view.get(Plane, plane_id))]
    objects: list[Any] = [*planes, *(replica for plane in planes for replica in replicas_of(plane, view))]
    return [(obj.id, obj.revision) for obj in objects]


def _change(tx: Transaction, decision: Decision, plane: Plane, replica: VSPGWUTenant) -> None:
    match decision.action:
        case "promote":
            tx.update(assign(replica, spare=False))
        case "recall":
            tx.update(assign(replica, spare=False, **NOT_DRAINING))
        case "drain":
            tx.update(assign(replica, draining=True, surplus=True, drain_deadline=decision.deadline))
        case "set-deadline":
            tx.update(assign(replica, drain_deadline=decision.deadline))
        case "take":
            tx.update(
                assign(replica, name=free_name(plane, tx), plane_id=plane.id, spare=False, **NOT_DRAINING)
            )
            # It is out of the slice table until its synchronizer has given it the new rates.
            tx.report(replica.id, boot_id="", published=False, saturated=False, state="waiting")
        case "remove":
            others = [each for each in replicas_of(plane, tx) if each.id != replica.id]
            if not others or (plane.selectable and not any(each.selectable for each in others)):
                add_replica(tx, plane)  # Else the plane would go, or be disabled, with it.
            tx.delete(replica)
