"""The kinds of value in a contract file, each read from the text that was typed."""

import re
import unicodedata
from typing import Annotated, Any
from urllib.parse import urlsplit

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, PlainValidator

from nssf_vnf.identifiers import Plmn, Snssai
from nssf_vnf.table import Subscriber
from slice_control.durations import checked_ms, parse_ms
from slice_control.rates import MAX_BPS, parse_rate
from slice_control.subscriber_rules import canonical_pattern
from user_files.problems import shown

MAX_NAME_LENGTH = 63


class Keys(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


def check_name(text: str) -> str:
    """The name of a contract or plane, with its accents composed. Raises ValueError."""
    name = unicodedata.normalize("NFC", text)
    if not 1 <= len(name) <= MAX_NAME_LENGTH:
        raise ValueError(f"the name {shown(name)} must have 1 to {MAX_NAME_LENGTH} characters")
    if name.isalnum():
        return name
    for char in name:
        # Marks are the vowels of many scripts.
        if not (char.isalnum() or char in "-_. " or unicodedata.category(char) in ("Mn", "Mc")):
            allowed = "letters, digits, '-', '_', '.' and spaces"
            raise ValueError(f"the name {shown(name)} has {shown(char)}; use only {allowed}")
    if name != name.strip():
        raise ValueError(f"the name {shown(name)} starts or ends with a space")
    if not name.strip("."):  # In a URL or a path, these mean another place.
        raise ValueError(f"the name {shown(name)} needs more than dots")
    return name


def whole_number(value: Any) -> Any:
    """Digits as an int; anything else is left for the field to refuse."""
    digits = isinstance(value, str) and re.fullmatch(r"\s*([0-9]{1,18})(\.0)?\s*", value)
    return int(digits[1]) if digits else value


def listed(value: Any) -> Any:
    """A list of one may be written without brackets."""
    return () if value is None else [value] if isinstance(value, str | dict) else value


def distinct(values: tuple[Any, ...]) -> tuple[Any, ...]:
    return tuple(dict.fromkeys(values))


def lower_case(value: Any) -> Any:
    return value.lower() if isinstance(value, str) else value


def milliseconds_as_numbers(keys: Any) -> Any:
    """A key that ends in `_ms` has its unit already."""
    if not isinstance(keys, dict):
        return keys
    return {
        key: float(value) if key.endswith("_ms") and re.fullmatch(r"[0-9]+(\.[0-9]+)?", str(value)) else value
        for key, value in keys.items()
    }


def _duration(value: Any) -> float:
    if isinstance(value, str):
        return parse_ms(value)
    if type(value) is not float:
        raise ValueError("write a number and a unit, such as 30 ms")
    return checked_ms(value)


def _rate(value: Any) -> int:
    if isinstance(value, str):
        return parse_rate(value)
    if type(value) is not int:
        raise ValueError("write a number and a unit, such as 20 Mbps")
    if not 1 <= value <= MAX_BPS:
        raise ValueError(f"{value} must be from 1 to {MAX_BPS} bits per second")
    return value


def _apn(text: str) -> str:
    """The network identifier of TS 23.003, 9.1. Operators also use `_`."""
    if len(text) > 100 or not re.fullmatch(r"[A-Za-z0-9_-]{1,63}(\.[A-Za-z0-9_-]{1,63})*", text):
        raise ValueError(
            f"APN {shown(text)} must be up to 100 ASCII letters, digits, - and dots, such as video.example"
        )
    return text


def _url(text: str) -> str:
    try:
        parts = urlsplit(text)
        sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        sound = False
    if not sound or " " in text or not text.isprintable():
        raise ValueError("must be an http or https URL, such as http://nrf.example:8000")
    if "@" in parts.netloc:
        raise ValueError("must hold no user name or password, as every AMF is told this URL")
    return text


def _tac(text: str) -> str:
    tac = text.strip().lower()
    if re.fullmatch(r"0x[0-9a-f]{1,6}", tac):
        return tac[2:].zfill(4 if len(tac) == 6 else 6)
    if not re.fullmatch(r"[0-9a-f]{4}|[0-9a-f]{6}", tac):
        raise ValueError(f'TAC {shown(text)} must be six hex digits (four in LTE), such as "00001a"')
    return tac


Name = Annotated[str, AfterValidator(check_name)]
Number = Annotated[int, Field(ge=0, le=2**31 - 1)]
Description = Annotated[str, Field(max_length=1024)]
Rate = Annotated[int, PlainValidator(_rate, json_schema_input_type=str | int)]
Duration = Annotated[float, PlainValidator(_duration, json_schema_input_type=str | float)]
Apn = Annotated[str, AfterValidator(_apn)]
Url = Annotated[str, Field(max_length=1024), AfterValidator(_url)]
Tacs = Annotated[
    tuple[Annotated[str, AfterValidator(_tac)], ...], BeforeValidator(listed), AfterValidator(distinct)
]


def _sd(text: str) -> str:
    Snssai.parse(0, text)  # Here, so that a fault gets the line of `sd`.
    return text


class _SnssaiKeys(Keys):
    sst: int = Field(ge=0, le=255)
    sd: Annotated[str, AfterValidator(_sd)] | None = None


def _snssai(value: Any) -> Snssai:
    if isinstance(value, Snssai):
        return value
    if isinstance(value, str):
        sst, _, sd = value.partition("-")
        return Snssai.parse(sst, sd)
    keys = _SnssaiKeys.model_validate(value)
    return Snssai.parse(keys.sst, keys.sd)


class _PlmnKeys(Keys):
    mcc: str
    mnc: str


def _plmn(value: Any) -> Plmn:
    if isinstance(value, Plmn):
        return value
    if isinstance(value, str):
        if codes := re.fullmatch(r"([0-9]{3})[-/ ]?([0-9]{2,3})", value.strip()):
            return Plmn(codes[1], codes[2])
        raise ValueError(f'PLMN {shown(value)} must be an MCC and an MNC, such as "001-01"')
    keys = _PlmnKeys.model_validate(value)
    return Plmn(keys.mcc, keys.mnc)


class _SubscriberKeys(Keys):
    imsi: Annotated[str, AfterValidator(canonical_pattern)]
    service: Annotated[tuple[Name, ...], BeforeValidator(listed)]
    plane: Name | None = None


def _subscriber(value: Any) -> Subscriber:
    if isinstance(value, Subscriber):
        return value
    keys = _SubscriberKeys.model_validate(value)
    if not keys.service:
        raise ValueError(f"{keys.imsi} needs at least one service")
    return Subscriber(keys.imsi, distinct(keys.service), keys.plane)


SliceId = Annotated[Snssai, PlainValidator(_snssai, json_schema_input_type=_SnssaiKeys | str)]
Plmns = Annotated[
    tuple[Annotated[Plmn, PlainValidator(_plmn, json_schema_input_type=_PlmnKeys | str)], ...],
    BeforeValidator(listed),
    AfterValidator(distinct),
]
Entry = Annotated[Subscriber, PlainValidator(_subscriber, json_schema_input_type=_SubscriberKeys)]
