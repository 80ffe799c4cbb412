"""Subscriber entries in the model store, a block of them to an object."""

import json
from collections.abc import Sequence

from model_store import Invalid, Transaction, View
from nssf_vnf.identifiers import ImsiPattern
from nssf_vnf.table import Subscriber
from synchronizers.slice_table import subscriber_blocks
from xproto.generated.models_pb2 import Contract, Plane, SubscriberBlock

BLOCK_BYTES = 500_000  # Well under what one MySQL packet carries.


def load(view: View) -> list[Subscriber]:
    return [entry for block in subscriber_blocks(view) for entry in _decode(block)]


def save(tx: Transaction, entries: Sequence[Subscriber]) -> None:
    """Replace all entries."""
    stored = {block.name: block for block in tx.all(SubscriberBlock)}
    for index, text in enumerate(_encode(entries)):
        name = f"{index:06d}"
        if block := stored.pop(name, None):
            block.entries = text
            tx.update(block)
        else:
            tx.create(SubscriberBlock(name=name, entries=text))
    for block in stored.values():
        tx.delete(block)


def known_planes(view: View) -> dict[str, set[str]]:
    return {
        contract.name: {plane.name for plane in view.find(Plane, contract_id=contract.id)}
        for contract in view.all(Contract)
    }


def keep_valid(tx: Transaction) -> None:
    """Refuse a block that the NSSF could not load, and forget deleted contracts and planes."""
    for change in tx.changes:
        if change.kind == "SubscriberBlock" and change.action in ("create", "update"):
            _check(change.object)
    if any(change.kind in ("Contract", "Plane") and change.action == "delete" for change in tx.changes):
        known, entries = known_planes(tx), load(tx)
        kept = [pruned for entry in entries if (pruned := _pruned(entry, known)).services]
        if kept != entries:
            save(tx, kept)


def _pruned(entry: Subscriber, known: dict[str, set[str]]) -> Subscriber:
    services = tuple(service for service in entry.services if service in known)
    plane = entry.plane if any(entry.plane in known[service] for service in services) else None
    return Subscriber(entry.imsi, services, plane)


def _check(block: SubscriberBlock) -> None:
    try:
        for imsi, services, plane in json.loads(block.entries):
            ImsiPattern.parse(imsi)
            names = [*services, plane] if plane is not None else services
            if not isinstance(services, list) or not services or not all(isinstance(n, str) for n in names):
                raise ValueError(f"{imsi} needs a list of services, and a plane's name or null")
    except (ValueError, TypeError, RecursionError) as error:
        raise Invalid("SubscriberBlock", block.name, "entries", str(error)) from error


def _decode(block: str) -> list[Subscriber]:
    return [Subscriber(imsi, tuple(services), plane) for imsi, services, plane in json.loads(block)]


def _encode(entries: Sequence[Subscriber]) -> list[str]:
    encode = json.JSONEncoder(separators=(",", ":")).encode
    blocks: list[list[str]] = []
    size = BLOCK_BYTES
    for entry in entries:
        text = encode(entry)
        if size + len(text) >= BLOCK_BYTES:
            blocks.append([])
            size = 0
        blocks[-1].append(text)
        size += len(text) + 1
    return [f"[{','.join(block)}]" for block in blocks]
