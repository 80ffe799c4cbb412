"""The detector of Diaz Rivera's thesis (2019, Algorithm 2), kept for comparison.

It reads each flow's rate every 10 s, and averages the flows that two readings in a row both have. It sees
only the downlink. A replica is unused when it had no flow in two readings 60 s apart.
"""

import threading
from collections import Counter, deque
from collections.abc import Mapping

from slice_control.monitoring.gtpu import tunnel_packet
from slice_control.monitoring.readings import UNUSED_BELOW, Reading, Target
from slice_control.monitoring.sflow import Datagram

PERIOD = 10.0
PERIODS_UNTIL_UNUSED = 6
SMOOTHING = 2.0  # sFlow-RT's default, from which the thesis takes its rates.

Flow = tuple[str, bytes]


class ThesisMeter:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._targets: Mapping[str, Target] = {}
        self._samples: deque[tuple[float, Flow, int]] = deque()
        self._heard_at = self._read_at = float("-inf")
        self._previous: dict[Flow, float] | None = None
        self._senders: deque[set[str]] = deque(maxlen=PERIODS_UNTIL_UNUSED + 1)
        self._readings: dict[str, Reading] = {}

    def watch(self, targets: Mapping[str, Target]) -> None:
        self._targets = targets

    def take(self, datagram: Datagram, now: float) -> None:
        with self._lock:
            self._heard_at = now
            for sample in datagram.flows:
                if packet := tunnel_packet(sample.header):
                    flow = packet.source, packet.inner[12:24]  # The addresses and ports.
                    self._samples.append((now, flow, 8 * packet.user_bytes * sample.sampling_rate))
            while self._samples and self._samples[0][0] <= now - SMOOTHING:
                self._samples.popleft()

    def readings(self, now: float) -> Mapping[str, Reading]:
        if now - self._read_at >= PERIOD:
            self._read_at = now
            current = self._flows(now)
            self._senders.append({source for source, _ in current})
            known = self._previous is not None and now - self._heard_at < PERIOD
            self._readings = self._average(self._previous or {}, current) if known else {}
            self._previous = current
        return self._readings

    def _flows(self, now: float) -> dict[Flow, float]:
        bits: Counter[Flow] = Counter()
        with self._lock:
            for when, flow, size in self._samples:
                if when > now - SMOOTHING:
                    bits[flow] += size
        return {flow: size / SMOOTHING for flow, size in bits.items()}

    def _average(self, first: dict[Flow, float], second: dict[Flow, float]) -> dict[str, Reading]:
        rates = dict.fromkeys((target.address for target in self._targets.values()), 0.0)
        for flow in first.keys() & second.keys():
            if flow[0] in rates:
                rates[flow[0]] += (first[flow] + second[flow]) / 2
        watched_long = len(self._senders) > PERIODS_UNTIL_UNUSED
        readings = {}
        for name, target in self._targets.items():
            unused = watched_long and target.address not in self._senders[0] | self._senders[-1]
            share = 0.0 if unused else max(rates[target.address] / target.down_capacity_bps, UNUSED_BELOW)
            readings[name] = Reading(0.0, share, PERIOD)
        return readings
