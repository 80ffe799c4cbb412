"""Keeps one direction of one UE to its rate, where part of its traffic bypasses the gateway."""

from local_testbed.standins.shaping import BURST_SECONDS

LONGEST_WAIT = 0.05
SHORTEST_QUEUE = 20 * 1400


class Pacer:
    """Local packets go first, as they are the urgent ones. The others get what they leave of the rate."""

    def __init__(self) -> None:
        self._local_free_at = self._all_free_at = 0.0

    def departure(self, now: float, size: int, bps: int, local: bool) -> float | None:
        """When the packet may leave. None if the queue is full."""
        start = now - BURST_SECONDS
        leaves = max(start, self._local_free_at if local else self._all_free_at)
        if leaves - now > max(LONGEST_WAIT, 8 * SHORTEST_QUEUE / bps):
            return None
        self._all_free_at = max(start, self._all_free_at) + 8 * size / bps
        if local:
            self._local_free_at = leaves + 8 * size / bps
        return leaves
