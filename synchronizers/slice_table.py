"""From the models to the NSSF's table: each service's SPGW-C beside its SPGW-U replicas."""

import json
from collections.abc import Iterator
from typing import NamedTuple

from model_store import View
from nssf_vnf import table
from nssf_vnf.identifiers import Plmn, Snssai
from synchronizers.tenants import digest, is_running
from xproto.generated.models_pb2 import (
    Contract,
    Plane,
    SelectionRule,
    SubscriberBlock,
    VSPGWCTenant,
    VSPGWUTenant,
)

MEGA = 1_000_000


class Rates(NamedTuple):
    uprate_bps: int
    downrate_bps: int
    up_capacity_bps: int
    down_capacity_bps: int

    @classmethod
    def of(cls, model: Plane | VSPGWUTenant) -> "Rates":
        up, down = round(model.uprate * MEGA), round(model.downrate * MEGA)
        capacity = round(model.capacity * MEGA) or 2 * down
        return cls(up, down, capacity * up // down, capacity)


def snssai_of(contract: Contract) -> Snssai | None:
    return Snssai.parse(contract.sst, contract.sd or None) if contract.HasField("sst") else None


def plmns_of(contract: Contract) -> list[Plmn]:
    pairs = (text.partition("-") for text in contract.plmns.split())
    return [Plmn(mcc, mnc) for mcc, _, mnc in pairs]


def default_contract(view: View) -> Contract | None:
    rule = view.first(SelectionRule)
    return view.get(Contract, rule.default_contract_id) if rule else None


def build_table(view: View) -> table.SliceTable:
    rule, default = view.first(SelectionRule) or SelectionRule(), default_contract(view)
    return table.SliceTable(
        services=tuple(_service(contract, view) for contract in view.all(Contract)),
        default=default.name if default else None,
        imsi_digits=rule.imsi_digits or None,
    )


def is_offered(replica: VSPGWUTenant) -> bool:
    return is_running(replica) and replica.selectable and not replica.spare and not replica.draining


def subscriber_blocks(view: View) -> list[str]:
    return [block.entries for block in sorted(view.all(SubscriberBlock), key=lambda block: block.name)]


def subscriber_entries(view: View) -> Iterator[table.Subscriber]:
    for block in subscriber_blocks(view):
        for imsi, services, plane in json.loads(block):
            yield table.Subscriber(imsi, tuple(services), plane)


def subscribers_digest(view: View) -> str:
    return digest([(block.id, block.revision) for block in view.all(SubscriberBlock)])


def _service(contract: Contract, view: View) -> table.Service:
    spgwc = view.first(VSPGWCTenant, service=contract.name)
    return table.Service(
        name=contract.name,
        number=contract.number,
        spgwc=spgwc.address if spgwc and is_running(spgwc) else None,
        planes=tuple(_plane(plane, view) for plane in view.find(Plane, contract_id=contract.id)),
        apn=contract.apn or None,
        snssai=snssai_of(contract),
        nrf=contract.nrf or None,
        nsi_id=contract.nsi_id or None,
        plmns=tuple(plmns_of(contract)),
        tacs=tuple(contract.tacs.split()),
        max_sessions=contract.max_sessions if contract.HasField("max_sessions") else None,
    )


def _plane(plane: Plane, view: View) -> table.Plane:
    # A replica that is not selectable stays listed, for the UEs that it already has.
    replicas = tuple(
        table.Replica(
            each.name, each.address, each.selectable and not each.spare, each.draining, is_running(each)
        )
        for each in view.find(VSPGWUTenant, plane_id=plane.id)
        if each.address
    )
    rates = Rates.of(plane)
    return table.Plane(
        plane.name, plane.number, rates.uprate_bps, rates.downrate_bps, rates.down_capacity_bps, replicas
    )
