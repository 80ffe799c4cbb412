"""The `ue` command, which runs in the eNB's instance."""

import argparse
import json
import os
import re
import select
import subprocess
import sys
from pathlib import Path
from typing import Any

from local_testbed.namespaces import enter_namespace
from local_testbed.standins import control, video

DIRECTIONS = {"up": ["up"], "down": ["down"], "both": ["up", "down"]}
GRACE_SECONDS = 20


def run(folder: Path, argv: list[str]) -> Any:
    words, command = (argv[: argv.index("--")], argv[argv.index("--") + 1 :]) if "--" in argv else (argv, [])
    parser = argparse.ArgumentParser(prog="ue")
    parser.add_argument("action", choices=["attach", "detach", "list", "exec", "speed", "watch"])
    parser.add_argument("imsi", nargs="?", default="")
    parser.add_argument("--apn")
    parser.add_argument("--seconds", type=int, default=3)
    parser.add_argument("--direction", choices=DIRECTIONS, default="both")
    parser.add_argument("--rate", type=int, default=0, help="bit/s; as fast as it goes if left out")
    parser.add_argument("--server", help="the address of a data network other than the eNB's own")
    options = parser.parse_args(words)
    apn = options.apn.lower() if options.apn else None
    if apn and not re.fullmatch(r"(?=.{1,100}$)[a-z0-9_-]{1,63}(\.[a-z0-9_-]{1,63})*", apn):
        raise ValueError(f"{options.apn!r} is not an APN")
    if options.action == "list":
        return control.ask_local(folder, "list")
    if options.action in ("attach", "detach"):
        return control.ask_local(folder, options.action, imsi=options.imsi, apn=apn)
    place = control.ask_local(folder, "enter", imsi=options.imsi, apn=apn)
    place["server"] = options.server or place["server"]
    enter_namespace(os.open(place["namespace"], os.O_RDONLY))
    if options.action == "exec":
        os.execvp(command[0], command)
    if options.action == "watch":
        video.watch(place["address"], place["server"], options.seconds, sys.stdout.buffer)
        sys.exit()
    return {
        f"{way}_bps": _goodput(place, way, options.seconds, options.rate)
        for way in DIRECTIONS[options.direction]
    }


def _goodput(place: dict[str, str], direction: str, seconds: int, rate: int) -> int:
    """What the receiver got."""
    port = control.ask("data network", place["server"], control.DATA_NETWORK_PORT, "iperf3", seconds=seconds)
    command = ["iperf3", "--json", "-i0", "-c", place["server"], "-p", str(port), "-B", place["address"]]
    command += ["-t", str(seconds), "--connect-timeout", "5000", *(["-R"] if direction == "down" else [])]
    if rate:
        command += ["-b", str(rate), "-l", "16K"]
    if "cubic" in Path("/proc/sys/net/ipv4/tcp_available_congestion_control").read_text().split():
        command += ["-C", "cubic"]  # BBR, some kernels' default, probes below the limit.
    report = json.loads(_output(command, int(place["enb_pid"]), seconds + GRACE_SECONDS))
    if "error" in report:
        raise control.Refusal(f"iperf3: {report['error']}")
    return round(float(report["end"]["sum_received"]["bits_per_second"]))


def _output(command: list[str], enb_pid: int, patience: float) -> bytes:
    """The command ends with this process, and with the eNB: the UE's namespace would outlive both."""
    enb = os.pidfd_open(enb_pid)
    with subprocess.Popen(["setpriv", "--pdeathsig=KILL", *command], stdout=subprocess.PIPE) as iperf:
        assert iperf.stdout is not None
        if iperf.stdout.fileno() not in select.select([iperf.stdout.fileno(), enb], [], [], patience)[0]:
            iperf.kill()
            raise control.Refusal("iperf3 did not finish: packets have stopped flowing")
        return iperf.stdout.read()
