"""The time column of a trace or a load profile."""

import re
from datetime import UTC, datetime

from core_planner.columns import Columns
from core_planner.values import Floats, seconds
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
    return columns.numbers(columns.layout[0], 0, 1e11, moment)
