from types import SimpleNamespace

from slice_control.loop import Observation
from slice_control.recent_load import LoadPoint, RecentLoad

START = 1_800_000_000


def seen(time, *loads):
    replicas = [SimpleNamespace(load=load, spare=False) for load in loads]
    return Observation(
        time, [SimpleNamespace(id=1, replicas=[*replicas, SimpleNamespace(load=0, spare=True)])]
    )


def test_a_step_holds_the_mean_and_the_peak_of_the_working_replicas():
    recent = RecentLoad()
    recent.observe(seen(START, 1.0, 0.0))
    recent.observe(seen(START + 1, 0.2, 0.0))
    assert recent.series(1, 60, START + 2).points == [
        LoadPoint(START, 0.5, 1, 2),
        LoadPoint(START + 1, 0.1, 0.2, 2),
    ]
    assert recent.series(1, 3600, START + 2).points == [LoadPoint(START, 0.3, 1, 2)]


def test_old_readings_do_not_come_round_again_after_a_pause():
    recent = RecentLoad()
    for time in START, START + 905:
        recent.observe(seen(time, 0.5))
    assert [point.time for point in recent.series(1, 900, START + 905).points] == [START + 905]


def test_a_deleted_plane_is_forgotten():
    recent = RecentLoad()
    recent.observe(seen(START, 0.5))
    recent.observe(Observation(START + 1))
    assert recent.series(1, 60, START + 1).points == []
