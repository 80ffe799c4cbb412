"""A service's SPGW-C, and its planes' SPGW-U replicas."""

import time
from typing import Any

from model_store import View
from synchronizers.base import Pass
from synchronizers.faults import Waiting
from synchronizers.slice_table import Rates
from synchronizers.tenants import TenantSynchronizer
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

    def delete(self, obj: VSPGWCTenant, attempt: Pass) -> None:
        _await_withdrawal(obj, attempt.view)
        super().delete(obj, attempt)


class SpgwuSynchronizer(TenantSynchronizer[VSPGWUTenant]):
    kind = "VSPGWUTenant"
    role = "spgwu"
    networks = ("spgwu", "sgi")
    vendor_link = "vspgwu_vendor"

    def config(self, tenant: VSPGWUTenant, view: View) -> dict[str, Any]:
        return Rates.of(tenant)._asdict()

    def delete(self, obj: VSPGWUTenant, attempt: Pass) -> None:
        _await_withdrawal(obj, attempt.view)
        super().delete(obj, attempt)


def _await_withdrawal(gateway: VSPGWCTenant | VSPGWUTenant, view: View) -> None:
    if gateway.published and view.all(NSSFTenant) and time.time() < gateway.updated + WITHDRAWAL_PATIENCE:
        raise Waiting(f"waiting for the NSSF to stop offering {gateway.name}")
