"""A UE that pings all through a round."""

import math
import re
import threading
import time

INTERVAL = 0.05
MOST_PACKETS = 12_000
PATIENCE = 10
LONGEST_ROUND_TRIP_MS = 1000
"""A gateway that stalls queues packets, and loses none."""


class Traffic:
    """Judged by the packets' numbers, so a ping that a busy machine sends late is no fault."""

    def __init__(self, rig, imsi):
        self.imsi = imsi
        self.answered = {}
        """The round trip in milliseconds, by the packet's number."""
        self._ping = rig.ping(imsi, f"-i{INTERVAL}", f"-c{MOST_PACKETS}")
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()
        self._longest_stall_ms = 0
        threading.Thread(target=self._time_stalls, daemon=True).start()

    def problems(self):
        so_far, deadline = len(self.answered), time.monotonic() + PATIENCE
        while len(self.answered) == so_far:
            if time.monotonic() > deadline:
                return [f"the traffic of {self.imsi} has stopped"]
            time.sleep(INTERVAL / 2)
        answered = dict(self.answered)
        longest = LONGEST_ROUND_TRIP_MS + self._longest_stall_ms
        lost = [n for n in range(1, max(answered)) if answered.get(n, math.inf) > longest]
        late = [answered[n] for n in lost if n in answered]
        return (
            [f"the traffic of {self.imsi} lost the packets {lost}; late ones took {late} ms"] if lost else []
        )

    def close(self):
        self._ping.kill()
        self._reader.join()
        self._ping.communicate()

    def _read(self):
        for line in self._ping.stdout:
            if found := re.search(r"bytes from .* icmp_seq=(\d+) .* time=([\d.]+)", line):
                self.answered[int(found[1])] = float(found[2])

    def _time_stalls(self):
        """While the whole machine stands still, a packet is late through no fault of the product."""
        last = time.monotonic()
        while self._reader.is_alive():
            time.sleep(INTERVAL)
            before, last = last, time.monotonic()
            self._longest_stall_ms = max(self._longest_stall_ms, 1000 * (last - before - INTERVAL))
