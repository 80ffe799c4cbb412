"""Both detectors on the same sFlow samples, as a 40 Mb/s replica steps from 60% to full load.

Two UEs hold 60%. A step is a third UE's download, and begins with the first sample of its tunnel. The steps
are spread evenly over the thesis detector's 10 s cycle.
"""

import threading
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from statistics import mean, median

from benchmarks.harness import Verdicts, network
from local_testbed.testbed import Testbed
from slice_control.loop import BUSY_TICK
from slice_control.monitoring import thesis
from slice_control.monitoring.collector import Collector
from slice_control.monitoring.gtpu import tunnel_packet
from slice_control.monitoring.meter import Meter
from slice_control.monitoring.readings import Target, flag_of
from slice_control.monitoring.sflow import Datagram
from slice_control.provisioning.state import Rules
from slicewright.errors import Failure
from slicewright.settings.loop import MonitorSettings
from slicewright.ues import open_ues

CONTRACT = "{default: video, contracts: {video: {planes: {video1: {uprate: 10 Mbps, downrate: 20 Mbps}}}}}"
STEADY_UES, STEPPING_UE = ("001010000000001", "001010000000002"), "001010000000003"
STEADY_GOODPUT = round(12e6 * 1348 / 1400)  # iperf3 paces TCP payload; the load counts IP packets.
STEP_SECONDS, CYCLE_SECONDS = 23, 40


class Watch:
    def __init__(self, target: Target) -> None:
        self.target = target
        self.detectors = {"built-in": Meter(), "thesis": thesis.ThesisMeter()}
        self.log: dict[str, list[tuple[float, float, bool]]] = defaultdict(list)
        self.downlink: dict[int, list[float]] = defaultdict(list)
        """When each tunnel's full-size packets were sampled."""
        for detector in self.detectors.values():
            detector.watch({"video1": target})

    def take(self, datagram: Datagram, now: float) -> None:
        for detector in self.detectors.values():
            detector.take(datagram, now)
        for packet in filter(None, (tunnel_packet(sample.header) for sample in datagram.flows)):
            if packet.source == self.target.address and packet.user_bytes > 1000:
                self.downlink[packet.teid].append(now)

    def run(self, stopping: threading.Event) -> None:
        while not stopping.wait(BUSY_TICK):
            for name, detector in self.detectors.items():
                if reading := detector.readings(now := time.monotonic()).get("video1"):
                    self.log[name].append(
                        (now, reading.down, flag_of(reading, Rules.threshold) == "saturated")
                    )


def run(verdicts: Verdicts, steps: int, calm_seconds: int) -> None:
    with ThreadPoolExecutor() as pool, network(CONTRACT, "monitor: {source: none}") as (home, _):
        ues, stopping = open_ues(home), threading.Event()
        (address,) = {ues.attach(imsi)["spgwu"] for imsi in (*STEADY_UES, STEPPING_UE)}
        watch = Watch(Target(address, address, 20_000_000, 40_000_000))
        collector = Collector(("127.0.0.1", 0), ["127.0.0.1"], [watch.take])
        Testbed(home.testbed).fabric.sample(collector.address, MonitorSettings().sampling)
        threading.Thread(target=watch.run, args=[stopping], daemon=True).start()

        def hold(imsi: str) -> None:
            with suppress(Failure):  # It ends with the testbed.
                ues.speed(imsi, calm_seconds + (steps + 2) * (CYCLE_SECONDS + 10), "down", STEADY_GOODPUT)

        for imsi in STEADY_UES:
            pool.submit(hold, imsi)
        time.sleep(2.5 * thesis.PERIOD)
        calm_from = time.monotonic()
        print(f"Holding 60% load for {calm_seconds} s, then {steps} steps.", flush=True)
        time.sleep(calm_seconds)
        calm_until, steady = time.monotonic(), set(watch.downlink)
        delays = defaultdict(list)
        for step in range(steps):
            time.sleep(max(0, calm_until + step * (CYCLE_SECONDS + thesis.PERIOD / steps) - time.monotonic()))
            asked = time.monotonic()
            ues.speed(STEPPING_UE, STEP_SECONDS, "down")
            (teid,) = watch.downlink.keys() - steady
            began = next(when for when in watch.downlink[teid] if when > asked)
            for name, log in watch.log.items():
                delays[name].append(
                    next((when for when, _, alarm in log if alarm and when > began), float("inf")) - began
                )
        stopping.set()
        collector.close()

    for name, found in delays.items():
        print(f"{name}: detection after {median(found):.2f} s (median; {min(found):.2f} to {max(found):.2f})")
    verdicts.at_least(
        "Times sooner than the thesis", median(delays["thesis"]) / median(delays["built-in"]), 8
    )
    calm = [(load, alarm) for when, load, alarm in watch.log["built-in"] if calm_from < when < calm_until]
    loads = [load for load, _ in calm]
    print(f"{len(calm)} readings in the calm: mean {mean(loads):.1%}, highest {max(loads):.1%}")
    verdicts.at_most("False alarms", sum(alarm for _, alarm in calm), 0)
