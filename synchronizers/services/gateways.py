"""A service's SPGW-C, and its planes' SPGW-U replicas."""

import time
from collections.abc import Iterable
from typing import Any

from model_store import View
from synchronizers.backends import Server
from synchronizers.base import Pass
from synchronizers.faults import Waiting
from synchronizers.oai import setups
from synchronizers.slice_table import Rates
from synchronizers.tenants import OAI, UNKNOWN_CONFIG, TenantSynchronizer
from xproto.generated.models_pb2 import NSSFTenant, VSPGWCTenant, VSPGWUTenant

# Deleting must work even while the slice table cannot be pushed.
WITHDRAWAL_PATIENCE = 30.0


class SpgwcSynchronizer(TenantSynchronizer[VSPGWCTenant]):
    kind = "VSPGWCTenant"
    role = "spgwc"
    networks = ("spgwc",)
    vendor_link = "vspgwc_vendor"

    def config(self, tenant: VSPGWCTenant, view: View) -> dict[str, Any]:
        return {"service": tenant.service}

    def oai_setup(self, tenant: VSPGWCTenant, view: View, server: Server) -> setups.Setup:
        return setups.spgwc(server.addresses["spgwc"])

    def delete(self, obj: VSPGWCTenant, attempt: Pass) -> None:
        _await_withdrawal(obj, attempt.view)
        super().delete(obj, attempt)


class SpgwuSynchronizer(TenantSynchronizer[VSPGWUTenant]):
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

    def oai_setup(self, tenant: VSPGWUTenant, view: View, server: Server) -> setups.Setup:
        spgwc = view.first(VSPGWCTenant, service=tenant.service)
        if spgwc is None or not spgwc.boot_id or spgwc.config_digest == UNKNOWN_CONFIG:
            raise Waiting(f"waiting for the SPGW-C of {tenant.service}")
        own = server.addresses
        return setups.spgwu(own["spgwu"], own["sgi"], spgwc.address, spgwc_epoch=spgwc.config_digest)

    def delete(self, obj: VSPGWUTenant, attempt: Pass) -> None:
        _await_withdrawal(obj, attempt.view)
        super().delete(obj, attempt)


def _await_withdrawal(gateway: VSPGWCTenant | VSPGWUTenant, view: View) -> None:
    if gateway.published and view.all(NSSFTenant) and time.time() < gateway.updated + WITHDRAWAL_PATIENCE:
        raise Waiting(f"waiting for the NSSF to stop offering {gateway.name}")
