"""Routes for one plane and its replicas."""

import time
from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import APIRouter, HTTPException, Path, Query

from model_store import Transaction, View
from nssf_vnf.client import Assignment
from slice_control.recent_load import LONGEST, LoadPoint
from slice_control.replicas import add_replica, assign, replicas_of
from slicewright.api.auth import Operator, Reader
from slicewright.api.context import Current
from slicewright.api.contracts import Applied, commit
from slicewright.api.fit import fit_of
from slicewright.errors import Failure
from xproto.generated.models_pb2 import Plane, VSPGWUTenant

router = APIRouter(tags=["planes"])

Id = Annotated[int, Path(ge=0, lt=2**31)]


@dataclass
class PlaneLoad:
    now: float
    step: int
    """Seconds. A step with no reading has no point."""
    points: list[LoadPoint]


@dataclass
class ReplicaUes:
    ues: list[Assignment]
    total: int


@router.get("/planes/{plane_id}/load")
def plane_load(
    plane_id: Id,
    context: Current,
    _: Reader,
    seconds: Annotated[int, Query(ge=1, le=LONGEST)] = 900,
) -> PlaneLoad:
    """Utilization since the orchestrator started: by the second for 15 minutes, else by the half minute."""
    _found(context.store.snapshot(), Plane, plane_id)
    now = time.time()
    series = context.recent_load.series(plane_id, seconds, now)
    return PlaneLoad(now, series.step, series.points)


@router.post("/planes/{plane_id}/replicas")
def add_plane_replica(plane_id: Id, context: Current, actor: Operator, dry_run: bool = False) -> Applied:
    """Add a replica, and raise the minimum so that it stays. 409 at the maximum or on a full cloud."""

    def edit(tx: Transaction) -> None:
        plane = _found(tx, Plane, plane_id)
        replicas = replicas_of(plane, tx)
        if len(replicas) >= plane.max_replicas:
            raise Failure(f"{plane.name} has its maximum of {plane.max_replicas} replicas; raise that first")
        add_replica(tx, plane)
        kept = 1 + sum(not each.draining and not each.spare for each in replicas)
        tx.update(assign(plane, min_replicas=max(plane.min_replicas, kept)))

    rehearsed = commit(context, edit, actor, dry_run=True)
    if (fit := fit_of(context, rehearsed.changes)).fits is False:
        raise Failure(f"the cloud is full: {fit.reason}")
    return rehearsed if dry_run else commit(context, edit, actor, dry_run=False)


@router.get("/replicas/{replica_id}/ues")
def replica_ues(
    replica_id: Id,
    context: Current,
    _: Reader,
    limit: Annotated[int, Query(ge=1, le=10_000)] = 100,
    offset: Annotated[int, Query(ge=0)] = 0,
) -> ReplicaUes:
    """The UEs that the NSSF has sent there, in order of IMSI."""
    replica = _found(context.store.snapshot(), VSPGWUTenant, replica_id)
    ues = sorted(context.nssf().assignments(replica.name), key=lambda ue: ue.imsi)
    return ReplicaUes(ues[offset : offset + limit], len(ues))


def _found(view: View, kind: type[Any], object_id: int) -> Any:
    found = view.get(kind, object_id)
    if found is None or found.deleted:
        raise HTTPException(404, f"there is no {kind.__name__} with id {object_id}")
    return found
