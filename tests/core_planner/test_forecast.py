import math
import random
import subprocess
import sys

import pytest

from core_planner.forecast import Forecast, forecast_peak, instances_for

DAY = 86400


def wave(time):
    return 100 - 80 * math.cos(2 * math.pi * time / DAY)


def history(until, load=wave):
    return [(time, load(time)) for time in range(0, until + 1, 60)]


def test_too_little_or_stale_history_gives_no_forecast():
    assert forecast_peak([], 0, 600) is None
    assert forecast_peak(history(60), 60, 600) is None
    assert forecast_peak(history(DAY), DAY + 7200, 600) is None


def test_the_first_day_continues_the_trend():
    forecast = forecast_peak(history(3600, lambda time: time / 10), 3600, 600)
    assert (forecast.peak, forecast.periods) == (pytest.approx(420), 0)
    assert forecast_peak(history(3600, lambda time: 400 - time / 10), 3600, 600).peak == pytest.approx(40)


def test_a_daily_step_is_foreseen_from_an_idle_night():
    now = 2 * DAY + 8 * 3600 - 300
    past = history(now, lambda time: 500 if time % DAY >= 8 * 3600 else 0)
    assert forecast_peak(past, now, 600).peak == pytest.approx(500)


def test_earlier_days_are_scaled_to_today():
    now = 3 * DAY + 6 * 3600
    past = history(now, lambda time: wave(time) * (1.5 if time > 3 * DAY else 1))
    assert forecast_peak(past, now, 3600).peak == pytest.approx(1.5 * wave(now + 3600))


def test_one_odd_day_gaps_disorder_and_later_samples_do_not_mislead():
    now = 5 * DAY + 6 * 3600
    past = history(now + DAY, lambda time: 9000 if time in (now - DAY + 120, now + 120) else wave(time))
    past = [sample for sample in past if not DAY < sample[0] < 2 * DAY]
    forecast = forecast_peak(past[::-1], now, 600)
    assert (forecast.peak, forecast.periods) == (pytest.approx(wave(now + 600)), 4)


def test_the_bound_is_passed_about_as_often_as_the_risk_says():
    rng = random.Random(1)
    samples = history(8 * DAY, lambda time: wave(time) * rng.gauss(1, 0.05))
    passed = [
        max(load for _, load in samples[i : i + 11]) > forecast_peak(samples[:i], i * 60, 600).bound(0.1)
        for i in range(7 * 1440, 8 * 1440 - 10, 7)
    ]
    assert 0.005 < sum(passed) / len(passed) < 0.13


def test_instances_cover_the_peak_and_its_error():
    assert instances_for(Forecast(240, 0), 100, 0.8) == 3
    assert instances_for(Forecast(240, 10), 100, 0.8) == 4
    assert instances_for(Forecast(0, 0), 100, 0.8) == 1
    with pytest.raises(ValueError, match="capacity"):
        instances_for(Forecast(1, 0), 0, 0.8)


def test_only_the_standard_library_is_imported():
    check = "import sys, core_planner.forecast; sys.exit(bool({'numpy', 'pydantic'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0
