import math
from itertools import pairwise

import numpy as np
import pytest

from core_planner.workload import laws
from core_planner.workload.generator import generate
from core_planner.workload.self_similarity import estimate, read_trace
from core_planner.workload.signalling import Population, message_rates, procedure_rates, user_rates
from core_planner.workload.traffic import App, Exponential, traffic_model
from user_files import InputError


@pytest.mark.parametrize(
    ("model", "timer"), [("broadband", 10), ("broadband", 60), ("smartphone", 2), ("smartphone", 10)]
)
def test_the_formulas_agree_with_the_generator(model, timer):
    population = Population(traffic_model(model), 10_000, inactivity_timer=timer)
    trace = generate(population)
    assert trace.procedure_rates == pytest.approx(procedure_rates(population), rel=0.05)
    assert trace.packets.mean() == pytest.approx(population.packet_rate, rel=0.05)


@pytest.mark.parametrize("timer", [0, 10, 60])
def test_the_machine_formula_agrees_with_the_generator(timer):
    population = Population(traffic_model("broadband"), 0, 20_000, timer)
    assert generate(population, 600).procedure_rates == pytest.approx(procedure_rates(population), rel=0.05)


def test_a_case_worked_by_hand():
    app = App("ping", 1, lambda rng, count: (np.full(count, 20.0), np.full(count, 3000.0)), Exponential(80))
    population = Population([app], 50, max_speed=math.pi, cell_m=(100, 100))
    expires = math.exp(-10 / 80)
    expected = {
        "SR": expires / 100,
        "S1R": expires / 100,
        "HO": 0.02 * (20 + 80 * (1 - expires)) / 100,
        "TAU": 0.002,
    }
    assert user_rates(population) == pytest.approx(expected)
    assert population.packet_rate == pytest.approx(1)


def test_each_device_alternates_and_hands_over_only_while_connected():
    population = Population(traffic_model("smartphone"), 30, 30)
    trace = generate(population, seed=3)
    assert np.array_equal(trace.packets, generate(population, seed=3).packets)
    for device in range(60):
        story = sorted(
            (t, name)
            for name in ("SR", "S1R", "HO")
            for t in trace.events[name][0][trace.events[name][1] == device]
        )
        for (_, before), (_, after) in pairwise(story):
            assert (before == "S1R") == (after == "SR")


def test_the_fitted_laws_give_the_reference_visit_ratios():
    procedures = laws.fitted_procedures(1e6, 1000)
    visits = [rate / sum(procedures.values()) for rate in message_rates(procedures).values()]
    assert visits == pytest.approx([2.4196, 1.3585, 0.7170], abs=5e-5)


def test_the_laws_are_not_stretched_in_silence():
    edge, beyond = laws.fitted_packets(100_000), laws.fitted_packets(1_000_000)
    assert (beyond.variance_coefficient, beyond.hurst) == (edge.variance_coefficient, edge.hurst)
    assert laws.users_notes(100_000) == laws.density_notes(3000) == []
    assert "1,000,000 users are outside" in laws.users_notes(1_000_000)[0]
    assert "50 users a km² are outside" in laws.density_notes(50)[0]


def fractional_noise(hurst, count, seed):
    """Exact, by embedding the covariance in a circulant matrix."""
    lags = np.r_[0 : count + 1, count - 1 : 0 : -1]
    covariance = ((lags + 1) ** (2 * hurst) - 2 * lags ** (2 * hurst) + abs(lags - 1) ** (2 * hurst)) / 2
    noise = np.random.default_rng(seed).normal(size=2 * count)
    return np.fft.ifft(np.sqrt(np.fft.fft(covariance).real) * np.fft.fft(noise)).real[:count]


@pytest.mark.parametrize("hurst", [0.5, 0.7, 0.9])
def test_the_estimate_recovers_known_traffic(hurst):
    spread = math.sqrt(1e6 * 40) * 0.1**hurst
    found = [estimate(1e5 + spread * fractional_noise(hurst, 2**15, seed), 0.1).fbm for seed in range(15)]
    assert np.mean([fbm.hurst for fbm in found]) == pytest.approx(hurst, abs=0.015)
    assert np.mean([fbm.packet_rate for fbm in found]) == pytest.approx(1e6, rel=0.01)
    # Under long memory one trace says little of the variance.
    assert np.median([fbm.variance_coefficient for fbm in found]) == pytest.approx(40, rel=0.2)


def test_a_trace_may_be_counts_with_idle_rows_left_out_or_single_packets():
    text = "Time;Packets\n0,5;7\n1,0;1,200\n2,0;3\n2,5;4\n3,0;9\n"
    packets, interval = read_trace(text, "t")
    assert (packets.tolist(), interval) == ([7, 1200, 0, 3, 4, 9], 0.5)
    assert read_trace(text, "t", 1)[0].tolist() == [1207, 3, 13]
    stamps = np.random.default_rng(1).exponential(0.01, 20_000).cumsum()
    poisson = estimate(*read_trace("time\n" + "\n".join(map(str, stamps)), "t")).fbm
    assert (poisson.packet_rate, poisson.variance_coefficient, poisson.hurst) == pytest.approx(
        (100, 1, 0.5), rel=0.1
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,packets\n0,1\n1,x\n", "t:3: packets: 'x' is not a number"),
        ("time,packets\n0,1\n1,2\n", "at least 256 intervals"),
        ("time,packets\n" + "".join(f"{i},5\n" for i in range(300)), "does not vary"),
        ("time,packets\n0,1\n1,1\n2,1\n2.5,1\n3,1\n4,1\n5,1\n", "not evenly"),
        ("a,b\n1,2\n", "need a header"),
    ],
)
def test_a_faulty_trace_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        estimate(*read_trace(text, "t"))


def test_too_long_a_trace_is_refused_at_once():
    with pytest.raises(InputError, match="10,000,000 devices for 3600 s pass the limit"):
        generate(Population(traffic_model("broadband"), 10_000_000))
