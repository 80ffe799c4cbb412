"""From `slicewright apply` to the first selection of a new plane, beside its floor; then the idle cost.

The floor is one bare Ansible run of one task (ping, on localhost) plus one bare gateway start. Rounds
alternate between the two, and the figures are medians.
"""

import argparse
import os
import subprocess
import sys
import sysconfig
import tempfile
import time
from pathlib import Path
from statistics import median

import ansible_runner

from benchmarks.harness import EXAMPLES, Verdicts, cpu_seconds, network, resident_mb
from local_testbed.testbed import Testbed
from nssf_vnf.client import NssfClient
from slicewright import lifecycle
from slicewright.home import Home
from synchronizers.backends import ServerSpec
from synchronizers.slice_table import Rates

THESIS = (EXAMPLES / "thesis.yaml").read_text()
NEW_PLANE = THESIS.replace(
    "      web1:", "      new: {uprate: 3 Mbps, downrate: 6 Mbps, number: 7}\n      web1:"
)
IMSI_OF_NEW_PLANE = "208930100001127"


def bare_ansible_run() -> float:
    play = {"hosts": "localhost", "connection": "local", "gather_facts": False, "tasks": [{"ping": None}]}
    with tempfile.TemporaryDirectory() as folder:
        started = time.perf_counter()
        run = ansible_runner.run(
            private_data_dir=folder,
            playbook=[play],
            envvars={"PATH": f"{sysconfig.get_path('scripts')}:{os.defpath}", "ANSIBLE_PIPELINING": "1"},
            quiet=True,
        )
        seconds = time.perf_counter() - started
    assert run.status == "successful"
    return seconds


def bare_gateway_start(home: Home) -> float:
    cloud = Testbed(home.testbed).cloud
    rates = Rates(3_000_000, 6_000_000, 6_000_000, 12_000_000)._asdict()
    started = time.perf_counter()
    cloud.ensure_server(ServerSpec("bare", "bare", "spgwu", ("spgwu", "sgi"), rates, "any", "m1.medium"))
    seconds = time.perf_counter() - started
    cloud.delete_server("bare")
    return seconds


def apply_to_selection(home: Home, nssf: NssfClient, file: Path) -> float:
    started = time.perf_counter()
    command = [sys.executable, "-m", "slicewright", "apply", str(file)]
    subprocess.run(
        command, env=os.environ | {"SLICEWRIGHT_HOME": str(home.path)}, check=True, capture_output=True
    )
    while nssf.select(IMSI_OF_NEW_PLANE, dry_run=True).plane != "new":
        assert time.perf_counter() - started < 60, "the new plane was never selected"
        time.sleep(0.01)
    return time.perf_counter() - started


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument("--idle-seconds", type=float, default=30)
    options = parser.parse_args()
    verdicts, rounds = Verdicts(), []
    with network(THESIS) as (home, client), NssfClient(client.get("status")["endpoints"]["grpc"]) as nssf:
        file = home.path / "new.yaml"
        file.write_text(NEW_PLANE)
        for _ in range(options.rounds):
            rounds.append(
                (bare_ansible_run(), bare_gateway_start(home), apply_to_selection(home, nssf, file))
            )
            client.request("POST", "apply", THESIS)
            lifecycle.await_settled(client)
            time.sleep(1)  # The last Ansible process outlives its result.
        ansible, gateway, ours = map(median, zip(*rounds, strict=True))
        print(f"Ansible run {ansible:.2f} s, gateway start {gateway:.2f} s, apply to selection {ours:.2f} s")
        verdicts.at_most("Times the floor", ours / (ansible + gateway), 1.5)

        pid = home.pid()
        assert pid is not None
        before = cpu_seconds(pid)
        time.sleep(options.idle_seconds)
        verdicts.at_most("Idle, % of a core", 100 * (cpu_seconds(pid) - before) / options.idle_seconds, 2)
        verdicts.at_most("Idle, resident MB", resident_mb(pid), 200)
    return verdicts.missed


if __name__ == "__main__":
    sys.exit(main())
