"""Routes that ask the NSSF."""

from fastapi import APIRouter
from pydantic import BaseModel, ConfigDict, field_validator

from nssf_vnf.client import Refused, Selection
from nssf_vnf.identifiers import parse_imsi
from slicewright.api.auth import Operator, Reader
from slicewright.api.context import Current

router = APIRouter(tags=["selection"])


class Ue(BaseModel):
    model_config = ConfigDict(extra="forbid")

    imsi: str
    apn: str | None = None

    _digits = field_validator("imsi")(parse_imsi)


class Released(BaseModel):
    imsi: str
    released: bool


class Explanation(BaseModel):
    imsi: str
    refused: bool
    reason: str
    selection: Selection | None


@router.post("/explain")
def explain(ue: Ue, context: Current, _: Reader) -> Explanation:
    """Where this UE would go, and why. It records nothing."""
    try:
        selection = context.nssf().select(ue.imsi, ue.apn, dry_run=True)
    except Refused as refusal:
        return Explanation(imsi=ue.imsi, refused=True, reason=refusal.reason, selection=None)
    return Explanation(imsi=ue.imsi, refused=False, reason=selection.reason, selection=selection)


@router.post("/select")
def select(ue: Ue, context: Current, _: Operator) -> Selection:
    """Choose a UE's gateways and record the choice. A refusal is 409, with its reason."""
    return context.nssf().select(ue.imsi, ue.apn)


@router.post("/release")
def release(ue: Ue, context: Current, _: Operator) -> Released:
    return Released(imsi=ue.imsi, released=context.nssf().release(ue.imsi, ue.apn))
