"""How the objects are divided among orchestrators."""

from typing import Any

# Networks, the graph and the functions that all slices use stay together: their passes change the same
# routers and security groups.
CORE = "core"
GATEWAYS = tuple(f"gateways-{number}" for number in range(12))  # Even among 2, 3, 4 or 6 orchestrators.

_GATEWAY_KINDS = ("VSPGWCTenant", "VSPGWUTenant")


def lease_of(obj: Any) -> str:
    return GATEWAYS[obj.id % len(GATEWAYS)] if obj.DESCRIPTOR.name in _GATEWAY_KINDS else CORE
