import numpy as np
import pytest

from core_planner.network import jackson, qna
from core_planner.simulation import simulate
from tests.support.chains import chain, ciw_responses, mme
from user_files import InputError


def test_the_interval_holds_the_exact_mean_of_mmm_about_95_times_in_100():
    queue = chain({"Q": {"rate": 1, "cores": 3, "arrivals": 1.8}})
    exact = jackson(queue).mean_response_s
    runs = [simulate(queue, 5000, seed) for seed in range(60)]
    assert 52 <= sum(abs(run.mean_response_s - exact) <= run.half_width_s for run in runs) < 60


def test_percentiles_of_mm1_are_exponential():
    run = simulate(chain({"Q": {"rate": 2, "arrivals": 1}}), 100_000)
    assert (run.p95_s, run.p99_s) == pytest.approx((np.log(20), np.log(100)), rel=0.05)


@pytest.mark.parametrize(
    ("workers", "utilization", "jobs"), [(1, 0.5, 30_000), (2, 0.75, 60_000), (5, 0.9, 300_000)]
)
def test_qna_is_within_15_percent_on_the_mme(workers, utilization, jobs):
    case = mme(utilization * workers * 6716 * 0.59, workers)
    assert qna(case).nodes[1].utilization == pytest.approx(utilization)
    assert qna(case).mean_response_s == pytest.approx(simulate(case, jobs).mean_response_s, rel=0.15)


def test_ciw_agrees():
    front = {"rate": 1, "scv": 0.5, "cores": 2, "arrivals": 0.9, "arrival_scv": 2}
    nodes = {"A": front, "B": {"rate": 1.2, "scv": 0.2, "instances": 2}}
    case = chain(nodes, [("A", "B", 1), ("B", "A", 0.1)])
    theirs = ciw_responses(case, 20_000, seed=1)[500:]
    batches = [batch.mean() for batch in np.array_split(theirs, 20)]
    ours = simulate(case, 50_000)
    standard_error = np.hypot(np.std(batches, ddof=1) / np.sqrt(20), ours.half_width_s / 2.09)
    assert abs(ours.mean_response_s - theirs.mean()) < 3 * standard_error
    assert standard_error < 0.02 * theirs.mean()


def test_a_join_waits_for_the_slowest_copy():
    wait = {"rate": 1, "infinite": True}
    nodes = {"S": wait | {"arrivals": 1, "scv": 0}, "A": wait, "B": wait, "C": wait, "D": wait}
    two = chain(nodes, [("S", "C", 1, {"fork": ["A", "B"]})])
    assert simulate(two, 20_000).mean_response_s == pytest.approx(1 + 1.5 + 1, rel=0.02)
    fixed = {name: keys | {"scv": 0} for name, keys in nodes.items()} | {"D": wait | {"rate": 0.25, "scv": 0}}
    nested = chain(
        fixed, [("S", None, 1, {"fork": ["A", "B"], "delay": 0.5}), ("A", None, 1, {"fork": ["C", "D"]})]
    )
    assert simulate(nested, 1000).mean_response_s == pytest.approx(6.5)
    assert qna(nested).mean_response_s == pytest.approx(6.5)


@pytest.mark.parametrize("multiplier", [0.4, 2.5])
def test_multipliers_count_every_copy(multiplier):
    nodes = {"A": {"rate": 2, "arrivals": 1, "multiplier": multiplier}, "B": {"rate": 1, "infinite": True}}
    case = chain(nodes, [("A", "B", 1, {"delay": 1})])
    assert simulate(case, 30_000).mean_response_s == pytest.approx(1 + 2 * multiplier, rel=0.03)
    assert qna(case).mean_response_s == pytest.approx(1 + 2 * multiplier)


def test_a_seed_repeats_and_an_endless_run_is_refused():
    assert (
        simulate(mme(2000, 1), 1000, 7) == simulate(mme(2000, 1), 1000, 7) != simulate(mme(2000, 1), 1000, 8)
    )
    with pytest.raises(InputError, match="visits, above the limit"):
        simulate(chain({"Q": {"rate": 1e9, "arrivals": 1}}, [("Q", "Q", 0.99999)]))
