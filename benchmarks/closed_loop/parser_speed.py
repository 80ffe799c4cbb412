"""Flow samples a second on one core, from the datagram's bytes into the replicas' windows."""

import time

from benchmarks.harness import Verdicts
from slice_control.monitoring.collector import Collector
from slice_control.monitoring.meter import Meter
from slice_control.monitoring.readings import Target
from tests.support.sflow import datagram, flow_sample, gtp_frame, item

REPLICAS, ROUNDS, SAMPLES_IN_A_DATAGRAM = 100, 300, 6


def run(verdicts: Verdicts) -> None:
    addresses = [f"10.0.9.{2 + index}" for index in range(REPLICAS)]
    switch_record = item(1001, bytes(16))  # Open vSwitch adds one to each sample.
    datagrams = [
        datagram(
            *[flow_sample(gtp_frame(address, "10.0.5.2"), extra=[switch_record])] * SAMPLES_IN_A_DATAGRAM
        )
        for address in addresses
    ]
    meter = Meter()
    meter.watch({address: Target(address, address, 20_000_000, 40_000_000) for address in addresses})
    collector = Collector(("127.0.0.1", 0), ["127.0.0.1"], [meter.take])
    started = time.process_time()
    for data in datagrams * ROUNDS:
        collector.take(data, "127.0.0.1", time.monotonic())
    seconds = time.process_time() - started
    collector.close()
    assert len(meter.readings(time.monotonic())) == REPLICAS
    verdicts.at_least("sFlow samples per CPU-second", collector.counts["flow_samples"] / seconds, 20_000)
