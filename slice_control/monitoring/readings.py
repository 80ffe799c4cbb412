"""What a detector is asked, and what it answers."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol

Flag = Literal["unknown", "unused", "normal", "saturated"]

UNUSED_BELOW = 0.01  # Heartbeats and keep-alives stay under this.
CLEARS_AT = 0.875  # Of the threshold, so that a load that hovers there does not flip the flag.


class Target(NamedTuple):
    """A replica to watch."""

    address: str
    switch_port: str
    up_capacity_bps: int
    down_capacity_bps: int
    detoured: bool = False
    """Its packets cross the switch twice, and some never reach it, so only its counters tell its load."""


@dataclass(frozen=True)
class Reading:
    """Each direction's share of the capacity. A replica of which nothing is known has no reading."""

    up: float
    down: float
    window_s: float

    @property
    def utilization(self) -> float:
        return max(self.up, self.down)


class Detector(Protocol):
    def watch(self, targets: Mapping[str, Target]) -> None:
        """From now on, these replicas by name, and no others."""

    def readings(self, now: float) -> Mapping[str, Reading]:
        """`now` is on the monotonic clock."""


def flag_of(reading: Reading | None, threshold: float, was_saturated: bool = False) -> Flag:
    if reading is None:
        return "unknown"
    if reading.utilization >= threshold * (CLEARS_AT if was_saturated else 1):
        return "saturated"
    return "unused" if reading.utilization < UNUSED_BELOW else "normal"
