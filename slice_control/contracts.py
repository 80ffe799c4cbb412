"""Between a contract file and the models, both ways."""

from collections.abc import Iterable
from typing import Any

from model_store import Invalid, Transaction, View
from slice_control import subscriber_store
from slice_control.contract_file import ContractFile, ContractSpec
from slice_control.contract_models import contract_fields, contract_spec, plane_fields, plane_spec
from slice_control.replicas import assign, value_of
from slice_control.subscribers import compact
from synchronizers.slice_table import default_contract
from xproto.generated.models_pb2 import Contract, Plane, SelectionRule


def apply_contracts(tx: Transaction, file: ContractFile, prune: bool = False) -> None:
    """A contract in the file becomes just what it says. What the file leaves out stays, unless pruned."""
    file.refuse_fixed_gateways()
    if prune:
        for contract in tx.all(Contract):
            if contract.name not in file.contracts:
                tx.delete(contract)
    known = subscriber_store.known_planes(tx) if file.default or file.subscribers else {}
    file.check_references({name: planes for name, planes in known.items() if name not in file.contracts})
    for name, spec in file.contracts.items():
        _apply_contract(tx, name, spec)
    _apply_rule(tx, file, prune)
    if file.subscribers is not None:
        subscriber_store.save(tx, compact(file.subscribers))


def delete_contracts(tx: Transaction, names: Iterable[str]) -> None:
    for name in dict.fromkeys(names):
        contract = tx.first(Contract, name=name)
        if contract is None:
            raise Invalid("Contract", name, "", "there is no such contract")
        tx.delete(contract)


def export_contracts(view: View, subscribers: bool = True) -> ContractFile:
    rule, default = view.first(SelectionRule) or SelectionRule(), default_contract(view)
    return ContractFile(
        default=default.name if default else None,
        imsi_digits=value_of(rule, "imsi_digits"),
        contracts={
            contract.name: contract_spec(contract, {plane.name: plane_spec(plane) for plane in planes})
            for contract in view.all(Contract)
            if (planes := view.find(Plane, contract_id=contract.id))
        },
        subscribers=(subscriber_store.load(view) or None) if subscribers else None,
    )


def place_of(fault: Invalid, file: ContractFile) -> tuple[str, ...]:
    """The keys that lead to what a refused model came from."""
    field = {"sst": "snssai", "sd": "snssai"}.get(fault.field, fault.field)
    for name, contract in reversed(file.contracts.items()):
        if fault.kind == "Contract" and fault.name == name:
            return "contracts", name, field
        if fault.kind == "Plane" and fault.name in contract.planes and fault.owner in ("", name):
            return "contracts", name, "planes", fault.name, field
    return ()


def _apply_contract(tx: Transaction, name: str, spec: ContractSpec) -> None:
    contract = _save(tx, tx.first(Contract, name=name) or Contract(name=name), contract_fields(spec))
    stored = {plane.name: plane for plane in tx.find(Plane, contract_id=contract.id)}
    for plane_name, plane in stored.items():
        if plane_name not in spec.planes:
            tx.delete(plane)
    for plane_name, wanted in spec.planes.items():
        _save(
            tx,
            stored.get(plane_name) or Plane(name=plane_name, contract_id=contract.id),
            plane_fields(wanted),
        )


def _save(tx: Transaction, obj: Any, fields: dict[str, Any]) -> Any:
    if fields["number"] is None:
        del fields["number"]  # The one it has stands.
    return (tx.update if obj.id else tx.create)(assign(obj, **fields))


def _apply_rule(tx: Transaction, file: ContractFile, prune: bool) -> None:
    rule = tx.first(SelectionRule) or SelectionRule()
    if prune or "default" in file.model_fields_set:
        default = tx.first(Contract, name=file.default) if file.default else None
        assign(rule, default_contract_id=default.id if default else None)
    if prune or "imsi_digits" in file.model_fields_set:
        assign(rule, imsi_digits=file.imsi_digits)
    if rule.id:
        tx.update(rule)
    elif rule != SelectionRule():
        tx.create(rule)
