"""Both detectors on a virtual clock, with packets sampled at random."""

import random

import pytest

from slice_control.monitoring.meter import Meter
from slice_control.monitoring.readings import Target, flag_of
from slice_control.monitoring.sflow import CounterSample, Datagram, FlowSample
from slice_control.monitoring.thesis import ThesisMeter
from tests.support.sflow import gtp_frame

GATEWAY, ENB = "10.0.9.2", "10.0.5.2"
SAMPLING = 8


def watching(meter, capacity):
    meter.watch({"a": Target(GATEWAY, "port", capacity // 2, capacity)})
    return meter


def play(meter, bps, start, end, frames=None, agents=("one",)):
    """Yield the time and the reading, ten times a second."""
    rng, clock = random.Random(start), start
    samples = [FlowSample(SAMPLING, 1450, frame) for frame in frames or [gtp_frame(GATEWAY, ENB)]]
    for tick in range(start * 10 + 1, end * 10 + 1):
        while clock < tick / 10:
            clock += rng.expovariate(bps / 11_200 / SAMPLING)
            for agent in agents:
                meter.take(Datagram(agent, 0, [rng.choice(samples)]), clock)
        yield tick / 10, meter.readings(tick / 10).get("a")


@pytest.mark.parametrize("capacity", [4_000_000, 40_000_000, 200_000_000])
def test_a_slow_plane_is_judged_as_soundly_as_a_fast_one(capacity):
    meter = watching(Meter(), capacity)
    calm = [reading for time, reading in play(meter, 0.6 * capacity, 0, 120) if time > 10]
    assert {flag_of(reading, 0.8) for reading in calm} == {"normal"}
    assert sum(reading.down for reading in calm) / len(calm) == pytest.approx(0.6, abs=0.03)
    alarm = next(
        time for time, reading in play(meter, capacity, 120, 140) if flag_of(reading, 0.8) == "saturated"
    )
    assert alarm - 120 < calm[-1].window_s


def test_the_uplink_has_its_own_capacity_and_two_agents_do_not_add_up():
    meter = watching(Meter(), 40_000_000)
    *_, (_, reading) = play(meter, 10_000_000, 0, 5, [gtp_frame(ENB, GATEWAY)], agents=("one", "two"))
    assert (reading.up, reading.down) == (pytest.approx(0.5, abs=0.1), 0)


def poll(meter, time, packets):
    meter.take(Datagram("one", 0, counters=[CounterSample(1, "port", 1450 * packets, packets, 0, 0)]), time)


def test_no_samples_is_unknown_and_still_counters_are_unused():
    meter = watching(Meter(), 4_000_000)
    assert flag_of(meter.readings(0).get("a"), 0.8) == "unknown"
    for second in range(5):
        poll(meter, second, 100)
    assert flag_of(meter.readings(5)["a"], 0.8) == "unused"
    assert meter.readings(20) == {}


def test_counters_judge_a_slow_plane_before_its_window_is_full_and_may_start_over():
    meter = watching(Meter(), 4_000_000)
    for second, _ in enumerate(list(play(meter, 4_000_000, 0, 4))[::10]):
        poll(meter, second, 357 * second)
    assert meter.readings(4)["a"].down == pytest.approx(1, abs=0.01)
    poll(meter, 4, 0)
    assert 0 < meter.readings(4)["a"].down < 1


def test_the_thesis_counts_a_flow_from_its_second_reading():
    meter = watching(ThesisMeter(), 40_000_000)
    old, new = gtp_frame(GATEWAY, ENB, port=1), gtp_frame(GATEWAY, ENB, port=2)
    *_, (_, reading) = play(meter, 20_000_000, 0, 25, [old])
    assert reading.down == pytest.approx(0.5, abs=0.08)
    alarm = next(time for time, reading in play(meter, 40_000_000, 25, 60, [old, new]) if reading.down >= 0.8)
    assert alarm == pytest.approx(40, abs=0.5)


def test_the_thesis_calls_a_replica_unused_after_a_minute():
    meter = watching(ThesisMeter(), 40_000_000)
    elsewhere = [gtp_frame("10.0.9.9", ENB)]
    flags = {time: flag_of(reading, 0.8) for time, reading in play(meter, 1_000_000, 0, 65, elsewhere)}
    assert (flags[5], flags[55], flags[65]) == ("unknown", "normal", "unused")
