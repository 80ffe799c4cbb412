import numpy as np
import pytest

from core_planner.profiles import Profile, read_profile, typical_day
from core_planner.provisioning import Rules, replay
from tests.support.chains import chain
from user_files import InputError

# Each core is an M/M/1 queue, so within 0.1 s it serves 90 a second, and it saturates at 100.
QUEUE = chain({"Q": {"rate": 100, "arrivals": 1}})
DAILY_STEP = "time,load\n00:00,50\n08:04:50,50\n08:05,400\n19:59:50,400\n20:00,50\n23:59:50,50\n"


def outcomes(profile, **rules):
    return {
        each.outcome.policy: each.outcome for each in replay(QUEUE, 0.1, profile, Rules(**rules), max_cores=1)
    }


def test_a_daily_step_catches_out_only_the_reactive_policy():
    found = outcomes(read_profile(DAILY_STEP, "p", noise=0))
    assert found["peak"].core_hours == 5 * 24
    # Five cores from 08:00 until 20:00, and one otherwise.
    assert found["ideal"].core_hours == pytest.approx(12 * 5 + 12)
    assert found["ideal"].saving == pytest.approx(0.4)
    assert [found[policy].over_budget_s for policy in ("peak", "predictive", "ideal")] == [0, 0, 0]
    # It is short for a step and the boot delay, and then works off the backlog at 100 a second.
    assert found["reactive"].over_budget_s == pytest.approx(130 + 130 * 300 / 100, abs=10)
    jobs = 400 * 42_900 + 50 * 43_500
    assert found["reactive"].refused == pytest.approx(130 * (400 - 90) / jobs, rel=0.001)


@pytest.mark.parametrize("boot_delay", [0, 30, 300])
def test_an_unforeseen_surge_is_met_after_the_boot_delay(boot_delay):
    profile = Profile(np.full(8640, 50.0), np.full(720, 50.0)).with_surge(1900, 1800, 1.9)
    found = outcomes(profile, boot_delay=boot_delay)
    assert (found["predictive"].over_budget_s, found["predictive"].alarms) == (boot_delay + 10, 1)
    assert found["ideal"].over_budget_s == 0


def test_a_typical_day_is_cheaper_than_its_peak():
    profile = typical_day(800)
    found = outcomes(profile)
    assert profile.replayed.max() == pytest.approx(800)
    assert found["ideal"].core_hours < found["predictive"].core_hours < found["peak"].core_hours
    assert found["ideal"].over_budget_s == 0


def test_times_may_be_hours_clock_times_or_dates():
    by_hour = read_profile("hour,load\n" + "".join(f"{h},{h + 1}\n" for h in range(24)), "p")
    by_clock = read_profile(
        "Time,Load\n" + "".join(f"{h % 12 or 12}:00 {'AP'[h // 12]}M,{h + 1}\n" for h in range(24)), "p"
    )
    assert len(by_hour.replayed) == 8640
    assert np.array_equal(by_hour.replayed, by_clock.replayed)
    days = read_profile("timestamp,rate\n2026-01-03 06:00,9\n2026-01-01T06:00Z,1\n", "p")
    assert (days.past[0], days.replayed[0], days.start) == (1, 5, 6 * 3600)


@pytest.mark.parametrize(
    ("column", "times", "start", "hours"),
    [
        ("time", "22:00 23:00 00:00 01:00", 22, 4),
        ("hour", "23 0 1", 23, 3),
        ("time", "06:00 18:00 00:00 12:00", 0, 24),
        ("time", "09:00 10:00 08:00", 8, 3),
        ("hour", "0h 1h 2h", 0, 3),
    ],
)
def test_where_a_profile_starts_and_ends(column, times, start, hours):
    profile = read_profile(f"{column},load\n" + "".join(f"{time},1\n" for time in times.split()), "p")
    assert (profile.start, len(profile.replayed)) == (start * 3600, hours * 360)


def test_a_surge_outside_the_profile_is_refused():
    with pytest.raises(InputError, match="outside the profile, which runs for 2 h from 08:00"):
        read_profile("time,load\n08:00,1\n09:00,1\n", "p").with_surge(15 * 3600, 1200, 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,load\n1:00,1\n1:00,2\n", "p:3: this time is already"),
        ("time,load\nnoon,1\n", "p:2: time: 'noon' is not a time"),
        ("time,load\n0,1\n1e9,1\n", "to 32 days"),
        ("time,load\n0,0\n3600,0\n", "no load"),
        ("time;load\n0;6.000\n3600;900\n", "'6.000' is ambiguous"),
        ("when,load\n0,1\n", "such as time,load"),
    ],
)
def test_a_faulty_profile_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read_profile(text, "p")
