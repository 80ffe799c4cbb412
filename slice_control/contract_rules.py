"""Holds a contract or plane to the contract file's rules, whichever way it was edited."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from pydantic import ValidationError

from model_store import Change, Invalid, Transaction
from nssf_vnf.identifiers import apn_key
from slice_control.contract_file import PlaneSpec
from slice_control.contract_models import contract_fields, contract_spec, plane_fields, plane_spec
from slice_control.contract_values import check_name
from slice_control.replicas import assign, value_of
from xproto.generated.models_pb2 import Contract, Plane

_ANY_PLANES = {"any": PlaneSpec(uprate_bps=1, downrate_bps=1)}


def check_contract(tx: Transaction, change: Change) -> Contract:
    """Return it with its values in their one spelling."""
    _check_identity(change, "name")
    with _refusal(change):
        fields = contract_fields(contract_spec(change.object, _ANY_PLANES))
    contract: Contract = tx.update(assign(change.object, **fields))
    _require_alone(change, "number", tx.find(Contract, number=contract.number))
    if contract.HasField("sst"):
        _require_alone(change, "sst", tx.find(Contract, sst=contract.sst, sd=value_of(contract, "sd")))
    if contract.apn and "apn" in change.fields:
        same = [each for each in tx.all(Contract) if apn_key(each.apn) == apn_key(contract.apn)]
        _require_alone(change, "apn", same)
    return contract


def check_plane(tx: Transaction, change: Change) -> Plane:
    """Return it with its values in their one spelling."""
    _check_identity(change, "name", "contract_id")
    with _refusal(change):
        fields = plane_fields(plane_spec(change.object))
    plane: Plane = tx.update(assign(change.object, **fields))
    _require_alone(change, "number", tx.find(Plane, number=plane.number))
    if change.action == "create":
        siblings = tx.find(Plane, contract_id=plane.contract_id)
        _require_alone(
            change, "name", [each for each in siblings if each.name.casefold() == plane.name.casefold()]
        )
    return plane


def _check_identity(change: Change, *fields: str) -> None:
    for field in fields:
        if change.action == "update" and field in change.fields:
            raise Invalid(
                change.kind, change.name, field, "cannot change; create another and delete this one"
            )
    try:
        if check_name(change.object.name) != change.object.name:
            raise ValueError("write its accents composed (Unicode NFC)")
    except ValueError as error:
        raise Invalid(change.kind, change.name, "name", str(error)) from error


@contextmanager
def _refusal(change: Change) -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        fault = error.errors()[0]
        cause = fault["msg"].removeprefix("Value error, ")
        raise Invalid(change.kind, change.name, ".".join(map(str, fault["loc"])), cause) from error


def _require_alone(change: Change, field: str, holders: list[Any]) -> None:
    what = {"sst": "S-NSSAI", "apn": "APN"}.get(field, field)
    for other in holders:
        if other.id != change.object.id:
            raise Invalid(
                change.kind, change.name, field, f"{change.kind.lower()} {other.name} has that {what}"
            )
