"""Subscriber entries in the model store, a block of them to an object."""

import json
from collections.abc import Sequence
from functools import cache

from model_store import Invalid, Transaction, View
from nssf_vnf.table import Subscriber
from slice_control.subscriber_rules import canonical_pattern, reference_fault
from slice_control.subscribers import compact, merge
from synchronizers.slice_table import subscriber_blocks, subscriber_entries
from user_files import MAX_BYTES, InputError, Problem
from user_files.problems import shown
from xproto.generated.models_pb2 import Contract, Plane, SubscriberBlock

BLOCK_BYTES = 500_000  # Well under what one MySQL packet carries.
# A row of CSV is shorter than its entry here, so within these an export can always be imported.
MAX_ENTRIES = 2_000_000
MAX_STORED_BYTES = MAX_BYTES - 1000
DOCUMENT_BYTES = 8 * 2**20  # As indented JSON, its longest form, this stays under the limit for YAML.


def load(view: View) -> list[Subscriber]:
    return list(subscriber_entries(view))


def count(view: View) -> int:
    return sum(len(json.loads(block)) for block in subscriber_blocks(view))


def fit_a_document(view: View) -> bool:
    """Whether a contract file or a recipe that holds them all can be read back."""
    return sum(map(len, subscriber_blocks(view))) <= DOCUMENT_BYTES


def take_in(tx: Transaction, entries: Sequence[Subscriber], name: str, replace: bool = False) -> None:
    """Store the sound entries of the file `name`, beside those that there are or in their place."""
    known = known_planes(tx)
    for services, plane in {(entry.services, entry.plane) for entry in entries}:
        if fault := reference_fault(services, plane, known):  # Deleted since the file was read.
            raise InputError([Problem(fault[1], name, field=fault[0])])
    save(tx, compact(entries) if replace else merge(load(tx), entries, name))


def save(tx: Transaction, entries: Sequence[Subscriber]) -> None:
    """Replace all entries."""
    texts = _encode(entries)
    if len(entries) > MAX_ENTRIES or sum(map(len, texts)) > MAX_STORED_BYTES:
        limit = f"{MAX_ENTRIES:,} subscriber entries or {MAX_BYTES // 2**20} MiB"
        raise InputError([Problem(f"this would pass the limit of {limit}; use ranges or prefixes")])
    stored = {block.name: block for block in tx.all(SubscriberBlock)}
    for index, text in enumerate(texts):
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
            if not isinstance(imsi, str) or canonical_pattern(imsi) != imsi:
                raise ValueError(f"{shown(imsi)} is not an IMSI, range or prefix in its plain form")
            names = [*services, plane] if plane is not None else services
            if not isinstance(services, list) or not services or not all(isinstance(n, str) for n in names):
                raise ValueError(f"{imsi} needs a list of services, and a plane's name or null")
    except (ValueError, TypeError, RecursionError) as error:
        raise Invalid("SubscriberBlock", block.name, "entries", str(error)) from error


def _encode(entries: Sequence[Subscriber]) -> list[str]:
    @cache
    def profile(services: tuple[str, ...], plane: str | None) -> str:
        return json.dumps([services, plane], separators=(",", ":"))[1:]

    blocks: list[list[str]] = []
    size = BLOCK_BYTES
    for imsi, services, plane in entries:
        text = f'["{imsi}",{profile(services, plane)}'  # An IMSI pattern has nothing to escape.
        if size + len(text) >= BLOCK_BYTES:
            blocks.append([])
            size = 0
        blocks[-1].append(text)
        size += len(text) + 1
    return [f"[{','.join(block)}]" for block in blocks]
