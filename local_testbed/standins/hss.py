"""The HSS. It admits every IMSI, and only records which MME serves each."""

from pathlib import Path

from local_testbed.standins import control
from local_testbed.standins.instance import Config, StandIn


class Hss(StandIn):
    def __init__(self, folder: Path, config: Config) -> None:
        super().__init__(folder, config)
        self._locations: dict[str, str] = {}
        self.local_methods["locations"] = self._locations.copy
        control.serve(self.address, control.HSS_PORT, {"update_location": self._update_location})

    def _update_location(self, imsi: str, mme: str) -> None:
        self._locations[imsi] = mme
