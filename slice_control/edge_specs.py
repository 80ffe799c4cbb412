"""A contract's breakout and chain, as a contract file states them."""

import ipaddress
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, AliasChoices, BeforeValidator, Field, model_validator

from slice_control.contract_values import (
    Duration,
    Keys,
    distinct,
    listed,
    lower_case,
    milliseconds_as_numbers,
)
from slice_control.durations import format_ms
from synchronizers.backends import Traffic
from user_files.problems import shown, suggestion

MAX_DESTINATIONS = 100
_SETTINGS = {"captions": {"text"}, "firewall": {"block"}}


def _destination(text: str) -> str:
    try:
        return str(ipaddress.IPv4Network(text.strip()))
    except ValueError as error:
        raise ValueError(f"{shown(text)} must be an IPv4 address or network, such as 10.0.10.0/24") from error


class BreakoutSpec(Keys):
    """With no destinations, only traffic between the contract's UEs stays local."""

    destinations: Annotated[
        tuple[Annotated[str, AfterValidator(_destination)], ...],
        Field(max_length=MAX_DESTINATIONS),
        BeforeValidator(listed),
        AfterValidator(distinct),
    ] = ()
    when: Annotated[Literal["always", "over-budget"], BeforeValidator(lower_case)] = "always"


class Trigger(Keys):
    metric: Annotated[Literal["utilization", "sessions"], BeforeValidator(lower_case)]
    above: float = Field(ge=0, allow_inf_nan=False)

    @model_validator(mode="after")
    def _can_fire(self) -> Self:
        if self.metric == "utilization" and self.above >= 1:
            raise ValueError(
                f"utilization is a share from 0 to 1; write {self.above / 100:g} for {self.above:g}%"
            )
        return self


class FunctionSpec(Keys):
    function: Annotated[Literal["captions", "firewall"], BeforeValidator(lower_case)]
    start: Annotated[Literal["always", "on-demand"], BeforeValidator(lower_case)] = "always"
    traffic: Annotated[str, AfterValidator(lambda text: str(Traffic.parse(text)))] = "all"
    trigger: Trigger | None = None
    idle_ms: Duration = Field(default=60_000.0, validation_alias=AliasChoices("idle", "idle_ms"))
    settings: dict[str, Annotated[str, Field(min_length=1, max_length=1024)]] = Field(default_factory=dict)

    _unit_in_key = model_validator(mode="before")(milliseconds_as_numbers)

    @model_validator(mode="after")
    def _is_sound(self) -> Self:
        known = _SETTINGS[self.function]
        for key in self.settings.keys() - known:
            raise ValueError(f"{self.function} has no setting {shown(key)}{suggestion(key, known)}")
        for key in known - self.settings.keys():
            raise ValueError(f"{self.function} needs settings: {{{key}: ...}}")
        Traffic.parse_all(self.settings.get("block", ""))
        if self.trigger and self.start == "always":
            raise ValueError("a trigger needs start: on-demand")
        if self.idle_ms < 1000:
            raise ValueError("idle must be at least 1 s")
        return self


def _each_once(chain: tuple[FunctionSpec, ...]) -> tuple[FunctionSpec, ...]:
    if len({each.function for each in chain}) < len(chain):
        raise ValueError("a chain may hold each function only once")
    return chain


Chain = Annotated[tuple[FunctionSpec, ...], BeforeValidator(listed), AfterValidator(_each_once)]


def function_data(function: FunctionSpec) -> dict[str, Any]:
    """In the file's shape, without the defaults."""
    data = function.model_dump(exclude_defaults=True)
    if "idle_ms" in data:
        data["idle"] = format_ms(data.pop("idle_ms"))
    return data
