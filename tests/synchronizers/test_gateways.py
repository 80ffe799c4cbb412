from contextlib import closing
from types import SimpleNamespace

import pytest

from model_store import ModelStore
from slice_control.contract_file import read_contracts
from slice_control.contracts import apply_contracts
from slice_control.core_network import ensure_core
from slice_control.policies import keep_in_step
from slice_control.replicas import add_replica, assign
from synchronizers.backends import Server
from synchronizers.base import Defaults, Pass
from synchronizers.faults import Waiting
from synchronizers.services import gateways
from xproto.generated.models_pb2 import Plane, VSPGWCTenant


class Cloud:
    def __init__(self):
        self.running = {}

    def ensure_server(self, spec):
        return self.running.setdefault(spec.name, Server(spec.name, "running", "1", {"spgwc": "10.0.8.2"}))

    def delete_server(self, name):
        del self.running[name]


def test_while_no_table_can_be_pushed_a_deleted_gateway_frees_its_server_but_not_its_address(
    tmp_path, monkeypatch
):
    store, cloud = ModelStore(f"sqlite:///{tmp_path}/models.db", policies=[keep_in_step]), Cloud()
    world = SimpleNamespace(
        cloud=cloud,
        fabric=SimpleNamespace(plug=lambda _: None, unplug=lambda _: None),
        defaults=Defaults(),
    )
    synchronizer = gateways.SpgwcSynchronizer(world)

    def offer_only(name):
        text = f"contracts: {{{name}: {{planes: {{{name}1: {{uprate: 1 Mbps, downrate: 1 Mbps}}}}}}}}"
        store.edit(lambda tx: apply_contracts(tx, read_contracts(text, "file"), True))
        return store.snapshot().first(VSPGWCTenant, service=name)

    store.edit(ensure_core)
    old = offer_only("old")
    synchronizer.sync(old, Pass(store))
    store.edit(lambda tx: tx.report(old.id, address="10.0.8.2"))
    new = offer_only("new")
    [old] = store.snapshot().leaving(VSPGWCTenant)
    with pytest.raises(Waiting):
        synchronizer.delete(old, Pass(store))
    assert list(cloud.running) == [f"spgwc-{old.id}"]

    monkeypatch.setattr(gateways, "WITHDRAWAL_PATIENCE", 0)
    with pytest.raises(Waiting):
        synchronizer.delete(old, Pass(store))
    with pytest.raises(Waiting, match="the address of old"):
        synchronizer.sync(new, Pass(store))
    assert not cloud.running

    store.edit(lambda tx: tx.report(old.id, address=""))  # As the NSSF's pass does.
    synchronizer.sync(new, Pass(store))
    assert list(cloud.running) == [f"spgwc-{new.id}"]
    store.close()


def test_the_provisioners_node_gives_way_and_the_operators_binds(tmp_path):
    synchronizer = gateways.SpgwuSynchronizer(SimpleNamespace(defaults=Defaults()))
    text = "contracts: {web: {planes: {web1: {uprate: 1 Mbps, downrate: 1 Mbps}}}}"
    with closing(ModelStore(f"sqlite:///{tmp_path}/models.db", policies=[keep_in_step])) as store:
        store.edit(lambda tx: apply_contracts(tx, read_contracts(text, "file")))
        twin = store.edit(lambda tx: add_replica(tx, tx.first(Plane), node="one")).result
        chosen = synchronizer.server_spec(twin, store.snapshot())
        pinned = synchronizer.server_spec(assign(twin, node="two"), store.snapshot())
    assert [(each.node, each.node_binds) for each in (chosen, pinned)] == [("one", False), ("two", True)]
