"""A UE that pings all through a round."""

import re
import threading
import time

INTERVAL = 0.05
MOST_PACKETS = 12_000
PATIENCE = 10


class Traffic:
    """Judged by the packets' numbers and not by the clock, so a busy machine is no fault."""

    def __init__(self, rig, imsi):
        self.imsi = imsi
        self.answered = []
        self._ping = rig.ping(imsi, f"-i{INTERVAL}", f"-c{MOST_PACKETS}")
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def problems(self):
        so_far, deadline = len(self.answered), time.monotonic() + PATIENCE
        while len(self.answered) == so_far:
            if time.monotonic() > deadline:
                return [f"the traffic of {self.imsi} has stopped"]
            time.sleep(INTERVAL / 2)
        answered = set(self.answered)
        lost = sorted(set(range(1, max(answered))) - answered)
        return [f"the traffic of {self.imsi} lost {len(lost)} packets, from number {lost[0]}"] if lost else []

    def close(self):
        self._ping.kill()
        self._reader.join()
        self._ping.communicate()

    def _read(self):
        for line in self._ping.stdout:
            if found := re.search(r"bytes from .* icmp_seq=(\d+)", line):
                self.answered.append(int(found[1]))
