"""From the start of a saturating load to the first selection of the twin, with the whole product running.

The clock starts before the second UE's iperf3 is launched, so the figure includes that launch.
"""

import time
from concurrent.futures import ThreadPoolExecutor
from statistics import median

from benchmarks.closed_loop.detection import CONTRACT
from benchmarks.harness import Verdicts, network
from nssf_vnf.client import NssfClient
from slicewright import lifecycle
from slicewright.ues import open_ues

FIRST, SECOND, NEWCOMER = (f"00101000000000{number}" for number in (1, 2, 3))


def run(verdicts: Verdicts, rounds: int) -> None:
    delays = []
    with network(CONTRACT, "scaling: {scale_in_after: 1}") as (home, client), ThreadPoolExecutor() as pool:
        ues = open_ues(home)
        (original,) = {ues.attach(imsi)["spgwu"] for imsi in (FIRST, SECOND)}
        with NssfClient(client.get("status")["endpoints"]["grpc"]) as nssf:
            for _ in range(rounds):
                loads = [pool.submit(ues.speed, FIRST, 9, "down")]
                time.sleep(2)
                started = time.monotonic()
                loads.append(pool.submit(ues.speed, SECOND, 7, "down"))
                while nssf.select(NEWCOMER, dry_run=True).spgwu == original:
                    assert time.monotonic() - started < 30, "no twin came"
                    time.sleep(0.02)
                delays.append(time.monotonic() - started)
                for load in loads:
                    load.result()
                while len(lifecycle.await_settled(client)["services"][0]["replicas"]) > 1:
                    assert time.monotonic() - started < 60, "the twin did not go"
                    time.sleep(0.2)
    print(f"Saturation to selection of the twin: {min(delays):.2f} to {max(delays):.2f} s")
    verdicts.at_most("Median, s", median(delays), 5)
