"""Routes that tell what the cloud has room for, and what may run on it."""

from dataclasses import dataclass
from typing import Any

from fastapi import APIRouter

from slice_control.provisioning.resources import free_slots, instance_limit
from slicewright.api.auth import Reader
from slicewright.api.context import Current
from slicewright.api.fit import NOT_RUNNING
from synchronizers.backends import Size
from synchronizers.faults import Fault
from synchronizers.tenants import build_of
from xproto.generated.models_pb2 import Contract, VSPGWCVendor, VSPGWUVendor

router = APIRouter(tags=["cloud"])


@dataclass
class NodeRoom:
    name: str
    zone: str
    limit: Size
    """After overcommit."""
    used: Size
    slots: int
    """How many replicas the empty node holds."""
    free_slots: int
    """How many more the provisioner may put there. It keeps one slot free."""


@dataclass
class Nodes:
    nodes: list[NodeRoom]
    flavor: str
    """The size of a slot."""
    unavailable: str | None = None
    """Why the cloud cannot be asked."""


@dataclass
class Build:
    image: str
    flavor: str
    software: str


@dataclass
class Architecture:
    vendor: str | None
    """Null for the deployment's default."""
    spgwc: Build | None
    spgwu: Build | None
    """A contract can name only a vendor that has both gateways."""
    contracts: list[str]


@router.get("/nodes")
def nodes(context: Current, _: Reader) -> Nodes:
    """The compute nodes, with their room counted in the default flavor."""
    flavor = context.deployment.settings.cloud.flavor
    if context.orchestrator is None:
        return Nodes([], flavor, NOT_RUNNING)
    cloud = context.orchestrator.world.cloud
    try:
        size, found = cloud.flavor(flavor), cloud.nodes()
    except Fault as fault:
        return Nodes([], flavor, str(fault))
    rooms = [
        NodeRoom(
            name=node.name,
            zone=node.zone,
            limit=node.limit,
            used=node.used,
            slots=instance_limit(node, size),
            free_slots=free_slots(node, size),
        )
        for node in found
    ]
    return Nodes(rooms, flavor)


@router.get("/catalog")
def catalog(context: Current, _: Reader) -> dict[str, list[Architecture]]:
    """What a contract's `vendor` may name, after the default."""
    view, usual = context.store.snapshot(), context.deployment.settings.cloud.defaults()

    def build(vendor: Any) -> Build:
        return Build(**vars(build_of(view, vendor, usual)))

    control = {None: build(None)} | {vendor.name: build(vendor) for vendor in view.all(VSPGWCVendor)}
    user = {None: build(None)} | {vendor.name: build(vendor) for vendor in view.all(VSPGWUVendor)}
    contracts = view.all(Contract)
    return {
        "architectures": [
            Architecture(
                name,
                control.get(name),
                user.get(name),
                [contract.name for contract in contracts if (contract.vendor or None) == name],
            )
            for name in control | user
        ]
    }
