"""Routes that ask the NSSF."""

from fastapi import APIRouter
from pydantic import BaseModel, ConfigDict, field_validator

from nssf_vnf.client import Selection
from nssf_vnf.identifiers import parse_imsi
from slicewright.api.auth import Operator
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


@router.post("/select")
def select(ue: Ue, context: Current, _: Operator) -> Selection:
    """Choose a UE's gateways and record the choice. A refusal is 409, with its reason."""
    return context.nssf().select(ue.imsi, ue.apn)


@router.post("/release")
def release(ue: Ue, context: Current, _: Operator) -> Released:
    return Released(imsi=ue.imsi, released=context.nssf().release(ue.imsi, ue.apn))
