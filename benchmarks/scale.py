"""The orchestrator with 10, 100 and 1,000 planes, on an IN-MEMORY CLOUD whose servers boot at once.

The store, the engine, the control loop, the API, Ansible and the NSSF are the real ones.

    python -m benchmarks.scale
    python -m benchmarks.scale --soak 30
"""

import argparse
import json
import socket
import statistics
import sys
import tempfile
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks.harness import Verdicts, cpu_seconds, resident_mb
from slicewright.client import Client
from slicewright.lifecycle import await_settled
from tests.support.fleet import fleet
from tests.support.sflow import counter_sample, datagram
from tests.support.system import free_port

PLANES_IN_A_CONTRACT = 5
EDITS = 5
IDLE_SECONDS = 20
SOAK_PLANES = 20
SWELL_SECONDS = 40  # Each plane is overloaded for a third of this, and then quiet.
CAPACITY_BYTES = 2_500_000  # A second, of a replica's downlink.


@dataclass
class Figures:
    converge: float
    edit: float
    peak_mb: float
    idle_percent: float


def contracts(planes: int, first_uprate: int = 5) -> str:
    document: dict[str, Any] = {}
    for number in range(planes):
        contract = document.setdefault(f"service{number // PLANES_IN_A_CONTRACT}", {"planes": {}})
        uprate = 5 if number else first_uprate
        contract["planes"][f"plane{number}"] = {"uprate": f"{uprate} Mbps", "downrate": "10 Mbps"}
    return json.dumps({"contracts": document})


def seconds_to_enact(api: Client, text: str) -> float:
    """As `apply --wait` takes them."""
    started = time.monotonic()
    api.request("POST", "apply", text)
    await_settled(api)
    return time.monotonic() - started


def measure(planes: int) -> Figures:
    with tempfile.TemporaryDirectory() as folder, fleet(Path(folder), f"sqlite:///{folder}/models.db") as rig:
        member = rig.add(monitor={"port": free_port()})
        api, pid = member.api, member.process.pid
        await_settled(api)
        converge = seconds_to_enact(api, contracts(planes))
        assert sum(name.startswith("spgwu") for name in rig.cloud.running) == planes
        edits = [seconds_to_enact(api, contracts(PLANES_IN_A_CONTRACT, 6 + each)) for each in range(EDITS)]
        time.sleep(3)  # The last Ansible run is still ending.
        before = cpu_seconds(pid)
        time.sleep(IDLE_SECONDS)
        idle = 100 * (cpu_seconds(pid) - before) / IDLE_SECONDS
        peak_kb = int(Path(f"/proc/{pid}/status").read_text().partition("VmHWM:")[2].split()[0])
    figures = Figures(converge, statistics.median(edits), peak_kb * 1024 / 1e6, idle)
    print(
        f"{planes:>6,} {converge:>11.2f} {figures.edit:>11.2f} {figures.peak_mb:>8.0f} {idle:>7.1f}",
        flush=True,
    )
    return figures


def scale(verdicts: Verdicts) -> None:
    print("planes  converge s  one edit s  peak MB  idle %")
    ten, hundred, thousand = map(measure, (10, 100, 1000))
    verdicts.at_most("time to converge, 1,000 planes over 100", thousand.converge / hundred.converge, 12)
    verdicts.at_most("one edit, 1,000 planes over 10", thousand.edit / ten.edit, 2)
    verdicts.at_most("peak memory at 1,000 planes, MB", thousand.peak_mb, 500)
    verdicts.at_most("idle at 1,000 planes, % of a core", thousand.idle_percent, 5)


def soak(minutes: int, verdicts: Verdicts) -> None:
    """Made-up sFlow counters swell and ebb, so that the provisioner adds and removes replicas throughout."""
    with (
        tempfile.TemporaryDirectory() as folder,
        fleet(Path(folder), f"sqlite:///{folder}/models.db") as rig,
        socket.socket(type=socket.SOCK_DGRAM) as switch,
    ):
        port = free_port()
        member = rig.add(monitor={"port": port}, scaling={"scale_in_after": 5})
        api, pid = member.api, member.process.pid
        seconds_to_enact(api, contracts(SOAK_PLANES))
        octets: Counter[str] = Counter()
        memory, descriptors, last_event, events = [], [], 0, Counter[str]()
        print("minute      MB  descriptors  replicas added  removed")
        for second in range(60 * minutes):
            time.sleep(1 - time.monotonic() % 1)
            replicas = [each for service in api.get("status")["services"] for each in service["replicas"]]
            twins = Counter(each["plane"] for each in replicas)
            for each in filter(lambda each: each["address"], replicas):
                swelling = second % SWELL_SECONDS < SWELL_SECONDS / 3
                octets[each["address"]] += int(
                    CAPACITY_BYTES * (1.2 if swelling else 0.1) / twins[each["plane"]]
                )
                sample = counter_sample(each["address"], sent=(octets[each["address"]], 0))
                switch.sendto(datagram(sample), ("127.0.0.1", port))
            memory.append(resident_mb(pid))
            descriptors.append(len(list(Path(f"/proc/{pid}/fd").iterdir())))
            if second % 60 == 59:
                for event in rig.store.events(after=last_event, limit=10_000):
                    events[event.kind if event.actor == "provisioner" else ""] += 1
                    last_event = event.id
                figures = statistics.median(memory[-60:]), statistics.median(descriptors[-60:])
                print(f"{second // 60 + 1:>6} {figures[0]:>7.1f} {figures[1]:>12.0f}", end=" ")
                print(f"{events['create']:>15} {events['delete']:>8}", flush=True)

    def growth(series: list[Any]) -> float:
        """From the second third of the run to the last. The first is for warming up."""
        third = len(series) // 3
        return float(statistics.median(series[-third:]) - statistics.median(series[third:-third]))

    verdicts.at_least("replicas added and removed again", events["delete"], minutes)
    verdicts.at_most("growth of memory, MB", growth(memory), 3)
    verdicts.at_most("growth of file descriptors", growth(descriptors), 2)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--soak", type=int, metavar="MINUTES", help="watch memory and descriptors instead")
    minutes, verdicts = parser.parse_args().soak, Verdicts()
    if minutes is not None and minutes < 1:
        parser.error("--soak takes at least 1 minute")
    print("On an in-memory cloud, with SQLite.")
    soak(minutes, verdicts) if minutes else scale(verdicts)
    sys.exit(verdicts.missed)


if __name__ == "__main__":
    main()
