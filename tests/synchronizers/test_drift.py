from contextlib import closing
from types import SimpleNamespace

from model_store import ModelStore
from model_store.membership import Membership
from slice_control.core_network import ensure_core
from synchronizers.backends import Server
from synchronizers.drift import DriftWatch
from synchronizers.engine import Engine
from synchronizers.services.core import HssSynchronizer
from synchronizers.shares import CORE
from xproto.generated.models_pb2 import VHSSTenant


def test_a_server_that_died_with_its_orchestrator_is_withdrawn_by_the_successor(tmp_path):
    with closing(ModelStore(f"sqlite:///{tmp_path}/models.db")) as store:
        store.edit(ensure_core)
        hss = store.snapshot().first(VHSSTenant)
        store.edit(lambda tx: tx.report(hss.id, boot_id="1"))
        name = HssSynchronizer.server_name(hss)
        servers = {name: Server(name, "running", "1", {})}
        holder, successor = (Membership(store.database, each, [CORE]) for each in "ab")
        engine = Engine(store, [HssSynchronizer(None)], membership=successor)
        watch = DriftWatch(store, SimpleNamespace(servers=servers.copy), engine)
        holder.play_round()
        successor.play_round()
        watch.look()
        servers.clear()
        watch.look()
        assert store.snapshot().first(VHSSTenant).boot_id == "1"
        holder.stop()
        successor.play_round()
        watch.look()
        assert store.snapshot().first(VHSSTenant).boot_id == ""
