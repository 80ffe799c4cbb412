"""A plane's SPGW-U replicas: what they copy from it, and how one is added."""

import itertools
from typing import Any

from model_store import Invalid, Transaction, View
from slice_control.core_network import service_id
from xproto.generated.models_pb2 import Contract, Plane, VSPGWUTenant, VSPGWUVendor

RATE_FIELDS = ("uprate", "downrate", "capacity")


def assign(obj: Any, **values: Any) -> Any:
    """Set fields of a message, clearing those given as None."""
    for name, value in values.items():
        if value is None:
            obj.ClearField(name)
        else:
            setattr(obj, name, value)
    return obj


def value_of(obj: Any, name: str) -> Any:
    return getattr(obj, name) if obj.HasField(name) else None


def rates_of(obj: Plane | VSPGWUTenant) -> dict[str, Any]:
    return {name: value_of(obj, name) for name in RATE_FIELDS}


def contract_of(plane: Plane, view: View) -> Contract:
    contract = view.get(Contract, plane.contract_id)
    assert contract is not None  # The store keeps required links whole.
    return contract


def replicas_of(plane: Plane, view: View) -> list[VSPGWUTenant]:
    return view.find(VSPGWUTenant, plane_id=plane.id)


def vendor_id(kind: type[Any], contract: Contract, view: View) -> int | None:
    if not contract.vendor:
        return None
    vendor = view.first(kind, name=contract.vendor)
    if vendor is None:
        raise Invalid("Contract", contract.name, "vendor", f"there is no {kind.__name__} of that name")
    return int(vendor.id)


def free_name(plane: Plane, view: View) -> str:
    """The plane's name, then NAME-2. Another contract's plane may have the same name."""
    holder = view.first(VSPGWUTenant, name=plane.name)
    foreign = holder is not None and holder.plane_id != plane.id
    stem = f"{contract_of(plane, view).name}-{plane.name}" if foreign else plane.name
    names = itertools.chain([stem], (f"{stem}-{number}" for number in itertools.count(2)))
    return next(name for name in names if view.first(VSPGWUTenant, name=name) is None)


def was_sent_away(replica: VSPGWUTenant) -> bool:
    """By the latency policy, and not by the operator."""
    return bool(replica.zone) and replica.zone == replica.chosen_zone != replica.home_zone


def zone_fields(plane: Plane, view: View) -> dict[str, str]:
    """Where a new replica goes: the plane's site, or where the latency policy has sent the others."""
    if plane.site:
        return {"zone": plane.site}
    for each in replicas_of(plane, view):
        if was_sent_away(each):
            return {"zone": each.zone, "chosen_zone": each.zone, "home_zone": each.home_zone}
    return {}


def send_to(tx: Transaction, replica: VSPGWUTenant, site: str | None) -> None:
    """The operator's move. With no site it stays where it is, and is the latency policy's to move."""
    node = None if site and site != replica.site else value_of(replica, "node")
    tx.update(assign(replica, zone=site, node=node, chosen_zone=None, home_zone=None))


def add_replica(tx: Transaction, plane: Plane, node: str | None = None, spare: bool = False) -> VSPGWUTenant:
    contract = contract_of(plane, tx)
    siblings = replicas_of(plane, tx)
    inherited = siblings[0].vspgwu_vendor_id or None if siblings else None
    replica = VSPGWUTenant(
        name=free_name(plane, tx),
        owner_id=service_id(tx, "vspgwu"),
        service=contract.name,
        plane_id=plane.id,
        selectable=plane.selectable,
        vspgwu_vendor_id=vendor_id(VSPGWUVendor, contract, tx) or inherited,
        node=node,
        chosen_node=node,
        spare=spare,
        **rates_of(plane),
    )
    return tx.create(assign(replica, **zone_fields(plane, tx)))  # type: ignore[no-any-return]
