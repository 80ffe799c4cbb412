"""Stores how a pass ended: feedback on the objects, and an event if it is news."""

import time
from typing import Any

from model_store import ModelStore, Transaction
from synchronizers.base import Pass
from synchronizers.schedule import Outcome

XOS_BACKEND_CODES: dict[Outcome, int] = {"waiting": 0, "ready": 1, "retrying": 2, "error": 2}


def kind_of(obj: Any) -> str:
    return str(obj.DESCRIPTOR.name)


def title(obj: Any) -> str:
    return f"{kind_of(obj)} {getattr(obj, 'name', '') or obj.id}"


class Recorder:
    def __init__(self, store: ModelStore) -> None:
        self._store = store
        self._failures: dict[int, str] = {}

    def forget(self, object_id: int) -> None:
        self._failures.pop(object_id, None)

    def record(self, obj: Any, attempt: Pass, outcome: Outcome, reason: str) -> None:
        attempt.report(obj, state=outcome, backend_code=XOS_BACKEND_CODES[outcome], backend_status=reason)
        attempt.report(obj, tried_revision=obj.revision)
        # The revision as fetched: an edit made during the pass stays pending.
        if outcome == "ready" and obj.enacted_revision != obj.revision:
            attempt.report(obj, enacted=time.time(), enacted_revision=obj.revision)
        gone = obj.deleted and outcome == "ready"
        failed = outcome in ("retrying", "error")
        news = self._failures.get(obj.id) != reason if failed else outcome == "ready" != obj.state

        def write(tx: Transaction) -> None:
            for object_id, feedback in attempt.findings.items():
                tx.report(object_id, **feedback)
            subject = getattr(obj, "name", "") or str(obj.id)
            if gone:
                tx.purge(obj)
                tx.event("gone", subject, f"{title(obj)} is gone")
            elif news:
                tx.event(outcome, subject, f"{title(obj)}: {reason}" if failed else f"{title(obj)} is ready")

        if gone or news or attempt.has_news():
            self._store.edit(write, actor="synchronizer")
        if failed and news:
            self._failures[obj.id] = reason
        elif outcome == "ready":
            self._failures.pop(obj.id, None)
