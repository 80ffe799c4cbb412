"""Keeps contracts, planes and gateways in step, inside the transaction that edits any of them.

A contract file writes contracts and planes, and the gateways follow. An XOS recipe or REST call writes
gateways, and the contracts and planes follow. Either way the work is in proportion to the edit.
"""

import itertools
from collections.abc import Iterator
from typing import Any

from model_store import Change, Invalid, Transaction
from slice_control import subscriber_store
from slice_control.contract_rules import check_contract, check_plane
from slice_control.core_network import service_id
from slice_control.replicas import (
    RATE_FIELDS,
    add_replica,
    assign,
    contract_of,
    rates_of,
    replicas_of,
    send_to,
    value_of,
    vendor_id,
    was_sent_away,
)
from xproto.generated.models_pb2 import (
    Contract,
    Plane,
    VSPGWCTenant,
    VSPGWCVendor,
    VSPGWUTenant,
    VSPGWUVendor,
)


def keep_in_step(tx: Transaction) -> None:
    """The store policy."""
    if not any(change.is_edit for change in tx.changes):
        return
    for change in _changes(tx, "VSPGWUTenant", "create", "update", "delete"):
        _follow_replica(tx, change)
    for change in _changes(tx, "VSPGWCTenant", "create", "update", "delete"):
        _follow_spgwc(tx, change)
    _number(tx, Contract)
    _number(tx, Plane)
    for change in _changes(tx, "Contract", "create", "update"):
        _serve_contract(tx, change)
    for change in _changes(tx, "Contract", "delete"):
        if not tx.first(Contract, name=change.object.name):
            for spgwc in tx.find(VSPGWCTenant, service=change.object.name):
                tx.delete(spgwc)
    for change in _changes(tx, "Plane", "create", "update"):
        _serve_plane(tx, change)
    subscriber_store.keep_valid(tx)


def _changes(tx: Transaction, kind: str, *actions: str) -> list[Change]:
    return [change for change in tx.changes if change.kind == kind and change.action in actions]


def _contract_named(tx: Transaction, name: str) -> Contract:
    return tx.first(Contract, name=name) or tx.create(Contract(name=name))


def _follow_spgwc(tx: Transaction, change: Change) -> None:
    before: Any = change.before
    if change.action != "delete":
        _contract_named(tx, change.object.service)
    if before and not tx.first(VSPGWCTenant, service=before.service):
        contract = tx.first(Contract, name=before.service)
        if contract and tx.first(Plane, contract_id=contract.id):
            reason = f"the planes of {contract.name} need their SPGW-C; delete them first, or the contract"
            raise Invalid("VSPGWCTenant", before.name, "service", reason)
        if contract:
            tx.delete(contract)


def _follow_replica(tx: Transaction, change: Change) -> None:
    replica: Any = change.object
    before: Any = change.before
    former = tx.get(Plane, before.plane_id) if before else None
    if former and former.deleted and not replica.plane_id:
        if not replica.deleted:
            tx.delete(replica)
        return
    if not replica.deleted:
        _join_plane(tx, replica, change)
    former = tx.get(Plane, former.id) if former else None
    if former and not former.deleted:
        if replicas_of(former, tx):
            _fill(tx, former)
            _mirror_selectable(tx, former)
        else:
            tx.delete(former)


def _join_plane(tx: Transaction, replica: VSPGWUTenant, change: Change) -> None:
    plane = tx.get(Plane, replica.plane_id)
    placed = change.action == "create" or "plane_id" in change.fields
    if plane is None or (not placed and "service" in change.fields):
        plane = _adopt(tx, replica)
    elif not placed and (edited := change.fields.keys() & set(RATE_FIELDS)):
        plane = tx.update(assign(plane, **{name: value_of(replica, name) for name in edited}))
    if not replica.name or len(tx.find(VSPGWUTenant, name=replica.name)) > 1:
        raise Invalid("VSPGWUTenant", replica.name, "name", "each SPGW-U needs a name of its own")
    if placed and plane.site and not replica.zone:
        replica.zone = plane.site
    if change.action == "update" and "node" in change.fields:
        replica.ClearField("chosen_node")  # The choice is the operator's now, even of the same node again.
    tx.update(assign(replica, plane_id=plane.id, service=contract_of(plane, tx).name, **rates_of(plane)))
    _mirror_selectable(tx, plane)


def _adopt(tx: Transaction, replica: VSPGWUTenant) -> Plane:
    if not replica.name:
        raise Invalid("VSPGWUTenant", "", "name", "an SPGW-U with no plane needs a name")
    contract = _contract_named(tx, replica.service)
    if plane := tx.first(Plane, contract_id=contract.id, name=replica.name):
        return tx.update(assign(plane, **rates_of(replica)))  # type: ignore[no-any-return]
    return tx.create(
        Plane(name=replica.name, contract_id=contract.id, selectable=replica.selectable, **rates_of(replica))
    )


def _mirror_selectable(tx: Transaction, plane: Plane) -> None:
    """An operator who disables every replica has disabled the plane."""
    tx.update(assign(plane, selectable=any(replica.selectable for replica in replicas_of(plane, tx))))


def _number(tx: Transaction, kind: type[Contract] | type[Plane]) -> None:
    changed = [change.object for change in _changes(tx, kind.__name__, "create", "update")]
    unnumbered: list[Any] = sorted(
        (obj for obj in changed if not obj.HasField("number")), key=lambda obj: obj.id
    )
    free: Iterator[int] = (number for number in itertools.count(1) if not tx.first(kind, number=number))
    for obj in unnumbered:
        tx.update(assign(obj, number=next(free)))


def _serve_contract(tx: Transaction, change: Change) -> None:
    contract = check_contract(tx, change)
    spgwc = tx.first(VSPGWCTenant, service=contract.name) or tx.create(
        VSPGWCTenant(name=contract.name, service=contract.name, owner_id=service_id(tx, "vspgwc"))
    )
    if "vendor" in change.fields:
        tx.update(assign(spgwc, vspgwc_vendor_id=vendor_id(VSPGWCVendor, contract, tx)))
        for replica in tx.find(VSPGWUTenant, service=contract.name):
            tx.update(assign(replica, vspgwu_vendor_id=vendor_id(VSPGWUVendor, contract, tx)))


def _serve_plane(tx: Transaction, change: Change) -> None:
    try:
        plane = check_plane(tx, change)
    except Invalid as fault:
        fault.owner = contract_of(change.object, tx).name
        raise
    replicas = replicas_of(plane, tx)
    switched = plane.selectable != any(replica.selectable for replica in replicas)
    for replica in replicas:
        selectable = plane.selectable if switched else replica.selectable
        tx.update(assign(replica, selectable=selectable, **rates_of(plane)))
    if "site" in change.fields:
        for replica in replicas_of(plane, tx):
            send_to(tx, replica, plane.site or None)
    elif "latency_ms" in change.fields and not plane.latency_ms:
        for each in replicas_of(plane, tx):
            if each.home_zone and was_sent_away(each):
                tx.update(assign(each, zone=each.home_zone, chosen_zone=each.home_zone, node=None))
    _fill(tx, plane)


def _fill(tx: Transaction, plane: Plane) -> None:
    for _ in range(plane.min_replicas - len(replicas_of(plane, tx))):
        add_replica(tx, plane)
