"""Tells each subscriber the present state whenever it differs from what it was last told.

There is no queue to grow: a subscription has one task at most, and changes that wait for it are merged.
"""

import asyncio
import hashlib
import logging
from collections import Counter
from collections.abc import Callable, Iterable

import orjson

from nssf_vnf.nnssf.peers import Peers, Unreachable
from nssf_vnf.nnssf.store import Store
from nssf_vnf.nnssf.values import Json

log = logging.getLogger(__name__)

_RETRY_SECONDS = (0.25, 1, 2, 4, 8, 15, 30, 60)
_AT_ONCE = 32
_TOLD = "told"


class Notifier:
    """`due` gives a live subscription's callback and report; `drop` ends one that its owner disowns."""

    def __init__(
        self,
        store: Store,
        peers: Peers,
        due: Callable[[str], tuple[str, Json] | None],
        drop: Callable[[str], None],
    ) -> None:
        self._store, self._peers, self._due, self._drop = store, peers, due, drop
        self._tasks: dict[str, asyncio.Task[None]] = {}
        self._failures: Counter[str] = Counter()
        self._slots = asyncio.Semaphore(_AT_ONCE)
        self.results = {"delivered": 0, "failed": 0}

    def wake(self, keys: Iterable[str]) -> None:
        for key in keys:
            self._failures.pop(key, None)
            if key not in self._tasks:
                self._tasks[key] = asyncio.create_task(self._catch_up(key))

    def note_told(self, key: str, report: Json | None) -> None:
        """Stored, so that a change during a restart is told after it. None stands for not known."""
        self._store.put(_TOLD, key, None if report is None else _digest(report))

    def forget(self, key: str) -> None:
        self._store.delete(_TOLD, key)
        if task := self._tasks.pop(key, None):
            task.cancel()
        self._failures.pop(key, None)

    async def close(self) -> None:
        tasks = list(self._tasks.values())
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)

    async def _catch_up(self, key: str) -> None:
        try:
            while True:
                async with self._slots:
                    due = self._due(key)
                    if due is None or _digest(due[1]) == self._store.get(_TOLD, key):
                        return
                    fault = await self._send(key, *due)
                self.results["failed" if fault else "delivered"] += 1
                if not fault:
                    continue
                if self._failures[key] == len(_RETRY_SECONDS):
                    log.warning("subscription %s is not notified until the next change: %s", key, fault)
                    return
                self._failures[key] += 1
                await asyncio.sleep(_RETRY_SECONDS[self._failures[key] - 1])
        finally:
            self._tasks.pop(key, None)

    async def _send(self, key: str, callback: str, report: Json) -> str | None:
        """Returns what went wrong."""
        # A notification can arrive though its reply is lost, and the state can change back meanwhile.
        self.note_told(key, None)
        try:
            reply = await self._peers.request("POST", callback, {"subscriptionId": key} | report)
        except Unreachable as error:
            return str(error)
        if reply.is_success:
            self.note_told(key, report)
            return None
        if reply.status == 404:
            log.info("subscription %s is dropped, as its callback answers 404", key)
            self._drop(key)
        return f"its callback answers {reply.status}"


def _digest(report: Json) -> str:
    return hashlib.sha256(orjson.dumps(report)).hexdigest()
