"""Routes for the local testbed's UEs."""

from dataclasses import dataclass
from typing import Annotated, Literal

from fastapi import APIRouter, Path
from pydantic import BaseModel, ConfigDict, Field

from slicewright.api.auth import Operator, Reader
from slicewright.api.context import Context, Current
from slicewright.api.selection import Ue
from slicewright.errors import Failure
from slicewright.ues import MAX_LOAD_SECONDS, UeLoad, Ues

router = APIRouter(tags=["testbed"])

MAX_UES = 64  # Each is a network namespace.

Imsi = Annotated[str, Path(pattern="^[0-9]{14,15}$")]


class AttachedUe(BaseModel):
    imsi: str
    apn: str | None
    address: str
    service: str
    plane: str
    spgwu: str
    downrate_bps: int
    load: UeLoad | None = None
    """Its latest, which may have ended."""


@dataclass
class AttachedUes:
    ues: list[AttachedUe]
    unavailable: str | None = None
    """Why they cannot be listed."""


class LoadWanted(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)

    seconds: int = Field(60, ge=1, le=MAX_LOAD_SECONDS)
    direction: Literal["down", "up"] = "down"


@router.get("/ues")
def list_ues(context: Current, _: Reader) -> AttachedUes:
    try:
        ues = _testbed_ues(context)
        return AttachedUes([AttachedUe(**ue, load=ues.load_of(ue["imsi"])) for ue in ues.attached()])
    except Failure as failure:
        return AttachedUes([], str(failure))


@router.post("/ues")
def attach_ue(ue: Ue, context: Current, _: Operator) -> AttachedUe:
    """A refusal is 409, with its reason."""
    ues = _testbed_ues(context)
    if len({each["imsi"] for each in ues.attached()} - {ue.imsi}) >= MAX_UES:
        raise Failure(f"{MAX_UES} UEs are attached; detach one first")
    return AttachedUe(**ues.attach(ue.imsi, ue.apn))


@router.delete("/ues/{imsi}", status_code=204)
def detach_ue(imsi: Imsi, context: Current, _: Operator) -> None:
    """End all its sessions, and its load."""
    _testbed_ues(context).detach(imsi)


@router.post("/ues/{imsi}/load")
def start_load(imsi: Imsi, wanted: LoadWanted, context: Current, _: Operator) -> UeLoad:
    """Send as much as the UE's plane allows. This replaces a load that it has."""
    ues = _testbed_ues(context)
    if context.orchestrator and not (cloud := context.orchestrator.infrastructure.describe())["user_plane"]:
        raise Failure(f"the testbed carries signalling only: {'; '.join(cloud['missing'])}")
    return ues.start_load(imsi, wanted.seconds, wanted.direction)


@router.delete("/ues/{imsi}/load", status_code=204)
def stop_load(imsi: Imsi, context: Current, _: Operator) -> None:
    _testbed_ues(context).stop_load(imsi)


def _testbed_ues(context: Context) -> Ues:
    if context.orchestrator is None or context.orchestrator.infrastructure.testbed is None:
        raise Failure("this needs a running local testbed")
    return context.orchestrator.ues
