"""Each plane's load over the last hours, in memory: about 10 kB a plane, however many replicas it has."""

import threading
from array import array
from dataclasses import dataclass

from slice_control.loop import Observation

TIERS = ((1, 900), (30, 720))  # Seconds a step, and steps: 15 minutes, and 6 hours.
LONGEST = max(step * steps for step, steps in TIERS)

_SCALE = 1000
_MISSING = 0xFFFF


@dataclass(frozen=True)
class LoadPoint:
    time: int
    mean: float
    """Of the replicas that are not spares."""
    peak: float
    """The busiest replica's highest reading within the step."""
    replicas: int


@dataclass(frozen=True)
class LoadSeries:
    step: int
    """Seconds. A step with no reading has no point."""
    points: list[LoadPoint]


class RecentLoad:
    def __init__(self) -> None:
        self._planes: dict[int, list[_Ring]] = {}
        self._lock = threading.Lock()

    def observe(self, seen: Observation) -> None:
        with self._lock:
            self._planes = {
                plane.id: self._planes.get(plane.id) or [_Ring(*tier) for tier in TIERS]
                for plane in seen.planes
            }
            for plane in seen.planes:
                working = [replica for replica in plane.replicas if not replica.spare]
                if loads := [replica.load for replica in working if replica.load is not None]:
                    for ring in self._planes[plane.id]:
                        ring.add(seen.time, sum(loads) / len(loads), max(loads), len(working))

    def series(self, plane_id: int, seconds: int, now: float) -> LoadSeries:
        """In the finest steps that reach back so far."""
        tier = next(n for n, (step, steps) in enumerate(TIERS) if step * steps >= min(seconds, LONGEST))
        with self._lock:
            rings = self._planes.get(plane_id)
            return LoadSeries(TIERS[tier][0], rings[tier].since(now - seconds) if rings else [])


class _Ring:
    def __init__(self, step: int, steps: int) -> None:
        self._step, self._steps = step, steps
        self._means, self._peaks, self._replicas = (array("H", [_MISSING]) * steps for _ in range(3))
        self._latest = 0
        self._sum, self._peak, self._count = 0.0, 0.0, 0

    def add(self, time: float, mean: float, peak: float, replicas: int) -> None:
        slot = int(time // self._step)
        if slot != self._latest:
            # When the clock is set back, the slots that now lie ahead must not pass for old ones.
            first, last = sorted((self._latest, slot))
            for skipped in range(max(first + 1, last + 1 - self._steps), last + 1):
                self._means[skipped % self._steps] = _MISSING
            self._latest, self._sum, self._peak, self._count = slot, 0.0, 0.0, 0
        self._sum, self._peak, self._count = self._sum + mean, max(self._peak, peak), self._count + 1
        at = slot % self._steps
        self._means[at], self._peaks[at] = _packed(self._sum / self._count), _packed(self._peak)
        self._replicas[at] = replicas

    def since(self, start: float) -> list[LoadPoint]:
        first = max(int(start // self._step), self._latest + 1 - self._steps)
        return [
            LoadPoint(
                slot * self._step, self._means[at] / _SCALE, self._peaks[at] / _SCALE, self._replicas[at]
            )
            for slot in range(first, self._latest + 1)
            if self._means[at := slot % self._steps] != _MISSING
        ]


def _packed(utilization: float) -> int:
    return min(round(utilization * _SCALE), _MISSING - 1)
