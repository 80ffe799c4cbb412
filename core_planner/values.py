"""Numbers and durations as people type them."""

import math
import re
import unicodedata
from typing import Annotated, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from user_files.problems import refusal as refusal
from user_files.problems import shown

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]

_UNITS = {"ns": 1e-9, "us": 1e-6, "µs": 1e-6, "μs": 1e-6, "ms": 1e-3, "s": 1.0, "min": 60.0, "h": 3600.0}
_WITH_UNIT = re.compile(rf"(.*?)\s?({'|'.join(_UNITS)})")
_EITHER_COMMA = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([,\s'])\d{3}(\1\d{3})*(\.\d+)?")


def number(value: Any) -> float:
    """Also takes `1/3`, `41%`, `0,5` and `1 000`. `1,500` could be either of two numbers, and is refused."""
    text = unicodedata.normalize("NFKC", str(value)).strip().replace("\N{MINUS SIGN}", "-")
    if value is None or not text or len(text) > 50:
        raise ValueError(f"{shown(value)} is not a number" if value else "a number is missing")
    if _EITHER_COMMA.fullmatch(text):
        raise ValueError(
            f"{shown(text)} is ambiguous; write {text.replace(',', '')} or {text.replace(',', '.')}"
        )
    text = re.sub(r"[,\s']", "", text) if _GROUPED.fullmatch(text) else text.replace(",", ".")
    above, slash, below = text.removesuffix("%").partition("/")
    try:
        result = float(above) / (float(below) if slash else 1) / (100 if text.endswith("%") else 1)
    except (ValueError, ZeroDivisionError):
        result = math.nan
    if not math.isfinite(result):
        raise ValueError(f"{shown(value)} is not a number")
    return result


def seconds(value: Any) -> float:
    """A number of seconds, or one with a unit from `ns` to `h`."""
    if match := _WITH_UNIT.fullmatch(str(value).strip()[:60]):
        return number(match[1]) * _UNITS[match[2]]
    return number(value)


def duration_text(duration: float) -> str:
    unit = "µs" if 0 < abs(duration) < 1e-3 else "ms" if 0 < abs(duration) < 1 else "s"
    return f"{duration / _UNITS[unit]:,.5g} {unit}"


Amount = Annotated[float, Field(ge=0, le=1e15), BeforeValidator(number)]
Positive = Annotated[float, Field(ge=1e-12, le=1e15), BeforeValidator(number)]
Variability = Annotated[float, Field(ge=0, le=1000), BeforeValidator(number)]
Seconds = Annotated[float, Field(ge=0, le=1e9), BeforeValidator(seconds)]


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, str_strip_whitespace=True)
