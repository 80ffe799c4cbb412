"""One list call for all who ask at about the same time."""

import math
import threading
import time
from collections.abc import Callable
from typing import Generic, TypeVar

from synchronizers.faults import PassingFault, PermanentFault

T = TypeVar("T")
Found = TypeVar("Found")

REST = 2  # A list is good for at least so many times as long as it took, which spares a struggling cloud.


class Listing(Generic[T]):
    def __init__(self, fetch: Callable[[], T], max_age: float) -> None:
        self._fetch, self._max_age = fetch, max_age
        self._lock = threading.Lock()
        self._value: T
        self._began = self._ended = self._outdated = -math.inf
        self._took = 0.0
        self._failure: tuple[float, Exception] | None = None

    def get(self, max_age: float | None = None, since: float = -math.inf) -> T:
        """Fetched at most `max_age` seconds ago, by a call begun after the monotonic time `since`."""
        asked = time.monotonic()
        since = max(since, self._outdated)
        oldest = asked - max(self._max_age if max_age is None else max_age, REST * self._took)
        if self._began > since and self._ended >= oldest:
            return self._value
        with self._lock:
            if self._began > since and self._ended >= oldest:
                return self._value
            if self._failure and self._failure[0] > asked:
                raise self._failure[1]  # Else each who queued for a dead cloud would wait out a call in turn.
            began = time.monotonic()
            try:
                self._value = self._fetch()
            except (PassingFault, PermanentFault) as fault:
                self._failure = time.monotonic(), fault
                raise
            self._began, self._ended = began, time.monotonic()
            self._took = self._ended - began
            return self._value

    def fresh(self) -> T:
        return self.get(since=time.monotonic())

    def search(self, find: Callable[[T], list[Found]]) -> list[Found]:
        """Absence is never taken from an old list."""
        asked = time.monotonic()
        return find(self.get()) or find(self.get(since=asked))

    def outdate(self) -> None:
        self._outdated = time.monotonic()
