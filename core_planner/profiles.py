"""A load profile to replay, and the days before it that a predictor learns from."""

from dataclasses import dataclass, replace

import numpy as np

from core_planner.clock import DAY, past_midnight, times_in
from core_planner.columns import read_columns
from core_planner.values import Floats, refusal
from user_files.problems import InputError
from user_files.tables import MissingHeader

STEP = 10.0
MAX_DAYS = 32
_STEPS_A_DAY = int(DAY / STEP)
_PAST_DAYS = 4
_NOISE_STEP = 300.0
# A made-up weekday, by the hour: a quiet night, a steep morning and an evening peak.
_HOURLY = [50, 34, 23, 17, 15, 17, 28, 50, 70, 78, 82, 86, 90, 87, 83, 82, 84, 88, 90, 93, 97, 100, 92, 72]


@dataclass(frozen=True)
class Profile:
    """Arrivals a second, every STEP seconds. `start` is the replay's time of day."""

    past: Floats
    replayed: Floats
    start: float = 0.0
    past_is_made_up: bool = True

    def scaled_to(self, peak: float) -> "Profile":
        scale = peak / self.replayed.max()
        return replace(self, past=self.past * scale, replayed=self.replayed * scale)

    def with_surge(self, at: float, length: float, factor: float) -> "Profile":
        """A surge at a time of day, which no earlier day had."""
        surging = (self.start + np.arange(len(self.replayed)) * STEP - at) % DAY < length
        if not surging.any():
            hour, minute = divmod(int(self.start // 60), 60)
            span = f"{len(self.replayed) * STEP / 3600:.4g} h from {hour:02}:{minute:02}"
            raise refusal(
                f"the surge falls outside the profile, which runs for {span} in steps of {STEP:g} s"
            )
        return replace(self, replayed=np.where(surging, factor, 1) * self.replayed)


def typical_day(peak: float, noise: float = 0.03, seed: int = 1) -> Profile:
    day = np.interp(np.arange(_STEPS_A_DAY) * STEP, np.arange(24) * 3600, _HOURLY, period=DAY)
    days = _varied(day, _PAST_DAYS + 1, noise, seed)
    return Profile(days[:-_STEPS_A_DAY], days[-_STEPS_A_DAY:]).scaled_to(peak)


def read_profile(text: str, name: str, noise: float = 0.03, seed: int = 1) -> Profile:
    """Of two days or more, the first is the past. A shorter profile's past is its own first day, varied."""
    layouts = [
        [time, load]
        for time in ("time", "time_s", "timestamp", "hour")
        for load in ("load", "arrivals", "rate")
    ]
    try:
        columns = read_columns(text, name, layouts)
    except MissingHeader:
        raise refusal("the rows need a header above them, such as time,load", name) from None
    times, load = past_midnight(columns, times_in(columns)), columns.layout[1]
    loads = columns.numbers(load, 0, 1e15, columns.guarded(load))
    order = np.argsort(times, kind="stable")
    times, loads = times[order], loads[order]
    if (repeated := np.diff(times) == 0).any():
        raise InputError([columns.fault(order[repeated.argmax() + 1], "this time is already in the profile")])
    if len(times) < 2:
        raise refusal("a profile needs at least two rows", name)
    span = times[-1] - times[0]
    if span % DAY:  # The last row lasts as long as the others, but starts no new day.
        span = min(span + np.median(np.diff(times)), np.ceil(span / DAY) * DAY)
    if not 600 <= span <= MAX_DAYS * DAY:
        raise refusal(
            f"the profile covers {span:,.0f} s; it must cover from 10 minutes to {MAX_DAYS} days", name
        )
    steps = np.interp(times[0] + np.arange(0, span, STEP), times, loads)
    if span >= 2 * DAY:
        past, steps = steps[:_STEPS_A_DAY], steps[_STEPS_A_DAY:]
    else:
        first = steps[:_STEPS_A_DAY]
        past = _varied(
            np.r_[first, np.linspace(first[-1], first[0], _STEPS_A_DAY - len(first))], _PAST_DAYS, noise, seed
        )
    if not steps.any():
        raise refusal("there is no load to replay", name)
    return Profile(past, steps, times[0] % DAY, span < 2 * DAY)


def _varied(day: Floats, days: int, noise: float, seed: int) -> Floats:
    """Days differ in level by `noise`, and wander by as much again from one five minutes to the next."""
    rng = np.random.default_rng(seed)
    times, loads = np.arange(days * _STEPS_A_DAY) * STEP, np.tile(day, days)
    for step in (DAY, _NOISE_STEP):
        knots = np.arange(0, days * DAY + step, step)
        loads = loads * np.interp(times, knots, rng.lognormal(0, noise, len(knots)))
    return loads
