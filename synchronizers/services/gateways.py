"""A service's SPGW-C, and its planes' SPGW-U replicas."""

import time
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, TypeVar

from model_store import View
from synchronizers.backends import Server, ServerSpec
from synchronizers.base import Pass
from synchronizers.faults import Waiting
from synchronizers.oai import setups
from synchronizers.slice_table import Rates
from synchronizers.tenants import OAI, UNKNOWN_CONFIG, TenantSynchronizer
from xproto.generated.models_pb2 import NSSFTenant, VSPGWCTenant, VSPGWUTenant

# A deleted gateway must give its server up even while the slice table cannot be pushed.
WITHDRAWAL_PATIENCE = 30.0
_STARTED = time.time()

GatewayT = TypeVar("GatewayT", bound=VSPGWCTenant | VSPGWUTenant)


class _Gateway(TenantSynchronizer[GatewayT]):
    """No gateway may get an address to which the NSSF still sends the UEs of another."""

    def sync(self, obj: GatewayT, attempt: Pass) -> None:
        view = attempt.view
        for other in [] if obj.address else view.leaving(type(obj)):
            if _may_be_offered(other, view) and _is_overdue(other):
                raise Waiting(f"waiting for the NSSF to stop offering the address of {other.name}")
        super().sync(obj, attempt)

    def delete(self, obj: GatewayT, attempt: Pass) -> None:
        offered = _may_be_offered(obj, attempt.view)
        if not offered or _is_overdue(obj):
            super().delete(obj, attempt)
        if offered:
            raise Waiting(f"waiting for the NSSF to stop offering {obj.name}")


class SpgwcSynchronizer(_Gateway[VSPGWCTenant]):
    kind = "VSPGWCTenant"
    role = "spgwc"
    networks = ("spgwc",)
    vendor_link = "vspgwc_vendor"

    def config(self, tenant: VSPGWCTenant, view: View) -> dict[str, Any]:
        return {"service": tenant.service}

    def oai_setup(self, tenant: VSPGWCTenant, view: View, server: Server) -> setups.Setup:
        return setups.spgwc(server.addresses["spgwc"])


class SpgwuSynchronizer(_Gateway[VSPGWUTenant]):
    kind = "VSPGWUTenant"
    role = "spgwu"
    networks = ("spgwu", "sgi")
    vendor_link = "vspgwu_vendor"

    def needs(self, obj: VSPGWUTenant, view: View) -> Iterable[Any]:
        registers_with = (
            view.find(VSPGWCTenant, service=obj.service) if self.software(obj, view) == OAI else []
        )
        return [*super().needs(obj, view), *registers_with]

    def config(self, tenant: VSPGWUTenant, view: View) -> dict[str, Any]:
        return {"service": tenant.service, **Rates.of(tenant)._asdict()}

    def server_spec(self, tenant: VSPGWUTenant, view: View) -> ServerSpec:
        spec = super().server_spec(tenant, view)
        return replace(spec, node_binds=False) if spec.node == tenant.chosen_node else spec

    def oai_setup(self, tenant: VSPGWUTenant, view: View, server: Server) -> setups.Setup:
        spgwc = view.first(VSPGWCTenant, service=tenant.service)
        if spgwc is None or not spgwc.boot_id or spgwc.config_digest == UNKNOWN_CONFIG:
            raise Waiting(f"waiting for the SPGW-C of {tenant.service}")
        own = server.addresses
        return setups.spgwu(own["spgwu"], own["sgi"], spgwc.address, spgwc_epoch=spgwc.config_digest)


def _may_be_offered(gateway: VSPGWCTenant | VSPGWUTenant, view: View) -> bool:
    """The NSSF's synchronizer takes a deleted gateway's address away once no table has it."""
    return bool(gateway.address and view.all(NSSFTenant))


def _is_overdue(gateway: VSPGWCTenant | VSPGWUTenant) -> bool:
    """While we were down, the NSSF could not be told."""
    return time.time() >= max(gateway.updated, _STARTED) + WITHDRAWAL_PATIENCE
