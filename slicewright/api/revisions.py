"""Waiting for the models to change."""

import asyncio
from contextlib import suppress

from fastapi.concurrency import run_in_threadpool

from model_store import ModelStore

_LOOK_SECONDS = 0.5  # Short, as a look that has begun delays shutting down.


class RevisionWatch:
    """However many requests wait, they share one thread and one poll of the database."""

    def __init__(self, store: ModelStore) -> None:
        self._store = store
        self._look: asyncio.Future[tuple[int, set[int]]] | None = None

    async def wait(self, after: int, timeout: float) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(timeout):
                revision = (await run_in_threadpool(self._store.snapshot)).revision
                while revision == after:
                    if self._look is None or self._look.done():
                        look = run_in_threadpool(self._store.watch, after, _LOOK_SECONDS)
                        self._look = asyncio.ensure_future(look)
                    revision, _ = await asyncio.shield(self._look)
