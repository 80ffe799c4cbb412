import json
from contextlib import closing, nullcontext
from pathlib import Path
from types import SimpleNamespace

import pytest

from model_store import ModelStore
from slice_control.contract_file import read_contracts
from slice_control.contracts import apply_contracts
from slice_control.core_network import core_follows_contracts
from slice_control.policies import keep_in_step
from synchronizers.backends import Server
from synchronizers.base import Defaults, Pass
from synchronizers.recorder import Recorder
from synchronizers.services import nssf
from xproto.generated.models_pb2 import NSSFTenant

CONTRACT = "contracts: {web: {apn: %s, planes: {web1: {uprate: 1 Mbps, downrate: 1 Mbps}}}}"


class Site:
    """An NSSF whose table's version is the number of pushes."""

    def __init__(self, store, folder):
        self.store, self.pushed = store, []
        server = Server("nssf", "running", "1", {"nssf": "10.0.11.2"}, endpoints={"grpc": ""})
        self.synchronizer = nssf.NssfSynchronizer(
            SimpleNamespace(
                cloud=SimpleNamespace(ensure_server=lambda _: server),
                fabric=SimpleNamespace(plug=lambda _: None),
                ansible=SimpleNamespace(work_dir=folder, run=self.push),
                defaults=Defaults(),
                nssf_config={},
                hss_database="",
            )
        )

    def push(self, playbook, host, variables):
        (service,) = json.loads(Path(variables["table_file"]).read_text())["services"]
        self.pushed.append(service["apn"])
        return {"version": len(self.pushed)}

    def state(self, refresh):
        return SimpleNamespace(version=len(self.pushed))

    def begin_pass_for(self, apn):
        self.store.edit(lambda tx: apply_contracts(tx, read_contracts(CONTRACT % apn, "file")))
        return Pass(self.store)

    def finish(self, attempt):
        tenant = attempt.view.first(NSSFTenant)
        self.synchronizer.sync(tenant, attempt)
        Recorder(self.store).record(tenant, attempt, "ready", "OK")


@pytest.mark.parametrize(("latest", "pushed"), [("first", ["first"]), ("third", ["first", "third"])])
def test_a_pass_that_an_edit_has_overtaken_pushes_no_outdated_table(tmp_path, monkeypatch, latest, pushed):
    policies = [keep_in_step, core_follows_contracts]
    with closing(ModelStore(f"sqlite:///{tmp_path}/models.db", policies=policies)) as store:
        site = Site(store, tmp_path)
        monkeypatch.setattr(nssf, "NssfClient", lambda *_, **__: nullcontext(site))
        site.finish(site.begin_pass_for("first"))
        overtaken = site.begin_pass_for("second")
        site.begin_pass_for(latest)

        def look_again():
            assert not nssf.is_current(store.snapshot().first(NSSFTenant), store.snapshot())
            Pass.look_again(overtaken)

        overtaken.look_again = look_again
        site.finish(overtaken)
        assert site.pushed == pushed
        assert nssf.is_current(store.snapshot().first(NSSFTenant), store.snapshot())
