"""The functions that all slices share."""

from collections.abc import Iterable
from typing import Any

from model_store import View
from synchronizers.backends import Server
from synchronizers.faults import Waiting
from synchronizers.oai import setups
from synchronizers.services.nssf import GRPC_PORT
from synchronizers.slice_table import default_contract
from synchronizers.tenants import OAI, TenantSynchronizer, address_of
from xproto.generated.models_pb2 import (
    DataNetworkTenant,
    NSSFTenant,
    VBBUTenant,
    VHSSTenant,
    VMMETenant,
    VSPGWCTenant,
)


class DataNetworkSynchronizer(TenantSynchronizer[DataNetworkTenant]):
    kind = "DataNetworkTenant"
    role = "dn"
    networks = ("sgi",)
    vendor_link = "datanetwork_vendor"


class HssSynchronizer(TenantSynchronizer[VHSSTenant]):
    kind = "VHSSTenant"
    role = "hss"
    networks = ("hss",)
    vendor_link = "vhss_vendor"

    def oai_setup(self, tenant: VHSSTenant, view: View, server: Server) -> setups.Setup:
        return setups.hss(self.world.hss_database)


class MmeSynchronizer(TenantSynchronizer[VMMETenant]):
    kind = "VMMETenant"
    role = "mme"
    networks = ("mme",)
    vendor_link = "vmme_vendor"
    watches = ("SelectionRule",)

    def needs(self, obj: VMMETenant, view: View) -> Iterable[Any]:
        fallback = [_fallback_spgwc(view)] if self.software(obj, view) == OAI else []
        return [*super().needs(obj, view), *view.all(VHSSTenant), *view.all(NSSFTenant), *fallback]

    def config(self, tenant: VMMETenant, view: View) -> dict[str, Any]:
        return {
            "nssf": f"{address_of(view, NSSFTenant, 'an NSSF')}:{GRPC_PORT}",
            "hss": address_of(view, VHSSTenant, "an HSS"),
        }

    def oai_setup(self, tenant: VMMETenant, view: View, server: Server) -> setups.Setup:
        peers = self.config(tenant, view)
        return setups.mme(server.addresses["mme"], peers["hss"], peers["nssf"], _fallback_spgwc(view).address)


class EnbSynchronizer(TenantSynchronizer[VBBUTenant]):
    kind = "VBBUTenant"
    role = "enb"
    networks = ("enb",)
    vendor_link = "vbbu_vendor"

    def needs(self, obj: VBBUTenant, view: View) -> Iterable[Any]:
        return [*super().needs(obj, view), *view.all(VMMETenant), *view.all(DataNetworkTenant)[:1]]

    def config(self, tenant: VBBUTenant, view: View) -> dict[str, Any]:
        return {
            "mme": address_of(view, VMMETenant, "an MME"),
            "data_network": address_of(view, DataNetworkTenant, "a data network"),
        }


def _fallback_spgwc(view: View) -> VSPGWCTenant:
    """Where OAI's MME sends a UE if the NSSF does not answer: the default service's, else the oldest."""
    default = default_contract(view)
    spgwc = (default and view.first(VSPGWCTenant, service=default.name)) or view.first(VSPGWCTenant)
    if spgwc is None:
        raise Waiting("waiting for an SPGW-C")
    return spgwc
