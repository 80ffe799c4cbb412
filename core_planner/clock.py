"""The time column of a trace or a load profile."""

import re
from contextlib import suppress
from datetime import UTC, datetime

import numpy as np

from core_planner.columns import Columns
from core_planner.values import Floats, number, seconds
from user_files.problems import shown

DAY = 86400.0

_CLOCK = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?\s?([ap]m)?", re.IGNORECASE)


def moment(text: str) -> float:
    """Seconds, from a number, a time of day or an ISO 8601 date and time."""
    if match := _CLOCK.fullmatch(text):
        hours = int(match[1]) % 12 + 12 * (match[4].lower() == "pm") if match[4] else int(match[1])
        return hours * 3600 + int(match[2]) * 60 + float(match[3] or 0)
    try:
        if text[4:5] != "-" or not text[:4].isdigit():
            return seconds(text)
        stamp = datetime.fromisoformat(text)
        return stamp.replace(tzinfo=stamp.tzinfo or UTC).timestamp()
    except ValueError:
        raise ValueError(f"{shown(text)} is not a time; write seconds, 13:30 or 2026-01-31 13:30") from None


def times_in(columns: Columns) -> Floats:
    column = columns.layout[0]
    return columns.numbers(column, 0, 1e11, _hour if column == "hour" else moment)


def past_midnight(columns: Columns, times: Floats) -> Floats:
    """Times of day that ascend but for one step over midnight run on into the next day."""
    column, steps = columns.layout[0], np.diff(times)
    of_day = times.max() <= DAY and (column == "hour" or all(map(_CLOCK.fullmatch, columns.cells[column])))
    if of_day and (steps < 0).sum() == 1 and steps.min() < -DAY / 2 and times[-1] <= times[0]:
        return times + DAY * (np.arange(len(times)) > steps.argmin())
    return times


def _hour(text: str) -> float:
    with suppress(ValueError):
        return number(text) * 3600
    return moment(text)
