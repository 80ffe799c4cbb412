"""An edit is in force only when those who act on it have had a pass, so it counts as an edit of them too."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from model_store import Change, Transaction
from xproto.generated.models_pb2 import BreakoutTenant, ChainTenant, Contract, ServiceGraph


def touch_dependants(tx: Transaction) -> None:
    """A store policy."""
    for change in tx.changes:
        for obj in _dependants(tx, change):
            tx.touch(obj)


def touch_watchers(watches: Mapping[str, Collection[str]], tx: Transaction) -> None:
    """A store policy for plugins, of which we know only the kinds that each of their kinds watches."""
    edited = {change.kind for change in tx.changes if change.is_edit}
    for kind, watched in watches.items():
        if edited.intersection(watched):
            for obj in tx.all(tx.schema.message_class(kind)):
                tx.touch(obj)


def _dependants(tx: Transaction, change: Change) -> Iterator[Any]:
    if change.kind in ("Network", "ServiceDependency") and change.is_edit:
        yield from tx.all(ServiceGraph)
    elif change.kind == "Contract" and change.is_edit:
        yield from _in_path(tx, change.object)
    elif change.kind in ("VSPGWCTenant", "VSPGWUTenant") and "address" in change.fields:
        for contract in tx.find(Contract, name=change.object.service):
            yield from _in_path(tx, contract)
    elif change.kind == "Plane" and (change.is_edit or "broken_out" in change.fields):
        yield from tx.find(BreakoutTenant, contract_id=change.object.contract_id)
    elif change.action == "update" and change.kind in ("Image", "Flavor"):
        for vendor in tx.referrers(change.object):
            yield from tx.referrers(vendor)
    elif change.action == "update" and tx.schema[change.kind].is_a("Vendor"):
        yield from tx.referrers(change.object)


def _in_path(tx: Transaction, contract: Contract) -> list[Any]:
    return [*tx.find(BreakoutTenant, contract_id=contract.id), *tx.find(ChainTenant, contract_id=contract.id)]
