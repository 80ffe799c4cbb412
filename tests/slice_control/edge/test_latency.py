import random
from dataclasses import replace

import pytest

from slice_control.edge.latency import Budget, LatencyRules, Replica, Since, decide, run_timers

RULES = LatencyRules()
TICK = 0.25


def play(delays, breakout="", rules=RULES, room=True, **facts):
    """The steps and their times, for a budget of 30 ms and the core's round trip at each tick."""
    budget = Budget(1, "ar1", "ar", 30, (Replica(7, "ar1", "core", None, **facts),), breakout)
    since, steps = Since(), []
    for tick, delay in enumerate(delays):
        now, sites, (replica,) = tick * TICK, {"core": delay, "edge": 1.0}, budget.replicas
        budget = replace(budget, replicas=(replace(replica, round_trip_ms=sites[replica.site]),))
        since = run_timers([budget], sites, since, now, rules)
        for step in decide([budget], sites, lambda *_: room, since, now, rules):
            steps.append((now, step))
            if step.site:
                home = "core" if step.site == "edge" else ""
                budget = replace(budget, replicas=(replace(replica, site=step.site, home=home),))
            elif step.action != "over-budget":
                budget = replace(budget, broken_out=step.action == "break-out")
    return steps


def actions(steps):
    return [(now, step.action) for now, step in steps]


@pytest.mark.parametrize(
    ("breakout", "there", "back"), [("", "relocate", "return"), ("over-budget", "break-out", "rejoin")]
)
def test_it_acts_after_a_second_and_undoes_it_after_a_minute_of_calm(breakout, there, back):
    assert actions(play([100] * 40 + [5] * 400, breakout)) == [(1, there), (70, back)]


@pytest.mark.parametrize("breakout", ["", "over-budget"])
@pytest.mark.parametrize("seed", range(10))
def test_a_round_trip_that_hovers_at_the_budget_causes_one_step(seed, breakout):
    rng = random.Random(seed)
    assert len(play([rng.gauss(30, 4) for _ in range(4000)], breakout)) == 1


def test_spikes_and_silence_move_nothing():
    assert not play([5, 200, 200, 200, 5, None, None, None, None, None, None] * 50)


def test_a_contract_that_always_breaks_out_keeps_its_gateway():
    assert not play([100] * 40, "always")


@pytest.mark.parametrize(
    ("circumstances", "cause"),
    [
        ({"room": False}, "no site can meet it: edge has no room for ar1, or its hosts are hidden"),
        ({"rules": LatencyRules(site=None)}, "no site can meet it: there is no edge site"),
        ({"rules": LatencyRules(site="core")}, "no site can meet it: ar1 is at the edge already"),
        ({"pinned": True}, "the operator keeps ar1 at core"),
        (
            {"bound_for": "edge", "refusal": "No valid host"},
            "the cloud has not moved ar1 to edge: No valid host",
        ),
    ],
)
def test_it_says_why_the_budget_stays_broken(circumstances, cause):
    assert {(step.action, step.reason) for _, step in play([100] * 10, **circumstances)} == {
        ("over-budget", cause)
    }


def test_a_move_under_way_is_left_alone():
    assert not play([100] * 10, bound_for="edge")


def test_round_trips_from_before_a_move_do_not_count_against_the_new_site():
    far = Budget(1, "ar1", "ar", 30, (Replica(7, "ar1", "core", 100),))
    moved = replace(far, replicas=(Replica(7, "ar1", "edge", 100, home="core"),))
    since = run_timers([moved], {}, run_timers([far], {}, Since(), 0, RULES), 2, RULES)
    assert not list(decide([moved], {}, lambda *_: True, since, 2, RULES))


def test_a_breakout_outlasts_the_loss_of_every_replica():
    budget = Budget(1, "ar1", "ar", 30, (), "over-budget", broken_out=True)
    assert not list(decide([budget], {}, lambda *_: True, Since(), 0, RULES))


def test_a_refused_move_is_called_off_once_the_budget_holds():
    (now, step), *_ = play([5] * 300, bound_for="edge", refusal="No valid host")
    assert (now, step.action, step.site) == (60, "return", "core")
