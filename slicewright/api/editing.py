"""Routes for forms: one contract at a time, with no edit lost, and a look before the leap."""

import json
from dataclasses import dataclass
from typing import Any

from fastapi import APIRouter, HTTPException
from pydantic import BaseModel, ConfigDict, Field

from model_store import Transaction, View
from slice_control.contract_file import read_contracts
from slice_control.contract_models import contract_spec, plane_spec
from slice_control.contract_specs import contract_data, plane_for_people
from slice_control.contracts import apply_contracts
from slicewright.api import contracts
from slicewright.api.auth import Operator, Reader
from slicewright.api.context import Current
from slicewright.api.fit import Fit, fit_of
from synchronizers.slice_table import default_contract
from synchronizers.tenants import digest
from xproto.generated.models_pb2 import Contract, Plane

router = APIRouter(tags=["contracts"])


@dataclass
class StoredContract:
    name: str
    contract: dict[str, Any]
    """As a contract file states it."""
    default: bool
    version: str
    """Changes with the two fields above, and with nothing else."""


class ContractEdit(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)

    name: str
    contract: dict[str, Any] = Field(description="As a contract file states it")
    default: bool | None = Field(None, description="Whether unmatched subscribers go here; null keeps it")
    version: str | None = Field(None, description="The version that was read; null for a new contract")


@dataclass
class Reviewed(contracts.Applied):
    fit: Fit | None
    """Only for a dry run."""


@router.get("/contracts")
def list_contracts(context: Current, _: Reader) -> dict[str, list[StoredContract]]:
    view = context.store.snapshot()
    return {"contracts": [_stored(contract, view) for contract in view.all(Contract)]}


@router.post("/contracts")
def save_contract(given: ContractEdit, context: Current, actor: Operator, dry_run: bool = False) -> Reviewed:
    """Create or replace one contract. If the stored one is not of the given `version`, the reply is 409."""
    data: dict[str, Any] = {"contracts": {given.name: given.contract}}

    def read(**rule: str | None) -> Any:
        return read_contracts(json.dumps(data | rule, indent=1, ensure_ascii=False), "request")

    file = read()
    (name,) = file.contracts
    with_default = file if given.default is None else read(default=name if given.default else None)

    def edit(tx: Transaction) -> None:
        contract = tx.first(Contract, name=name)
        stored = _stored(contract, tx) if contract else None
        _require_version(name, stored, given.version)
        keeps_default = given.default in (None, bool(stored and stored.default))
        apply_contracts(tx, file if keeps_default else with_default)

    applied = contracts.commit_contracts(context, file, edit, actor, dry_run)
    return Reviewed(**vars(applied), fit=fit_of(context, applied.changes) if dry_run else None)


@router.post("/preview", openapi_extra=contracts.CONTRACTS_BODY)
def preview(
    context: Current, actor: Operator, text: contracts.Text, name: str = "request", prune: bool = False
) -> Reviewed:
    """A dry run of /apply, which also asks the cloud whether the changes fit."""
    applied = contracts.apply(context, actor, text, name, dry_run=True, prune=prune)
    return Reviewed(**vars(applied), fit=fit_of(context, applied.changes))


def _stored(contract: Contract, view: View) -> StoredContract:
    planes = {plane.name: plane_spec(plane) for plane in view.find(Plane, contract_id=contract.id)}
    # A recipe can make a contract with no plane yet, which a file could not state.
    data = contract_data(contract_spec(contract, planes), plane_for_people) if planes else {"planes": {}}
    default = default_contract(view) == contract
    return StoredContract(contract.name, data, default, digest([contract.id, data, default]))


def _require_version(name: str, stored: StoredContract | None, version: str | None) -> None:
    if stored is None and version is not None:
        raise HTTPException(409, f"{name} has been deleted since you read it")
    if stored is not None and version is None:
        raise HTTPException(409, f"there is a contract named {name} already")
    if stored is not None and stored.version != version:
        raise HTTPException(409, f"{name} has been edited since you read it")
