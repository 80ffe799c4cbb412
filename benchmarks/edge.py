"""The latency experiment of Gramaglia et al. (2018), and how soon a broken budget is mended."""

import argparse
import json
import re
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.harness import Verdicts, network
from local_testbed.testbed import Testbed
from slicewright.client import Client
from slicewright.home import Home
from slicewright.ues import open_ues

DELAY_MS, BUDGET_MS = 100, 30
PINGS, INTERVAL = 400, 0.02
ONE, TWO = "001010000000001", "001010000000002"
PLANE = {"uprate": "10 Mbps", "downrate": "20 Mbps", "scaling": "fixed"}
BUDGETED = {**PLANE, "latency": f"{BUDGET_MS} ms"}
LOCAL = {"destinations": ["10.0.10.0/24"]}
CONTRACTS = {
    "plain": {"planes": {"plain1": PLANE}},
    "local": {"breakout": LOCAL, "planes": {"local1": PLANE}},
    "relocation": {"planes": {"relocation1": BUDGETED}},
    "breakout": {"breakout": {**LOCAL, "when": "over-budget"}, "planes": {"breakout1": BUDGETED}},
}


class Lab:
    def __init__(self, home: Home, client: Client) -> None:
        self.client, self.ues, self.cloud = client, open_ues(home), Testbed(home.testbed).cloud
        self.servers = {each["name"]: each["address"] for each in client.get("status")["functions"]}

    def delay(self, ms: float) -> None:
        self.client.request("PUT", "testbed/delay", {"delay_ms": ms})

    def ping(self, target: str, count: int = PINGS) -> list[tuple[float, float]]:
        """When each answer came, and its round trip in ms."""
        command = self.ues.command(ONE, ["ping", "-D", f"-c{count}", f"-i{INTERVAL}", "-W1", target])
        output = subprocess.run(command, capture_output=True, text=True).stdout
        return [(float(at), float(ms)) for at, ms in re.findall(r"\[([0-9.]+)\].*time=([0-9.]+)", output)]

    def user_packets(self, gateway: str) -> int:
        name = next(name for name, each in self.cloud.servers().items() if gateway in each.addresses.values())
        table = subprocess.check_output(self.cloud.command(name, ["cat", "/proc/net/dev"]), text=True)
        counts = next(line.split() for line in table.splitlines() if " ue:" in line)
        return int(counts[2]) + int(counts[10])


def experiment(lab: Lab, verdicts: Verdicts) -> dict[str, dict[str, list[float]]]:
    """As in the paper, the server stands first beside the gateway, and then beside the breakout."""
    lab.delay(DELAY_MS)
    results: dict[str, dict[str, list[float]]] = {"UE to server": {}, "UE to UE": {}}
    for apn, server in (("plain", "sgi"), ("local", "sgi-edge")):
        gateway, peer = lab.ues.attach(ONE, apn)["spgwu"], lab.ues.attach(TWO, apn)["address"]
        before = lab.user_packets(gateway)
        for path, target in zip(results, (lab.servers[server], peer), strict=True):
            results[path][apn] = [ms for _, ms in lab.ping(target)]
        seen = lab.user_packets(gateway) - before
        lab.ues.detach_all()
        print(f"{apn}: the gateway handled {seen} packets")
    verdicts.at_most("Broken-out packets that the gateway saw", seen, 0)
    for (path, samples), target in zip(results.items(), (95, 190), strict=True):
        plain, local = median(samples["plain"]), median(samples["local"])
        print(f"{path}: median {plain:.1f} ms through the gateway, {local:.1f} ms with breakout")
        verdicts.at_least(f"{path}, ms saved", plain - local, target)
    return results


def recovery(lab: Lab, apn: str, rounds: int, verdicts: Verdicts) -> None:
    times, lost = [], 0
    for _ in range(rounds):
        lab.delay(0)
        _until(lambda: _is_at_rest(lab.client.get("status")))
        time.sleep(4)  # Status tells the decision, which Ansible has yet to carry to the breakout.
        lab.ues.attach(ONE, apn)
        with ThreadPoolExecutor() as pool:
            transfer = pool.submit(lab.ues.speed, ONE, 9, "down", 2_000_000)
            pings = pool.submit(lab.ping, lab.servers["sgi-edge"])
            time.sleep(1.5)
            raised = time.time()
            lab.delay(DELAY_MS)
            answers, goodput = pings.result(), transfer.result()["down_bps"]
        late = [at for at, ms in answers if ms > DELAY_MS * 0.9]
        times.append(max(late) - raised if answers[-1][1] < BUDGET_MS else float("inf"))
        lost += PINGS - len(answers)
        print(
            f"{apn}: back under budget after {times[-1]:.2f} s; TCP went on, at {goodput / 1e6:.2f} of 2 Mb/s"
        )
        lab.ues.detach_all()
    print(f"{apn}: {lost} of {rounds * PINGS} pings lost")
    verdicts.at_most(f"Seconds until the budget holds again by {apn}, at worst", max(times), 5)


def _is_at_rest(status: dict[str, Any]) -> bool:
    planes = (plane for service in status["services"] for plane in service["planes"])
    replicas = (replica for service in status["services"] for replica in service["replicas"])
    broken_out = any(plane["broken_out"] and plane["latency_ms"] for plane in planes)
    return not broken_out and all(replica["site"] == "core" for replica in replicas)


def _until(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + 60
    while not condition():
        if time.monotonic() > deadline:
            sys.exit("the network did not come to rest")
        time.sleep(0.2)


def draw(results: dict[str, dict[str, list[float]]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7.5, 3.2), layout="constrained")
    for axes, (title, samples) in zip(figure.subplots(1, 2, sharey=True), results.items(), strict=True):
        axes.boxplot(
            samples.values(), tick_labels=["Through the gateway", "Local breakout"], widths=0.4, sym="."
        )
        for place, values in enumerate(samples.values(), 1):
            axes.annotate(f"{median(values):.1f} ms", (place + 0.23, median(values)), va="center")
        axes.set(title=title, xlim=(0.5, 2.7))
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(axis="y", alpha=0.3)
    figure.axes[0].set_ylabel("Round trip, ms")
    figure.savefig(path, dpi=110)


def main() -> bool:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--plot", type=Path, default=Path("latency.png"))
    arguments.add_argument("--rounds", type=int, default=3)
    options = arguments.parse_args()
    verdicts = Verdicts()
    file = {
        "contracts": {name: {"apn": name, **contract} for name, contract in CONTRACTS.items()},
        "subscribers": [{"imsi": "00101*", "service": list(CONTRACTS)}],
    }
    with network(json.dumps(file), "edge: {return_after: 2}") as (home, client):
        lab = Lab(home, client)
        draw(experiment(lab, verdicts), options.plot)
        print(f"Drawn in {options.plot}")
        for apn in ("relocation", "breakout"):
            recovery(lab, apn, options.rounds, verdicts)
    return verdicts.missed


if __name__ == "__main__":
    sys.exit(main())
