"""The data network: video, and an iperf3 server for each test, so that any number run at once."""

import itertools
import subprocess
from pathlib import Path

from local_testbed.standins import control, video
from local_testbed.standins.instance import Config, StandIn

PORTS = range(5201, 6201)
GRACE_SECONDS = 60


class DataNetwork(StandIn):
    def __init__(self, folder: Path, config: Config) -> None:
        super().__init__(folder, config)
        self._ports = itertools.cycle(PORTS)
        control.serve(self.address, control.DATA_NETWORK_PORT, {"iperf3": self._iperf3})
        video.Server(self.address)

    def _iperf3(self, seconds: int) -> int:
        port = next(self._ports)
        command = [
            "iperf3",
            "--server",
            "--one-off",
            "--forceflush",
            "-i0",
            "-B",
            self.address,
            "-p",
            str(port),
        ]
        try:
            server = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        except FileNotFoundError as error:
            raise control.Refusal("iperf3 is not installed") from error
        assert server.stdout is not None
        listening = any("listening" in line for line in server.stdout)
        control.in_background(_see_out, server, int(seconds) + GRACE_SECONDS)
        if not listening:
            raise control.Refusal(f"iperf3 could not listen on port {port}")
        return port


def _see_out(server: subprocess.Popen[str], seconds: float) -> None:
    try:
        server.communicate(timeout=seconds)
    except subprocess.TimeoutExpired:
        server.kill()
        server.communicate()
