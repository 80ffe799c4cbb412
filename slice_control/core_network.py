"""The functions and networks that every slice relies on, and the service graph between them."""

from typing import Any, NamedTuple

from model_store import Transaction
from xproto.generated import models_pb2 as models


class CoreService(NamedTuple):
    service: type[Any]
    network: str
    subnet: str
    tenant: type[Any] | None = None
    """Of the one instance that all slices share. The gateways follow the contracts instead."""


SERVICES = {
    "vbbu": CoreService(models.VBBUService, "enb", "10.0.5.0/24", models.VBBUTenant),
    "vmme": CoreService(models.VMMEService, "mme", "10.0.6.0/24", models.VMMETenant),
    "vhss": CoreService(models.VHSSService, "hss", "10.0.7.0/24", models.VHSSTenant),
    "vspgwc": CoreService(models.VSPGWCService, "spgwc", "10.0.8.0/24"),
    "vspgwu": CoreService(models.VSPGWUService, "spgwu", "10.0.9.0/24"),
    "datanetwork": CoreService(models.DataNetworkService, "sgi", "10.0.10.0/24", models.DataNetworkTenant),
    "nssf": CoreService(models.NSSFService, "nssf", "10.0.11.0/24", models.NSSFTenant),
}

GRAPH = (
    ("vbbu", "vmme"),
    ("vbbu", "vspgwu"),
    ("vmme", "vhss"),
    ("vmme", "vspgwc"),
    ("vmme", "nssf"),
    ("nssf", "vhss"),
    ("vspgwc", "vspgwu"),
)


def service_id(tx: Transaction, name: str) -> int:
    kind = SERVICES[name].service
    return int((tx.first(kind) or tx.create(kind(name=name))).id)


def ensure_core(tx: Transaction) -> None:
    """Lay the core out, once. From then on it is the operator's to edit."""
    if tx.first(models.ServiceGraph):
        return
    ids = {name: service_id(tx, name) for name in SERVICES}
    for name, core in SERVICES.items():
        if not tx.first(models.Network, name=core.network):
            tx.create(models.Network(name=core.network, subnet=core.subnet, owner_service_id=ids[name]))
        if core.tenant and not tx.first(core.tenant):
            tx.create(core.tenant(name=core.network, owner_id=ids[name]))
    for subscriber, provider in GRAPH:
        ends: dict[str, Any] = {
            "subscriber_service_id": ids[subscriber],
            "provider_service_id": ids[provider],
        }
        if not tx.first(models.ServiceDependency, **ends):
            tx.create(models.ServiceDependency(**ends))
    tx.create(models.ServiceGraph())


def core_follows_contracts(tx: Transaction) -> None:
    """A policy for a cloud that charges: the core comes with the first contract and goes with the last."""
    actions = {change.action for change in tx.changes if change.kind == "Contract"}
    if "create" in actions:
        ensure_core(tx)
    elif "delete" in actions and not tx.first(models.Contract):
        doomed: list[Any] = tx.all(models.ServiceGraph)
        for core in SERVICES.values():
            doomed += tx.all(core.tenant) if core.tenant else []
            doomed += tx.find(models.Network, name=core.network)
        for obj in doomed:
            tx.delete(obj)
