"""Which object is due for a pass, and when. It holds no thread and reads no clock."""

import heapq
from collections import Counter
from dataclasses import dataclass
from typing import Literal

Outcome = Literal["ready", "waiting", "retrying", "error"]


@dataclass(frozen=True)
class Backoff:
    """Seconds to the next pass, if no change comes sooner."""

    recheck: float = 300.0
    waiting: tuple[float, float] = (0.5, 5.0)
    retrying: tuple[float, float] = (0.5, 60.0)

    def delay(self, outcome: Outcome, repeats: int, lasted: float = float("inf")) -> float:
        """A burst of changes makes many repeats in a moment, so `lasted`, their seconds, is a limit too."""
        if outcome in ("ready", "error"):
            return self.recheck
        first, longest = self.waiting if outcome == "waiting" else self.retrying
        return min(longest, first + lasted, first * 2.0 ** min(repeats, 20))


class Schedule:
    """A wake during an object's pass earns it exactly one more."""

    def __init__(self, backoff: Backoff) -> None:
        self._backoff = backoff
        self._due: dict[int, float] = {}
        self._heap: list[tuple[float, int]] = []
        self._running: set[int] = set()
        self._woken: set[int] = set()
        self._repeats: Counter[int] = Counter()
        self._outcomes: dict[int, Outcome] = {}
        self._since: dict[int, float] = {}

    def outcome(self, key: int) -> Outcome | None:
        """How its last pass ended, if it has had one."""
        return self._outcomes.get(key)

    def wake(self, key: int, now: float) -> None:
        if key in self._running:
            self._woken.add(key)
        elif now < self._due.get(key, float("inf")):
            self._put(key, now)

    def next_time(self) -> float | None:
        while self._heap and self._due.get(self._heap[0][1]) != self._heap[0][0]:
            heapq.heappop(self._heap)
        return self._heap[0][0] if self._heap else None

    def take(self, now: float) -> int | None:
        when = self.next_time()
        if when is None or when > now:
            return None
        _, key = heapq.heappop(self._heap)
        del self._due[key]
        self._running.add(key)
        return key

    def finish(self, key: int, outcome: Outcome, now: float) -> None:
        self._running.discard(key)
        self._repeats[key] = self._repeats[key] + 1 if self._outcomes.get(key) == outcome else 0
        self._outcomes[key] = outcome
        if not self._repeats[key]:
            self._since[key] = now
        lasted = now - self._since[key]
        delay = 0.0 if key in self._woken else self._backoff.delay(outcome, self._repeats[key], lasted)
        self._woken.discard(key)
        self._put(key, now + delay)

    def drop(self, key: int, now: float) -> None:
        """End a pass that was not ours to make yet. Only a wake, even during it, brings another."""
        woken = key in self._woken
        self.forget(key)
        if woken:
            self._put(key, now)

    def forget(self, key: int) -> None:
        self._running.discard(key)
        self._woken.discard(key)
        for table in (self._due, self._repeats, self._outcomes, self._since):
            table.pop(key, None)

    def _put(self, key: int, when: float) -> None:
        self._due[key] = when
        heapq.heappush(self._heap, (when, key))
