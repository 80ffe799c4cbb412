"""The functions that all slices share."""

from collections.abc import Iterable
from typing import Any

from model_store import View
from synchronizers.services.nssf import GRPC_PORT
from synchronizers.tenants import TenantSynchronizer, address_of
from xproto.generated.models_pb2 import DataNetworkTenant, NSSFTenant, VBBUTenant, VHSSTenant, VMMETenant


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


class MmeSynchronizer(TenantSynchronizer[VMMETenant]):
    kind = "VMMETenant"
    role = "mme"
    networks = ("mme",)
    vendor_link = "vmme_vendor"

    def needs(self, obj: VMMETenant, view: View) -> Iterable[Any]:
        return [*super().needs(obj, view), *view.all(VHSSTenant), *view.all(NSSFTenant)]

    def config(self, tenant: VMMETenant, view: View) -> dict[str, Any]:
        return {
            "nssf": f"{address_of(view, NSSFTenant, 'an NSSF')}:{GRPC_PORT}",
            "hss": address_of(view, VHSSTenant, "an HSS"),
        }


class EnbSynchronizer(TenantSynchronizer[VBBUTenant]):
    kind = "VBBUTenant"
    role = "enb"
    networks = ("enb",)
    vendor_link = "vbbu_vendor"

    def needs(self, obj: VBBUTenant, view: View) -> Iterable[Any]:
        return [*super().needs(obj, view), *view.all(VMMETenant), *view.all(DataNetworkTenant)]

    def config(self, tenant: VBBUTenant, view: View) -> dict[str, Any]:
        return {
            "mme": address_of(view, VMMETenant, "an MME"),
            "data_network": address_of(view, DataNetworkTenant, "a data network"),
        }
