"""This process's copy of the objects, kept level with the database by revision."""

import json
import threading
from collections import deque
from typing import Any

from sqlalchemy import Connection, select

from model_store.records import read_body
from model_store.state import State
from model_store.tables import objects
from xproto import Schema

_REMEMBERED_STEPS = 1000


class Cache:
    def __init__(self, schema: Schema) -> None:
        self.state = State()
        self.moved = threading.Condition()
        self.highest_id = 0
        self._schema = schema
        self._steps: deque[tuple[int, frozenset[int]]] = deque(maxlen=_REMEMBERED_STEPS)

    def catch_up(self, connection: Connection, head: Any, known: State) -> State:
        """A state no older than `head`. `known` is the state that was current before `head` was read."""
        if head.revision == known.revision:
            return known
        with self.moved:
            if head.revision < known.revision and self.state is known:  # A backup was restored.
                self._steps.clear()
                self.state = self._load(connection, head, State())[0]
                self.moved.notify_all()
            elif head.revision > self.state.revision:
                self.advance(self.state, *self._load(connection, head, self.state))
            return self.state

    def advance(self, base: State, state: State, ids: set[int]) -> None:
        with self.moved:
            if self.state is base:  # Otherwise a reader has already loaded this revision.
                self._steps.append((base.revision, frozenset(ids)))
                self.highest_id = max([self.highest_id, *ids])
                self.state = state
                self.moved.notify_all()

    def changed_since(self, revision: int) -> tuple[int, set[int] | None]:
        """The current revision and the ids written since `revision`, or None if that is not remembered."""
        with self.moved:
            ids: set[int] = set()
            reached = self.state.revision
            for start, written in reversed(self._steps):
                if reached <= revision:
                    break
                ids |= written
                reached = start
            return self.state.revision, ids if reached == revision else None

    def _load(self, connection: Connection, head: Any, base: State) -> tuple[State, set[int]]:
        state, ids = base.fork(head.revision), set()
        written = select(objects.c.id, objects.c.kind, objects.c.body).where(
            objects.c.revision > base.revision
        )
        for row in connection.execute(written):
            if row.kind in self._schema:
                state.put(row.id, read_body(self._schema, row.kind, json.loads(row.body)))
                ids.add(row.id)
        if head.purge_revision > base.revision:
            for object_id in base.records.keys() - set(connection.scalars(select(objects.c.id))):
                state.put(object_id, None)
                ids.add(object_id)
        return state, ids
