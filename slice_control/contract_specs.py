"""One contract and its planes, as a contract file states them."""

import ipaddress
from collections.abc import Callable, Iterator, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    AliasChoices,
    BeforeValidator,
    Field,
    ValidationInfo,
    field_validator,
    model_validator,
)

from slice_control.contract_values import (
    Apn,
    Description,
    Duration,
    Keys,
    Name,
    Number,
    Plmns,
    Rate,
    SliceId,
    Tacs,
    Url,
    lower_case,
    milliseconds_as_numbers,
    whole_number,
)
from slice_control.durations import format_ms
from slice_control.edge_specs import BreakoutSpec, Chain, function_data
from slice_control.rates import format_rate
from user_files.problems import shown

MAX_REPLICAS = 1000
_USUAL_MAX_REPLICAS = 4
FIXED_GATEWAYS_REFUSAL = (
    "fixed gateway addresses are for `slicewright nssf FILE`; the orchestrator boots its own gateways, "
    "so remove spgwc and spgwu"
)


class Replicas(Keys):
    min: int = Field(default=1, ge=1, le=MAX_REPLICAS)
    max: int = Field(default=_USUAL_MAX_REPLICAS, ge=1, le=MAX_REPLICAS)
    spare: int = Field(default=0, ge=0, le=MAX_REPLICAS)

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.max < self.min:
            if "max" in self.model_fields_set:
                raise ValueError(f"max {self.max} is below min {self.min}")
            object.__setattr__(self, "max", self.min)
        return self


def _replicas(value: Any) -> Any:
    if type(count := whole_number(value)) is int:
        raise ValueError(
            f"write {{min: {count}}} for at least {count}, or {{min: {count}, max: {count}}} for just so many"
        )
    return {} if value is None else value


def _address(text: str) -> str:
    try:
        address = ipaddress.ip_address(text.strip())
    except ValueError:
        raise ValueError(f"{shown(text)} must be an IP address with no port, such as 192.0.2.10") from None
    if address.is_unspecified or address.is_multicast or "%" in text:
        raise ValueError(f"{shown(text)} is not an address at which an MME can reach a gateway")
    return str(address)


_Address = Annotated[str, AfterValidator(_address)]
_Addresses = Annotated[
    tuple[_Address, ...],
    Field(max_length=MAX_REPLICAS),
    BeforeValidator(lambda value: [value] if isinstance(value, str) else value),
    AfterValidator(lambda addresses: tuple(dict.fromkeys(addresses))),
]


class PlaneSpec(Keys):
    """A pair of per-UE rates. `capacity_bps` is one replica's downlink."""

    description: Description | None = None
    number: Number | None = None
    uprate_bps: Rate = Field(validation_alias=AliasChoices("uprate", "uprate_bps"))
    downrate_bps: Rate = Field(validation_alias=AliasChoices("downrate", "downrate_bps"))
    capacity_bps: Rate | None = Field(default=None, validation_alias=AliasChoices("capacity", "capacity_bps"))
    selectable: bool = True
    replicas: Annotated[Replicas, BeforeValidator(_replicas)] = Replicas()
    scaling: Annotated[Literal["reactive", "predictive", "fixed"], BeforeValidator(lower_case)] = "reactive"
    site: Annotated[str, Field(min_length=1, max_length=255)] | None = None
    latency_ms: Duration | None = Field(default=None, validation_alias=AliasChoices("latency", "latency_ms"))
    spgwu: _Addresses | None = None

    @model_validator(mode="before")
    @classmethod
    def _unit_in_key(cls, keys: Any) -> Any:
        if not isinstance(keys, dict):
            return keys
        keys = milliseconds_as_numbers(keys)
        return {key: whole_number(value) if key.endswith("_bps") else value for key, value in keys.items()}

    @field_validator("latency_ms")
    @classmethod
    def _can_be_met(cls, budget: float | None) -> float | None:
        if budget == 0:
            raise ValueError("no round trip takes no time; leave the key out for no budget")
        return budget

    @field_validator("capacity_bps")
    @classmethod
    def _holds_one_ue(cls, capacity: int | None, info: ValidationInfo) -> int | None:
        if capacity is not None and capacity < (downrate := info.data.get("downrate_bps", 0)):
            raise ValueError(f"{format_rate(capacity)} is below one UE's downrate of {format_rate(downrate)}")
        return capacity


class ContractSpec(Keys):
    """One service. With no `plmns` or `tacs`, it is offered in all."""

    description: Description | None = None
    number: Number | None = None
    apn: Apn | None = None
    snssai: SliceId | None = None
    nrf: Url | None = None
    nsi_id: Annotated[str, Field(min_length=1, max_length=256)] | None = None
    plmns: Plmns = ()
    tacs: Tacs = ()
    max_sessions: Number | None = None
    vendor: Annotated[str, Field(min_length=1, max_length=63)] | None = None
    spgwc: _Address | None = None
    breakout: BreakoutSpec | None = None
    chain: Chain = ()
    planes: dict[Name, PlaneSpec] = Field(min_length=1)


def fixed_gateway_keys(contracts: Mapping[str, ContractSpec]) -> Iterator[tuple[str, ...]]:
    """Where a file gives gateway addresses."""
    for name, contract in contracts.items():
        if contract.spgwc:
            yield "contracts", name, "spgwc"
        for plane_name, plane in contract.planes.items():
            if plane.spgwu:
                yield "contracts", name, "planes", plane_name, "spgwu"


def contract_data(
    contract: ContractSpec, plane_data: Callable[[PlaneSpec], dict[str, Any]]
) -> dict[str, Any]:
    """In the file's shape, without the keys that say nothing."""
    data = dict(contract)
    if snssai := contract.snssai:
        data["snssai"] = {"sst": snssai.sst} | ({"sd": snssai.sd} if snssai.sd else {})
    data["plmns"] = [{"mcc": plmn.mcc, "mnc": plmn.mnc} for plmn in contract.plmns] or None
    data["tacs"] = list(contract.tacs) or None
    data["breakout"] = contract.breakout and contract.breakout.model_dump(mode="json")
    data["chain"] = [function_data(function) for function in contract.chain] or None
    data["planes"] = {name: plane_data(plane) for name, plane in contract.planes.items()}
    return {key: value for key, value in data.items() if value is not None}


def plane_for_programs(plane: PlaneSpec) -> dict[str, Any]:
    """Rates as integers, and defaults spelled out."""
    return plane.model_dump(exclude_none=True)


def plane_for_people(plane: PlaneSpec) -> dict[str, Any]:
    """Rates with units, and defaults left out."""
    data = plane.model_dump(exclude_defaults=True)
    if "replicas" in data:
        data["replicas"] = {"min": plane.replicas.min, "max": plane.replicas.max} | data["replicas"]
    if "latency_ms" in data:
        data["latency"] = format_ms(data.pop("latency_ms"))
    return {
        key.removesuffix("_bps"): format_rate(value) if key.endswith("_bps") else value
        for key, value in data.items()
    }
