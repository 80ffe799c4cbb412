"""The slice table as a 5G core sees it: which S-NSSAI is offered where, and through which NRF."""

from dataclasses import dataclass
from urllib.parse import urlsplit

import orjson

from nssf_vnf.nnssf.values import Json, Plmn, Snssai, Tai, snssai_text
from nssf_vnf.table import Service, SliceTable


@dataclass(frozen=True, slots=True)
class Slice:
    """With no `plmns` or `tacs`, it is offered in all. TACs are numbers, so that 001a is 00001a."""

    snssai: Snssai
    plmns: frozenset[Plmn]
    tacs: frozenset[int]
    is_ready: bool
    nsi_information: Json
    pdu_session_reply: bytes

    def is_in(self, plmn: Plmn) -> bool:
        return not self.plmns or plmn in self.plmns

    def is_available(self, tai: Tai | None) -> bool:
        if tai is None:
            return self.is_ready
        return self.is_ready and self.is_in(tai[0]) and (not self.tacs or int(tai[1], 16) in self.tacs)


Slices = dict[Snssai, Slice]


def slices_of(table: SliceTable, default_nrf: str) -> Slices:
    slices: Slices = {}
    for service in table.services:
        if service.snssai is None:
            continue
        snssai = (service.snssai.sst, service.snssai.sd)
        nsi = {"nrfId": _discovery_uri(service.nrf or default_nrf), "nsiId": service.nsi_id or service.name}
        found = Slice(
            snssai,
            frozenset((plmn.mcc, plmn.mnc) for plmn in service.plmns),
            frozenset(int(tac, 16) for tac in service.tacs),
            _takes_new_ues(service),
            nsi,
            orjson.dumps({"nsiInformation": nsi}),
        )
        slices.setdefault(snssai, found)
    return slices


def is_in_plmn(slices: Slices, snssai: Snssai, tai: Tai | None) -> bool:
    return snssai in slices and (tai is None or slices[snssai].is_in(tai[0]))


def is_available(slices: Slices, snssai: Snssai, tai: Tai | None) -> bool:
    return snssai in slices and slices[snssai].is_available(tai)


def why_unavailable(slices: Slices, snssai: Snssai, tai: Tai | None) -> str:
    found = slices.get(snssai)
    if found is None:
        reason = "is not configured"
    elif tai and not found.is_in(tai[0]):
        reason = f"is not offered in PLMN {'-'.join(tai[0])}"
    elif tai and found.is_ready:
        reason = f"is not offered in tracking area {tai[1]}"
    else:
        reason = "has no ready gateway"
    return f"the {snssai_text(snssai)} {reason}"


def _takes_new_ues(service: Service) -> bool:
    replicas = (replica for plane in service.planes for replica in plane.replicas)
    return service.spgwc is not None and any(replica.takes_new_ues for replica in replicas)


def _discovery_uri(nrf: str) -> str:
    """Open5GS's AMF sends its discovery request to this very URI, so a bare address is completed."""
    return nrf if urlsplit(nrf).path.strip("/") else f"{nrf.rstrip('/')}/nnrf-disc/v1/nf-instances"
