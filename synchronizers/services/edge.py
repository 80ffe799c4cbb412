"""The probe, and the functions that the fabric puts into the path of a contract's packets."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, ClassVar, TypeVar

from model_store import View
from synchronizers.backends import Detour, Server, ServerSpec, SteeringFabric, Traffic
from synchronizers.base import Pass
from synchronizers.faults import PermanentFault, Waiting
from synchronizers.services.gateways import SpgwuSynchronizer
from synchronizers.slice_table import Rates
from synchronizers.tenants import TenantSynchronizer, address_of, linked
from xproto.generated.models_pb2 import (
    BreakoutTenant,
    ChainTenant,
    Network,
    ProbeTenant,
    VMMETenant,
    VSPGWCTenant,
    VSPGWUTenant,
)

REPORT_PORT, GTP_C_PORT, GTP_U_PORT = 7400, 2123, 2152
ANYWHERE = "0.0.0.0/0"

InPathT = TypeVar("InPathT", bound=BreakoutTenant | ChainTenant)


class ProbeSynchronizer(TenantSynchronizer[ProbeTenant]):
    kind = "ProbeTenant"
    role = "probe"
    networks = ("enb",)
    vendor_link = "probe_vendor"
    published: ClassVar[Mapping[str, int]] = {"report": REPORT_PORT}

    def software(self, tenant: ProbeTenant, view: View) -> str:
        return "standin"

    def serve(self, tenant: ProbeTenant, attempt: Pass) -> Server:
        server = super().serve(tenant, attempt)
        attempt.report(tenant, endpoint=server.endpoints.get("report", ""))
        return server


class _InPath(TenantSynchronizer[InPathT]):
    """It joins the path only once it serves, and leaves it before it goes."""

    def detours(self, tenant: InPathT, view: View, via: str) -> Iterable[Detour]:
        raise NotImplementedError

    def may_be_bypassed(self, tenant: InPathT, view: View) -> bool:
        """While it is down."""
        return True

    def software(self, tenant: InPathT, view: View) -> str:
        return "standin"

    def needs(self, obj: InPathT, view: View) -> Iterable[Any]:
        # Only at first, which spares it an Ansible run. Later a booting twin must not hold it up.
        service = _service(obj, view)
        gateways = [*view.find(VSPGWCTenant, service=service), *view.find(VSPGWUTenant, service=service)]
        return [*super().needs(obj, view), *([] if obj.enacted else gateways)]

    def serve(self, tenant: InPathT, attempt: Pass) -> Server:
        fabric, name = self.world.fabric, self.server_name(tenant)
        if not isinstance(fabric, SteeringFabric):
            raise PermanentFault("only the local testbed's fabric can put a function into the path")
        if not self.may_be_bypassed(tenant, attempt.view):
            if tenant.address:  # First, so that a new twin cannot pass it by while it fails to boot.
                fabric.steer(name, list(self.detours(tenant, attempt.view, tenant.address)))
        elif not tenant.boot_id:
            fabric.steer(name, [])
        server = super().serve(tenant, attempt)
        fabric.steer(name, list(self.detours(tenant, attempt.view, server.addresses[self.networks[0]])))
        return server

    def delete(self, obj: InPathT, attempt: Pass) -> None:
        if isinstance(self.world.fabric, SteeringFabric):
            self.world.fabric.steer(self.server_name(obj), [])
        super().delete(obj, attempt)


class BreakoutSynchronizer(_InPath[BreakoutTenant]):
    kind = "BreakoutTenant"
    role = "breakout"
    networks = ("enb", "sgi")
    vendor_link = "breakout_vendor"
    watches = ("Contract", "Plane", "VMMETenant", "VSPGWCTenant", "VSPGWUTenant")

    def config(self, tenant: BreakoutTenant, view: View) -> dict[str, Any]:
        contract = linked(view, tenant, "contract")
        return {
            "destinations": contract.breakout_destinations.split(),
            "mme": address_of(view, VMMETenant, "an MME"),
            "spgwc": _spgwc(tenant, view),
            "gateways": {
                replica.address: {
                    "uprate_bps": Rates.of(replica).uprate_bps,
                    "downrate_bps": Rates.of(replica).downrate_bps,
                    "local": contract.breakout == "always" or linked(view, replica, "plane").broken_out,
                }
                for replica in _replicas(tenant, view)
            },
        }

    def detours(self, tenant: BreakoutTenant, view: View, via: str) -> Iterator[Detour]:
        ran, mme, spgwc = _subnet("enb", view), _subnet("mme", view), _spgwc(tenant, view)
        yield Detour(mme, spgwc, via, "udp", target_port=GTP_C_PORT, copy=True)
        yield Detour(spgwc, mme, via, "udp", source_port=GTP_C_PORT, copy=True)
        for replica in _replicas(tenant, view):
            yield Detour(ran, replica.address, via, "udp", target_port=GTP_U_PORT)
            yield Detour(replica.address, ran, via, "udp", target_port=GTP_U_PORT)


class ChainSynchronizer(_InPath[ChainTenant]):
    kind = "ChainTenant"
    role = "chain"
    networks = ("sgi",)
    vendor_link = "chain_vendor"
    published: ClassVar[Mapping[str, int]] = {"report": REPORT_PORT}
    watches = ("Contract", "BreakoutTenant", "VSPGWUTenant")

    def config(self, tenant: ChainTenant, view: View) -> dict[str, Any]:
        return dict(_entry(tenant, view)[1]["settings"])

    def server_spec(self, tenant: ChainTenant, view: View) -> ServerSpec:
        return replace(super().server_spec(tenant, view), role=tenant.function)

    def may_be_bypassed(self, tenant: ChainTenant, view: View) -> bool:
        return bool(_entry(tenant, view)[1]["start"] == "on-demand")

    def serve(self, tenant: ChainTenant, attempt: Pass) -> Server:
        server = super().serve(tenant, attempt)
        attempt.report(tenant, endpoint=server.endpoints.get("report", ""))
        return server

    def detours(self, tenant: ChainTenant, view: View, via: str) -> Iterator[Detour]:
        place, entry = _entry(tenant, view)
        protocol, port = Traffic.parse(entry["traffic"])
        exits = [
            *map(SpgwuSynchronizer.server_name, _replicas(tenant, view)),
            *map(BreakoutSynchronizer.server_name, view.find(BreakoutTenant, contract_id=tenant.contract_id)),
        ]
        servers = self.world.cloud.servers()
        for address in (servers[name].addresses["sgi"] for name in exits if name in servers):
            yield Detour(address, ANYWHERE, via, protocol, target_port=port, rank=place)
            yield Detour(ANYWHERE, address, via, protocol, source_port=port, rank=-place)


def _service(tenant: BreakoutTenant | ChainTenant, view: View) -> str:
    return str(linked(view, tenant, "contract").name)


def _replicas(tenant: BreakoutTenant | ChainTenant, view: View) -> list[VSPGWUTenant]:
    return [each for each in view.find(VSPGWUTenant, service=_service(tenant, view)) if each.address]


def _spgwc(tenant: BreakoutTenant, view: View) -> str:
    spgwc = view.first(VSPGWCTenant, service=_service(tenant, view))
    if spgwc is None or not spgwc.address:
        raise Waiting("waiting for its SPGW-C")
    return spgwc.address


def _subnet(name: str, view: View) -> str:
    if not (network := view.first(Network, name=name)):
        raise Waiting(f"there is no Network named {name}")
    return network.subnet


def _entry(tenant: ChainTenant, view: View) -> tuple[int, dict[str, Any]]:
    """Its place in the contract's chain, and what stands there."""
    for place, entry in enumerate(json.loads(linked(view, tenant, "contract").chain or "[]")):
        if entry["function"] == tenant.function:
            return place, entry
    raise PermanentFault(f"the chain of {_service(tenant, view)} has no {tenant.function}")
