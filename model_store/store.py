"""The store: snapshots, edits, watch and events over one database, which other processes may share."""

import json
import threading
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from sqlalchemy import Connection, bindparam, delete, insert, select, update

from model_store.cache import Cache
from model_store.changes import Change
from model_store.database import Database, retrying_deadlocks
from model_store.errors import StoreError
from model_store.events import Event, append_events, note_of, read_events
from model_store.fence import commit
from model_store.history import History
from model_store.records import display_name
from model_store.tables import head, objects
from model_store.transaction import Draft, Transaction
from model_store.view import View
from xproto import Schema, load_schema

T = TypeVar("T")
Policy = Callable[[Transaction], None]

_POLL_SECONDS = 0.25
_HEAD = select(head).where(head.c.id == 1)


@dataclass(frozen=True)
class Commit(Generic[T]):
    """`revision` is the store's after the edit, so it has not moved after a dry run or a no-op."""

    result: T
    changes: list[Change]
    revision: int


class ModelStore:
    """Safe to share between threads."""

    def __init__(self, url: str, schema: Schema | None = None, policies: Iterable[Policy] = ()) -> None:
        self.schema = schema or load_schema()
        self._policies = tuple(policies)
        self.database = Database(url)
        self.history = History(self.database)
        self._cache = Cache(self.schema)
        self._writer = threading.RLock()  # Threads queue here, rather than poll the database's lock.
        self._editing = False

    def close(self) -> None:
        self.database.close()

    def snapshot(self) -> View:
        """Every edit committed so far, by any process. The view never changes."""
        known = self._cache.state
        with self.database.transaction() as connection:
            return View(self.schema, self._cache.catch_up(connection, connection.execute(_HEAD).one(), known))

    def latest(self) -> View:
        """The newest revision that this process has seen. The database is not asked."""
        return View(self.schema, self._cache.state)

    def edit(self, fn: Callable[[Transaction], T], *, actor: str = "", dry_run: bool = False) -> Commit[T]:
        """Runs `fn` and then each policy in one transaction. If any raises, nothing is changed.

        After a deadlock they are run again, so they should have no effect but on the transaction.
        """
        with self._writer:
            if self._editing:
                raise StoreError("edits cannot be nested; use the transaction that is open")
            self._editing = True
            try:
                return self._edit_once(fn, actor, dry_run)
            finally:
                self._editing = False

    def watch(self, since_revision: int, timeout: float) -> tuple[int, set[int]]:
        """Waits for a later revision. Returns it with the ids written or purged; on timeout, with none.

        For a revision that this process has not seen lately, the ids may include some that did not change.
        """
        deadline = time.monotonic() + timeout
        while self.snapshot().revision == since_revision:
            remaining = deadline - time.monotonic()
            if remaining <= 0:
                return since_revision, set()
            with self._cache.moved:
                if self._cache.state.revision == since_revision:
                    self._cache.moved.wait(min(remaining, _POLL_SECONDS))
        revision, ids = self._cache.changed_since(since_revision)
        return revision, self._maybe_changed_since(since_revision) if ids is None else ids

    def events(self, after: int = 0, limit: int = 100, subject: str | None = None) -> list[Event]:
        """Oldest first: the events that follow the id `after` or, without one, the newest."""
        with self.database.transaction() as connection:
            return read_events(connection, after, limit, subject)

    def _maybe_changed_since(self, revision: int) -> set[int]:
        """Purged rows leave no trace, so after a purge every id that has no row is a suspect."""
        with self.database.transaction() as connection:
            latest = connection.execute(_HEAD).one()
            rows = connection.execute(select(objects.c.id, objects.c.revision)).all()
        if revision > latest.revision:  # A backup was restored.
            return set(range(1, max(latest.next_object_id, self._cache.highest_id + 1)))
        suspects = (
            range(1, latest.next_object_id) if latest.purge_revision > revision else (r.id for r in rows)
        )
        return set(suspects) - {row.id for row in rows if row.revision <= revision}

    @retrying_deadlocks
    def _edit_once(self, fn: Callable[[Transaction], T], actor: str, dry_run: bool) -> Commit[T]:
        known = self._cache.state
        with self.database.transaction(write=True) as connection:
            locked = connection.execute(_HEAD.with_for_update()).one()
            base = self._cache.catch_up(connection, locked, known)
            draft = Draft(base, base.fork(locked.revision + 1), locked.next_object_id, time.time())
            transaction = Transaction(self.schema, draft, actor)
            try:
                result = fn(transaction)
                for policy in self._policies:
                    policy(transaction)
            finally:
                draft.open = False
            changes = draft.changes()
            if dry_run or not (changes or draft.notes):
                return Commit(result, transaction.changes, base.revision)
            _write(connection, draft, locked, actor)
            commit(connection)
        if changes:
            self._cache.advance(base, draft.state, set(changes))
        return Commit(result, transaction.changes, (draft.state if changes else base).revision)


def _write(connection: Connection, draft: Draft, locked: Any, actor: str) -> None:
    changes, revision = draft.changes(), draft.state.revision
    created: list[dict[str, Any]] = []
    rewritten: list[dict[str, Any]] = []
    purged = []
    for object_id, change in changes.items():
        record = draft.state.records.get(object_id)
        if record is None:
            purged.append({"key": object_id})
            continue
        body = json.dumps(record.body(), ensure_ascii=False, separators=(",", ":"))
        row = {"name": display_name(record.values), "revision": revision, "body": body}
        if change.action == "create":
            created.append({"id": object_id, "kind": change.kind, **row})
        else:
            rewritten.append({"key": object_id, **row})

    notes = [*filter(None, map(note_of, changes.values())), *draft.notes]
    connection.execute(
        update(head).where(head.c.id == 1),
        {
            "revision": revision if changes else locked.revision,
            "purge_revision": revision if purged else locked.purge_revision,
            "next_object_id": draft.next_id,
            "next_event_id": locked.next_event_id + len(notes),
        },
    )
    if created:
        connection.execute(insert(objects), created)
    if rewritten:
        connection.execute(update(objects).where(objects.c.id == bindparam("key")), rewritten)
    if purged:
        connection.execute(delete(objects).where(objects.c.id == bindparam("key")), purged)
    if notes:
        append_events(connection, notes, locked.next_event_id, draft.time, actor)
