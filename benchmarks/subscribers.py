"""How long an import takes to reach the NSSF: `python -m benchmarks.subscribers`.

Each figure is the wall time of `slicewright subscribers import --wait` on a network with no entries, up to
the NSSF's answer for the file's last row. No two rows are consecutive, so none collapse into a range.
"""

import argparse
import os
import random
import statistics
import subprocess
import sys
import time

from benchmarks.harness import EXAMPLES, Verdicts, network
from slicewright import lifecycle
from slicewright.client import Client
from slicewright.home import Home

PROFILES = [("video", "video1"), ("video", "video2"), ("web", "web1"), ("web", "web2"), ("web", "web3")]


def seconds_to_import(home: Home, client: Client, rows: int) -> float:
    rng = random.Random(rows)
    lines = [
        f"00101{2 * n:010d},{','.join(rng.choice(PROFILES))}" for n in rng.sample(range(10**9), rows - 1)
    ]
    last = "001019999999999"  # Only its entry can send it to the plane `stress`.
    file = home.path / "subscribers.csv"
    file.write_text("\n".join(["imsi,service,plane", *lines, f"{last},stresstest,stress"]))
    client.request("POST", "subscribers", "imsi,service\n", replace=True)
    lifecycle.await_settled(client)

    def slicewright(*arguments: str) -> str:
        environment = os.environ | {"SLICEWRIGHT_HOME": str(home.path)}
        command = [sys.executable, "-m", "slicewright", *arguments]
        return subprocess.run(command, env=environment, check=True, capture_output=True, text=True).stdout

    started = time.perf_counter()
    slicewright("subscribers", "import", str(file), "--wait")
    answer = slicewright("select", last, "--json")
    seconds = time.perf_counter() - started
    slicewright("release", last)
    if '"stresstest"' not in answer or client.get("subscribers/count")["entries"] != rows:
        raise SystemExit(f"the {rows:,} rows did not all arrive: {answer}")
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3, help="of each size; the median counts")
    parser.add_argument("--million", action="store_true", help="also import 1,000,000 rows")
    options = parser.parse_args()
    verdicts = Verdicts()
    took: dict[int, float] = {}
    with network((EXAMPLES / "thesis.yaml").read_text()) as (home, client):
        for rows in (10_000, 100_000, 1_000_000)[: 2 + options.million]:
            took[rows] = statistics.median(seconds_to_import(home, client, rows) for _ in range(options.runs))
            print(f"{rows:,} rows: {took[rows]:.2f} s", flush=True)
            if rows // 10 in took:
                verdicts.at_most(f"times the cost of {rows // 10:,}", took[rows] / took[rows // 10], 12)
    verdicts.at_most("seconds for 100,000 rows to reach the NSSF", took[100_000], 10)
    sys.exit(verdicts.missed)


if __name__ == "__main__":
    main()
