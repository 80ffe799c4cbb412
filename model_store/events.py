"""The log of what happened, and who did it."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, delete, insert, select

from model_store.changes import Change
from model_store.tables import events

KEPT_EVENTS = 10_000

_VALUE_CHARACTERS = 120
_MESSAGE_CHARACTERS = 2000
_SECRET_FIELD = re.compile("pass(word|phrase|wd)?$|password|secret|token|private_key$", re.IGNORECASE)


@dataclass(frozen=True)
class Event:
    id: int
    time: float
    kind: str
    subject: str
    actor: str
    message: str
    figures: Mapping[str, Any]


@dataclass(frozen=True)
class Note:
    """An event that has no id yet."""

    kind: str
    subject: str
    message: str
    figures: Mapping[str, Any]


def note_of(change: Change) -> Note | None:
    action = "delete" if change.action == "purge" and not change.before.deleted else change.action
    if action in ("report", "purge"):
        return None
    fields = {name: [_shown(name, value) for value in pair] for name, pair in change.fields.items()}
    message = f"{action}d {change.kind} {change.name}"
    if action == "update":
        message += ": " + ", ".join(f"{name} {old!r} -> {new!r}" for name, (old, new) in fields.items())
    figures = {"model": change.kind, "id": change.object.id, "fields": fields}
    return Note(action, change.name, message, figures)


def append_events(connection: Connection, notes: list[Note], first_id: int, time: float, actor: str) -> None:
    rows = [
        {
            "id": event_id,
            "time": time,
            "kind": _storable(note.kind, 64),
            "subject": _storable(note.subject, 255),
            "actor": _storable(actor, 255),
            "message": _storable(note.message, _MESSAGE_CHARACTERS),
            "figures": json.dumps(note.figures, default=str),
        }
        for event_id, note in enumerate(notes, first_id)
    ]
    connection.execute(insert(events), rows[-KEPT_EVENTS:])
    connection.execute(delete(events).where(events.c.id < first_id + len(notes) - KEPT_EVENTS))


def read_events(connection: Connection, after: int, limit: int, subject: str | None) -> list[Event]:
    query = select(events).where(events.c.id > after).limit(min(max(limit, 0), KEPT_EVENTS))
    if subject is not None:
        query = query.where(events.c.subject == _storable(subject, 255))
    rows = connection.execute(query.order_by(events.c.id if after else events.c.id.desc())).mappings()
    found = [Event(**{**row, "figures": json.loads(row["figures"])}) for row in rows]
    return found if after else found[::-1]


def _shown(field: str, value: Any) -> Any:
    if value is None or isinstance(value, int | float):
        return value
    if _SECRET_FIELD.search(field):
        return "(hidden)"
    text = str(list(value) if isinstance(value, tuple) else value)
    return text if len(text) <= _VALUE_CHARACTERS else text[:_VALUE_CHARACTERS] + "…"


def _storable(text: str, characters: int) -> str:
    """Output of other programs may hold lone surrogates, which no database takes."""
    return text[:characters].encode(errors="replace").decode()
