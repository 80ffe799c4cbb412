"""What the functions of a chain share. They stand between a contract's gateways and the data network."""

import logging
import time
from pathlib import Path

from local_testbed.standins import control
from local_testbed.standins.instance import Config, StandIn
from local_testbed.standins.packets import Flow, Passage

log = logging.getLogger(__name__)


class Function(StandIn):
    def __init__(self, folder: Path, config: Config) -> None:
        super().__init__(folder, config)
        self._busy_at, self._packets = time.monotonic(), 0
        control.serve(
            "0.0.0.0" if self.user_plane else self.address, control.REPORT_PORT, {"activity": self._activity}
        )
        if self.user_plane:
            self.passage = Passage(self.address)
            control.in_background(self._run)

    def handle(self, packet: bytes, flow: Flow, segment: bytes) -> None:
        """Send the packet on by `self.passage`, or another in its place, or none."""
        raise NotImplementedError

    def _activity(self) -> dict[str, float]:
        return {"idle_seconds": time.monotonic() - self._busy_at, "packets": self._packets}

    def _run(self) -> None:
        while True:
            try:
                if received := self.passage.receive():
                    self._busy_at, self._packets = time.monotonic(), self._packets + 1
                    self.handle(*received)
            except OSError as error:
                log.warning("dropped a packet: %s", error)
