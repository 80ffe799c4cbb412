"""Lengths of time as people write them."""

import re

from user_files.problems import shown

MAX_MS = 86_400_000
_UNITS = {
    "us": 0.001,
    "µs": 0.001,
    "μs": 0.001,
    "ms": 1,
    "s": 1000,
    "sec": 1000,
    "min": 60_000,
    "h": 3_600_000,
}


def parse_ms(text: str) -> float:
    """Milliseconds, from text such as `30 ms` or `1,5 s`. Raises ValueError."""
    found = re.fullmatch(r"\s*([0-9]{1,9}(?:[.,][0-9]{1,9})?)\s*(\S*)\s*", text)
    if found and not found[2]:
        raise ValueError(f"{shown(text)} has no unit; write {found[1]} ms or {found[1]} s")
    if not found or found[2].lower() not in _UNITS:
        raise ValueError(f"{shown(text)} must be a number and one of us, ms, s, min and h, such as 30 ms")
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", found[1]):
        raise ValueError(f"in {shown(text)}, is the comma a decimal mark? Leave it out, or write a point")
    return checked_ms(float(found[1].replace(",", ".")) * _UNITS[found[2].lower()])


def checked_ms(value: float) -> float:
    if not 0 <= value <= MAX_MS:
        raise ValueError(f"{value:g} ms must be from 0 to 24 h")
    return round(float(value), 3)


def format_ms(value: float) -> str:
    return (
        f"{value / 1000:.0f} s"
        if value and value % 1000 == 0
        else f"{value:.3f}".rstrip("0").rstrip(".") + " ms"
    )
