"""A plan as a contract file: one contract for each cloud that has users."""

import re
from typing import Any

from core_planner.epc.dimensioning import GATEWAY, EpcPlan
from core_planner.epc.parameters import Parameters
from user_files.documents import dump_yaml


def as_contracts(plan: EpcPlan, parameters: Parameters, uprate: str, downrate: str) -> str:
    """A replica is one gateway instance. The plane starts with as many as planned, and may double."""
    contracts: dict[str, Any] = {}
    for cloud in (cloud for cloud in plan.clouds if cloud.users):
        gateway = cloud.entities[GATEWAY]
        capacity = gateway.cores * parameters.gateway_rate * parameters.packet_bytes * 8
        sizes = ", ".join(
            f"{name} {entity.instances} x {entity.cores}" for name, entity in cloud.entities.items()
        )
        plane = {
            "uprate": uprate,
            "downrate": downrate,
            "capacity": f"{capacity / 1e6:.3f} Mbps",
            "replicas": {"min": gateway.instances, "max": 2 * gateway.instances},
        }
        contracts[_free_name(cloud.name, {name.casefold() for name in contracts})] = {
            "description": f"{cloud.users:,} users on {cloud.enbs:,} eNBs. Instances x cores: {sizes}",
            "planes": {"data": plane},
        }
    return dump_yaml({"contracts": contracts})


def _free_name(cloud: str, taken: set[str]) -> str:
    name = base = re.sub(r"[^\w.-]+", "-", cloud)[:56].strip("-._") or "cloud"
    copy = 1
    while name.casefold() in taken:
        copy += 1
        name = f"{base}-{copy}"
    return name
