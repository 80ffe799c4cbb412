"""What the control loops share: taking turns, outliving faults, and asking the cloud seldom."""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Generic, TypeVar

from model_store import StoreError
from synchronizers.faults import Fault

log = logging.getLogger(__name__)

T = TypeVar("T")
Turn = Callable[[], AbstractContextManager[bool]]
"""Held for a round. It yields whether this orchestrator decides, or only watches for its status."""

NODES_FRESH_FOR = 10.0
PAUSE_AFTER_A_BUG = 1.0


def run_rounds(
    name: str,
    step: Callable[[bool], None],
    turn: Turn,
    pause: Callable[[], object],
    stopping: threading.Event,
) -> None:
    trouble = ""
    while not stopping.is_set():
        try:
            with turn() as deciding:
                step(deciding)
            trouble = ""
        except (StoreError, Fault) as fault:
            if trouble != (trouble := str(fault)):
                log.warning("the %s loop skips rounds: %s", name, fault)
        except Exception:
            log.exception("the %s loop broke", name)
            stopping.wait(PAUSE_AFTER_A_BUG)
        pause()


class Survey(Generic[T]):
    """What the cloud said of its nodes, kept until it is old or forgotten."""

    def __init__(self, ask: Callable[[], T]) -> None:
        self._ask = ask
        self._kept: tuple[float, T] | None = None
        self._failed: tuple[float, Fault] | None = None

    def at(self, clock: float) -> T:
        """A failure is kept too, as a cloud that hangs would else hold up every round."""
        if self._failed and clock < self._failed[0]:
            raise self._failed[1].with_traceback(None)
        if self._kept is None or clock - self._kept[0] > NODES_FRESH_FOR:
            began = time.monotonic()
            try:
                self._kept = clock, self._ask()
            except Fault as fault:
                self._failed = clock + time.monotonic() - began + NODES_FRESH_FOR, fault
                raise
        return self._kept[1]

    def forget(self) -> None:
        self._kept = None
