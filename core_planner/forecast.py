"""The peak load of the near future, from a load's own past. Standard library only: the live loop uses it."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from operator import itemgetter
from statistics import NormalDist, fmean, linear_regression, median

Samples = Sequence[tuple[float, float]]

_MIN_RECENT_SAMPLES = 3
_MAX_PERIODS = 8
_WINDOWS_PER_PERIOD = 48  # "Recent" is half an hour of a day.
_MAD_TO_SIGMA = 1.4826
# A level far below the peak that followed it is mostly noise, and a ratio to it would be wild.
_LOWEST_LEVEL_OF_PEAK = 0.25
# One or two earlier periods show little of how periods differ, so this much of the peak is assumed.
_ASSUMED_SPREAD = 0.05
_time = itemgetter(0)


@dataclass(frozen=True)
class Forecast:
    peak: float
    standard_error: float
    periods: int = 0
    """How many earlier periods it rests on; 0 if it continues the recent trend."""

    def bound(self, risk: float = 0.05) -> float:
        """The load that is exceeded with probability `risk`."""
        if not 0 < risk < 1:
            raise ValueError(f"risk must be between 0 and 1, not {risk}")
        return max(0.0, self.peak - NormalDist().inv_cdf(risk) * self.standard_error)


def forecast_peak(history: Samples, now: float, horizon: float, period: float = 86400) -> Forecast | None:
    """The highest load expected in [now, now + horizon], or None if there are too few recent samples.

    `history` is (time, load) in any order, and may have gaps. Each earlier period gives the peak that
    followed the same moment, scaled by the present level over the level then. Their median is the
    forecast, so that one odd day does not repeat. With no such period the recent trend is continued.
    """
    if not (horizon >= 0 and period > 0):
        raise ValueError(f"horizon must be at least 0 and period above 0, not {horizon} and {period}")
    samples = sorted(history, key=_time)
    window = max(horizon, period / _WINDOWS_PER_PERIOD)
    recent = _between(samples, now - window, now)
    if len(recent) < _MIN_RECENT_SAMPLES or recent[0][0] == recent[-1][0]:
        return None
    # Earlier periods were sampled at other moments, so each stretch is widened by half a step.
    slack = median(b[0] - a[0] for a, b in pairwise(recent)) / 2
    level = fmean(load for _, load in recent)
    peaks = []
    for periods_ago in range(1, _MAX_PERIODS + 1):
        shift = periods_ago * period
        before = _between(samples, recent[0][0] - shift - slack, recent[-1][0] - shift + slack)
        after = _between(samples, now - shift - slack, min(now, now - shift + horizon + slack))
        if 2 * len(before) >= len(recent) and after and after[-1][0] - after[0][0] >= horizon / 2 - 2 * slack:
            peak, level_then = max(load for _, load in after), fmean(load for _, load in before)
            damping = max(0.0, _LOWEST_LEVEL_OF_PEAK * peak - level_then)
            peaks.append(peak * (level + damping) / (level_then + damping) if peak > 0 else level)
    if not peaks:
        return _from_trend(recent, now, horizon)
    expected = median(peaks)
    spread = _MAD_TO_SIGMA * median(abs(peak - expected) for peak in peaks)
    if len(peaks) < 3:
        spread = max(spread, _ASSUMED_SPREAD * expected)
    return Forecast(expected, max(spread, _noise(recent)) * math.sqrt(1 + 1 / len(peaks)), len(peaks))


def instances_for(forecast: Forecast, capacity: float, max_utilization: float, risk: float = 0.05) -> int:
    """The fewest instances, at least one, whose chance of passing `max_utilization` is at most `risk`."""
    if not (capacity > 0 and max_utilization > 0):
        raise ValueError(
            f"capacity and max_utilization must be above 0, not {capacity} and {max_utilization}"
        )
    return max(1, math.ceil(round(forecast.bound(risk) / (capacity * max_utilization), 9)))


def _between(samples: Samples, start: float, end: float) -> Samples:
    found = samples[bisect_left(samples, start, key=_time) : bisect_right(samples, end, key=_time)]
    return [sample for sample in found if math.isfinite(sample[1])]


def _noise(samples: Samples) -> float:
    """Second differences cancel a trend, and their median ignores a step."""
    bends = [abs(a[1] - 2 * b[1] + c[1]) for a, b, c in zip(samples, samples[1:], samples[2:], strict=False)]
    return _MAD_TO_SIGMA * median(bends) / math.sqrt(6)


def _from_trend(recent: Samples, now: float, horizon: float) -> Forecast:
    times, loads = [time - now for time, _ in recent], [load for _, load in recent]
    slope, at_now = linear_regression(times, loads)
    # A line is trusted no further ahead than it reaches back.
    ahead = min(horizon, times[-1] - times[0]) if slope > 0 else 0.0
    squares = sum((load - at_now - slope * time) ** 2 for time, load in zip(times, loads, strict=True))
    middle = fmean(times)
    leverage = 1 / len(times) + (ahead - middle) ** 2 / sum((time - middle) ** 2 for time in times)
    return Forecast(max(0.0, at_now + slope * ahead), math.sqrt(squares / (len(times) - 2) * (1 + leverage)))
