"""Threads for the calls that an MME waits for."""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from queue import SimpleQueue
from typing import Any

log = logging.getLogger(__name__)


class QuickWorkers(ThreadPoolExecutor):
    """A pool without futures, which cost as much as a selection does. For gRPC alone.

    gRPC takes only this base class, and watches a future only to enforce `maximum_concurrent_rpcs`.
    """

    def __init__(self, count: int) -> None:
        super().__init__(1)
        self._calls: SimpleQueue[tuple[Callable[..., Any], Any, Any]] = SimpleQueue()
        for _ in range(count):
            threading.Thread(target=self._work, name="select", daemon=True).start()

    def submit(self, call: Callable[..., Any], /, *arguments: Any, **options: Any) -> Any:
        self._calls.put((call, arguments, options))
        return self

    def add_done_callback(self, callback: object) -> None:
        pass

    def _work(self) -> None:
        while True:
            call, arguments, options = self._calls.get()
            try:
                call(*arguments, **options)
            except Exception:
                log.exception("a call failed")
