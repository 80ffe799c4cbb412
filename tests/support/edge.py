"""Packets from a testbed UE, and what the switch saw of them."""

import re
import statistics
import subprocess

from slicewright.infrastructure import Infrastructure
from slicewright.settings import load_settings
from slicewright.ues import open_ues
from tests.support.system import eventually


class Lab:
    """It skips the command line, which takes a second to start."""

    def __init__(self, slicewright):
        self.slicewright, self.api = slicewright, slicewright.api
        self.ues = open_ues(slicewright.home)
        self.cloud = Infrastructure(slicewright.home, load_settings(slicewright.home)).cloud

    def delay(self, ms):
        self.api.request("PUT", "testbed/delay", {"delay_ms": ms})

    def service(self, name):
        return next(each for each in self.api.get("status")["services"] if each["name"] == name)

    def address(self, function):
        return next(
            each["address"] for each in self.api.get("status")["functions"] if each["name"] == function
        )

    def events(self, kind):
        return [each for each in self.api.get("events", limit=10_000)["events"] if each["kind"] == kind]

    def server(self, address):
        return next(each for each in self.cloud.servers().values() if address in each.addresses.values())

    def in_server(self, address, *argv):
        command = self.cloud.command(self.server(address).name, argv)
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout

    def user_packets(self, gateway):
        """How many the gateway has taken out of tunnels or put into them."""
        (line,) = [
            each for each in self.in_server(gateway, "cat", "/proc/net/dev").splitlines() if " ue:" in each
        ]
        return int(line.split()[2]) + int(line.split()[10])

    def await_traffic(self, gateway, what="a transfer runs"):
        """More packets than a broken connection has in its queues and retransmissions."""
        before = self.user_packets(gateway)
        eventually(lambda: self.user_packets(gateway) > before + 1000, what=what)

    def in_ue(self, imsi, *argv):
        return subprocess.run(self.ues.command(imsi, list(argv)), capture_output=True, text=True).stdout

    def ping(self, imsi, target):
        """The shortest of a few round trips in ms, which a busy machine changes least."""
        output = self.in_ue(imsi, "ping", "-c8", "-i0.03", "-W2", target)
        return min(map(float, re.findall(r"time=([0-9.]+)", output)), default=None)


def frames(stream):
    """The mean brightness of the band under the test picture, for each frame of an MPEG-TS stream."""
    command = [
        "ffmpeg",
        "-loglevel",
        "fatal",
        "-f",
        "mpegts",
        "-i",
        "pipe:0",
        "-vf",
        "crop=480:60:0:210,scale=48:6",
    ]
    command += ["-fps_mode", "passthrough", "-pix_fmt", "gray", "-f", "rawvideo", "pipe:1"]
    pixels = subprocess.run(command, input=stream, capture_output=True).stdout
    return [statistics.mean(pixels[start : start + 288]) for start in range(0, len(pixels), 288)]
