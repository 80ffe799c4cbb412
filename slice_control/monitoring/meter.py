"""The built-in detector: utilization from flow samples, over a window that holds enough of them."""

import threading
from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, field

from slice_control.monitoring.gtpu import TUNNEL_BYTES, tunnel_packet
from slice_control.monitoring.readings import Reading, Target
from slice_control.monitoring.sflow import CounterSample, Datagram

# With n samples in a window at full load, 60% lies 0.26 * sqrt(n) standard deviations under a threshold
# of 80%. This n makes that over 5, which keeps false alarms days apart.
SAMPLES_AT_CAPACITY = 400
PACKET_BITS = 1400 * 8  # Smaller packets only give more samples.
SHORTEST_WINDOW = 0.75  # Below this, TCP's own bursts would count as load.
LONGEST_WINDOW = 120.0
COUNTER_WINDOW = 2.5  # Counters are exact, but their times of arrival are not.
COUNTER_POLLS_MISSED = 3
SILENCE = 5.0


def window_seconds(capacity_bps: float, sampling_rate: int) -> float:
    wanted = SAMPLES_AT_CAPACITY * sampling_rate * PACKET_BITS / capacity_bps
    return min(max(wanted, SHORTEST_WINDOW), LONGEST_WINDOW)


class _Window:
    """One direction of one replica, as one agent samples it."""

    def __init__(self, capacity_bps: int) -> None:
        self.capacity_bps = capacity_bps
        self.seconds = SHORTEST_WINDOW
        self._samples: deque[tuple[float, int]] = deque()
        self._bits = 0

    def add(self, now: float, bits: int, sampling_rate: int) -> None:
        self.seconds = window_seconds(self.capacity_bps, sampling_rate)
        self._samples.append((now, bits * sampling_rate))
        self._bits += bits * sampling_rate
        self._expire(now)

    def share(self, now: float) -> float:
        self._expire(now)
        return self._bits / self.seconds / self.capacity_bps

    def _expire(self, now: float) -> None:
        while self._samples and self._samples[0][0] <= now - self.seconds:
            self._bits -= self._samples.popleft()[1]


@dataclass
class _Replica:
    target: Target
    up: dict[str, _Window] = field(default_factory=dict)
    down: dict[str, _Window] = field(default_factory=dict)
    """By agent. A packet that crosses two switches is sampled by both, so the largest counts, not the sum."""
    polls: deque[tuple[float, CounterSample]] = field(default_factory=deque)
    sampled_at: float = float("-inf")

    def poll(self, now: float, counters: CounterSample) -> None:
        if self.polls:
            last = self.polls[-1][1]
            if (
                last.if_index != counters.if_index
                or last.in_octets > counters.in_octets
                or last.out_octets > counters.out_octets
            ):
                self.polls.clear()  # The port was made anew.
        self.polls.append((now, counters))
        while len(self.polls) > 2 and now - self.polls[1][0] >= COUNTER_WINDOW:
            self.polls.popleft()

    def reading(self, now: float) -> Reading | None:
        counted = self._counted(now)
        if counted is None and now - self.sampled_at > SILENCE and not self._is_polled(now):
            return None
        up, up_window = _best(self.up, now, (counted.up, counted.window_s) if counted else None)
        down, down_window = _best(self.down, now, (counted.down, counted.window_s) if counted else None)
        return Reading(up, down, up_window if up > down else down_window)

    def _is_polled(self, now: float) -> bool:
        if not self.polls:
            return False
        interval = self.polls[-1][0] - self.polls[-2][0] if len(self.polls) > 1 else 0
        return now - self.polls[-1][0] <= max(SILENCE, COUNTER_POLLS_MISSED * interval)

    def _counted(self, now: float) -> Reading | None:
        if not self._is_polled(now):
            return None
        (start, first), (end, last) = self.polls[0], self.polls[-1]
        if (seconds := end - start) < COUNTER_WINDOW:
            return None
        up = _user_bits(last.out_octets - first.out_octets, last.out_packets - first.out_packets)
        down = _user_bits(last.in_octets - first.in_octets, last.in_packets - first.in_packets)
        return Reading(
            up / seconds / self.target.up_capacity_bps,
            down / seconds / self.target.down_capacity_bps,
            seconds,
        )


def _user_bits(octets: int, packets: int) -> int:
    return 8 * max(0, octets - TUNNEL_BYTES * (packets % 2**32))


def _best(
    windows: dict[str, _Window], now: float, counted: tuple[float, float] | None
) -> tuple[float, float]:
    """A share and its window. On a slow plane, counters tell sooner than enough samples come."""
    sampled = max(((window.share(now), window.seconds) for window in windows.values()), default=None)
    if counted and (sampled is None or counted[1] < sampled[1]):
        return counted
    return sampled or (0.0, SHORTEST_WINDOW)


class Meter:
    """A replica has a reading while its packets are sampled or its port's counters come."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._by_name: dict[str, _Replica] = {}
        self._by_address: dict[str, _Replica] = {}
        self._by_port: dict[str | None, _Replica] = {}

    def watch(self, targets: Mapping[str, Target]) -> None:
        with self._lock:
            kept = {replica.target: replica for replica in self._by_name.values()}
            self._by_name = {name: kept.get(target) or _Replica(target) for name, target in targets.items()}
            self._by_address = {
                each.target.address: each for each in self._by_name.values() if not each.target.detoured
            }
            self._by_port = {replica.target.switch_port: replica for replica in self._by_name.values()}

    def take(self, datagram: Datagram, now: float) -> None:
        with self._lock:
            for sample in datagram.flows:
                if (packet := tunnel_packet(sample.header)) is None:
                    continue
                if replica := self._by_address.get(packet.source):
                    windows, capacity = replica.down, replica.target.down_capacity_bps
                elif replica := self._by_address.get(packet.destination):
                    windows, capacity = replica.up, replica.target.up_capacity_bps
                else:
                    continue
                window = windows.get(datagram.agent) or windows.setdefault(datagram.agent, _Window(capacity))
                window.add(now, 8 * packet.user_bytes, sample.sampling_rate)
                replica.sampled_at = now
            for counters in datagram.counters:
                if replica := self._by_port.get(counters.port_name):
                    replica.poll(now, counters)

    def readings(self, now: float) -> dict[str, Reading]:
        with self._lock:
            return {name: reading for name, each in self._by_name.items() if (reading := each.reading(now))}
