"""What the functions of a chain share. They stand between a contract's gateways and the data network."""

import logging
import time
from pathlib import Path

from local_testbed.processes import run_tool
from local_testbed.standins import control
from local_testbed.standins.instance import Config, StandIn
from local_testbed.standins.packets import Flow, Passage
from local_testbed.standins.shaping import device_of

_OUT_OF_UES_REACH = (
    'table ip function { chain input { type filter hook input priority 0; iifname "%s" drop; }; }'
)

log = logging.getLogger(__name__)


class Function(StandIn):
    def __init__(self, folder: Path, config: Config) -> None:
        super().__init__(folder, config)
        self._busy_at, self._packets = time.monotonic(), 0
        control.serve(self.address, control.REPORT_PORT, {"activity": self._activity})
        if self.user_plane:
            run_tool("nft", "-f", "-", feed=_OUT_OF_UES_REACH % device_of(self.address))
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
