"""Puts a backup in place of what a database holds, in one transaction.

The models go back in time, but the cloud does not. So what they say of the cloud is mended on the way.
"""

import json
import time
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby, islice
from operator import itemgetter
from pathlib import Path

from sqlalchemy import Connection, delete, insert, select

from model_store import tables
from model_store.database import Database, retrying_deadlocks
from slicewright.accounts.tables import users
from slicewright.backup.archive import TABLES, Row, damaged, read_backup
from slicewright.errors import Failure
from synchronizers.tenants import UNKNOWN_CONFIG

# Servers are named after ids. Those made since the backup must not be adopted by new objects.
ID_GAP = 100_000
_BATCH = 1000


@retrying_deadlocks
def restore_backup(database: Database, path: Path, replace: bool) -> Counter[str]:
    counts = Counter(name for name, _ in read_backup(path))
    if counts[tables.head.name] != 1:
        raise damaged(path)
    with database.transaction(write=True) as sql:
        head = dict(sql.execute(select(tables.head).with_for_update()).mappings().one())
        present = {row["id"]: dict(row) for row in sql.execute(select(tables.objects)).mappings()}
        if not replace and (present or sql.execute(select(users)).first()):
            raise Failure("the database is not empty; `--replace` gives up what it holds")
        deployment = sql.scalar(select(tables.identity.c.deployment))
        # With the members go their leases, which fences off any orchestrator that was left running.
        for table in (*TABLES.values(), tables.members, tables.leases):
            sql.execute(delete(table))
        try:
            _fill(sql, path, head, present)
        except (ValueError, TypeError, AttributeError, OverflowError) as error:
            raise damaged(path) from error
        if deployment not in (None, sql.scalar(select(tables.identity.c.deployment))) and any(
            json.loads(row["body"]).get("config_digest") for row in present.values()
        ):
            raise Failure(
                "the database is another deployment's, which has servers; delete its contracts first"
            )
        sql.commit()
    return counts


def _fill(sql: Connection, path: Path, head: Row, present: dict[int, Row]) -> None:
    saved_head = next(row for name, row in read_backup(path) if name == tables.head.name)
    # Counters only ever rise, so that no cache, watcher or old server mistakes the past for the present.
    revision = max(head["revision"], saved_head["revision"]) + 1
    counters = {
        "revision": revision,
        "purge_revision": revision,
        "next_object_id": max(head["next_object_id"], saved_head["next_object_id"] + ID_GAP),
        "next_event_id": max(head["next_event_id"], saved_head["next_event_id"]),
    }
    leftover = dict(present)
    for name, group in groupby(read_backup(path), itemgetter(0)):
        rows: Iterator[Row] = map(itemgetter(1), group)
        if name == tables.head.name:
            rows = (row | counters for row in rows)
        elif name == tables.events.name:  # They are pruned by how far their ids lie behind the counter.
            shift = counters["next_event_id"] - saved_head["next_event_id"]
            rows = (row | {"id": row["id"] + shift} for row in rows)
        elif name == tables.objects.name:
            rows = (_restored(row, leftover.pop(row["id"], None), revision) for row in rows)
        _insert(sql, name, rows)
    _insert(sql, tables.objects.name, (_doomed(row, revision) for row in leftover.values()))


def _restored(row: Row, present: Row | None, revision: int) -> Row:
    """Its server may have been given another configuration since the backup."""
    body = json.loads(row["body"])
    known = json.loads(present["body"]) if present and present["kind"] == row["kind"] else {}
    if known.get("config_digest") or body.get("config_digest"):
        body["config_digest"] = known.get("config_digest") or UNKNOWN_CONFIG
    return _with_body(row, body, revision)


def _doomed(row: Row, revision: int) -> Row:
    """An object that the backup lacks is deleted as usual, so that its server goes too."""
    stamp = {"deleted": True, "revision": revision, "updated": time.time()}
    return _with_body(row, json.loads(row["body"]) | stamp, revision)


def _with_body(row: Row, body: Row, revision: int) -> Row:
    return row | {"revision": revision, "body": json.dumps(body, ensure_ascii=False, separators=(",", ":"))}


def _insert(sql: Connection, name: str, rows: Iterable[Row]) -> None:
    remaining = iter(rows)
    while batch := list(islice(remaining, _BATCH)):
        sql.execute(insert(TABLES[name]), batch)
