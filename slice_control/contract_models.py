"""A contract or plane as a file states it, and as a model stores it."""

import json
from typing import Any

from slice_control.contract_file import ContractSpec, PlaneSpec
from slice_control.edge_specs import FunctionSpec
from slice_control.replicas import RATE_FIELDS, value_of
from synchronizers.slice_table import MEGA
from xproto.generated.models_pb2 import Contract, Plane

_CONTRACT_FIELDS_ALIKE = ("description", "number", "apn", "nrf", "nsi_id", "max_sessions", "vendor")
_PLANE_FIELDS_ALIKE = ("description", "number", "selectable", "scaling", "site", "latency_ms")


def contract_fields(spec: ContractSpec) -> dict[str, Any]:
    return {name: getattr(spec, name) for name in _CONTRACT_FIELDS_ALIKE} | {
        "sst": spec.snssai and spec.snssai.sst,
        "sd": spec.snssai and spec.snssai.sd,
        "plmns": " ".join(map(str, spec.plmns)) or None,
        "tacs": " ".join(spec.tacs) or None,
        "breakout": spec.breakout and spec.breakout.when,
        "breakout_destinations": " ".join(spec.breakout.destinations if spec.breakout else ()) or None,
        "chain": json.dumps([each.model_dump() for each in spec.chain]) if spec.chain else None,
    }


def plane_fields(spec: PlaneSpec) -> dict[str, Any]:
    return {name: getattr(spec, name) for name in _PLANE_FIELDS_ALIKE} | {
        "uprate": spec.uprate_bps / MEGA,
        "downrate": spec.downrate_bps / MEGA,
        "capacity": spec.capacity_bps and spec.capacity_bps / MEGA,
        "min_replicas": spec.replicas.min,
        "max_replicas": spec.replicas.max,
        "spare_replicas": spec.replicas.spare,
    }


def contract_spec(contract: Contract, planes: dict[str, PlaneSpec]) -> ContractSpec:
    """Raises pydantic's ValidationError for what a contract file could not say."""
    snssai = {name: getattr(contract, name) for name in ("sst", "sd") if contract.HasField(name)}
    breakout = {"when": contract.breakout or "always", "destinations": contract.breakout_destinations.split()}
    return ContractSpec.model_validate(
        {name: value_of(contract, name) for name in _CONTRACT_FIELDS_ALIKE}
        | {
            "snssai": snssai or None,
            "plmns": contract.plmns.split(),
            "tacs": contract.tacs.split(),
            "breakout": breakout if contract.breakout or contract.breakout_destinations else None,
            "chain": _parsed(contract.chain),
            "planes": planes,
        }
    )


def chain_of(contract: Contract) -> list[FunctionSpec]:
    return [FunctionSpec.model_validate(each) for each in _parsed(contract.chain)]


def _parsed(chain: str) -> Any:
    try:
        return json.loads(chain or "[]")
    except (ValueError, RecursionError):
        return chain  # The field refuses it, by name.


def plane_spec(plane: Plane) -> PlaneSpec:
    """Raises pydantic's ValidationError for what a contract file could not say."""
    rates = {name: value_of(plane, name) for name in RATE_FIELDS}
    return PlaneSpec.model_validate(
        {name: value_of(plane, name) for name in _PLANE_FIELDS_ALIKE}
        | {name: round(min(rate, 1e12) * MEGA) for name, rate in rates.items() if rate is not None}
        | {"replicas": {"min": plane.min_replicas, "max": plane.max_replicas, "spare": plane.spare_replicas}}
    )
