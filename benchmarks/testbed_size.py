"""The local testbed with 20 SPGW-Us and 50 UEs, all of which move packets at once.

python -m benchmarks.testbed_size
"""

import json
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks.harness import Verdicts, network
from local_testbed.processes import FOLDER_VARIABLE
from slicewright.ues import Ues, open_ues

SERVICES, PLANES_EACH, UES = 4, 5, 50
PINGS, PINGS_A_SECOND, PAYLOAD = 100, 5, 1200
ATTACHING_AT_ONCE = 10


def contract_file(planes: list[tuple[str, str]], subscribers: dict[str, tuple[str, str]]) -> str:
    rates = {"uprate": "1 Mbps", "downrate": "1 Mbps", "capacity": "10 Mbps"}
    contracts = {
        service: {"planes": {plane: rates for owner, plane in planes if owner == service}}
        for service, _ in planes
    }
    entries = [{"imsi": imsi, "service": s, "plane": plane} for imsi, (s, plane) in subscribers.items()]
    return json.dumps({"contracts": contracts, "subscribers": entries})


def ping_all(ues: Ues, imsis: list[str], target: str) -> list[int]:
    """How many answers each UE got."""
    argv = ["ping", "-nq", f"-c{PINGS}", f"-i{1 / PINGS_A_SECOND}", f"-s{PAYLOAD}", target]
    commands = [ues.command(imsi, argv) for imsi in imsis]
    pings = [subprocess.Popen(command, stdout=subprocess.PIPE, text=True) for command in commands]
    found = [re.search(r"(\d+) received", ping.communicate()[0]) for ping in pings]
    return [int(each[1]) if each else 0 for each in found]


def memory_mb(testbed: Path) -> float:
    """Of all its processes, with shared pages counted once."""
    mark, kilobytes = f"{FOLDER_VARIABLE}={testbed.resolve()}".encode(), 0
    for process in Path("/proc").glob("[0-9]*"):
        try:
            if mark in (process / "environ").read_bytes().split(b"\0"):
                kilobytes += int((process / "smaps_rollup").read_text().partition("\nPss:")[2].split()[0])
        except (OSError, IndexError):
            continue
    return kilobytes / 1000


def main() -> int:
    planes = [(f"service{s}", f"plane{s}-{p}") for s in range(SERVICES) for p in range(PLANES_EACH)]
    subscribers = {f"00101{number:010}": planes[number % len(planes)] for number in range(UES)}
    verdicts, started = Verdicts(), time.monotonic()
    with network(contract_file(planes, subscribers)) as (home, client):
        print(f"seconds from nothing to {len(planes)} planes in force: {time.monotonic() - started:.1f}")
        ues, started = open_ues(home), time.monotonic()
        with ThreadPoolExecutor(ATTACHING_AT_ONCE) as pool:
            sessions = list(pool.map(ues.attach, subscribers))
        print(f"seconds to attach {UES} UEs: {time.monotonic() - started:.1f}")
        functions = client.get("status")["functions"]
        target = next(each["address"] for each in functions if each["kind"] == "DataNetworkTenant")
        answers = ping_all(ues, list(subscribers), target)
        served = [
            session
            for session, count in zip(sessions, answers, strict=True)
            if count == PINGS and (session["service"], session["plane"]) == subscribers[session["imsi"]]
        ]
        print(f"pings of {PAYLOAD} bytes answered: {sum(answers):,} of {UES * PINGS:,}")
        print(f"MB of memory for the testbed: {memory_mb(home.testbed):,.0f}")
        verdicts.at_least("UEs on their own plane that lost no packet", len(served), UES)
        verdicts.at_least("SPGW-Us that carried them", len({each["spgwu"] for each in served}), len(planes))
    return int(verdicts.missed)


if __name__ == "__main__":
    sys.exit(main())
