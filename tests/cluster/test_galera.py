"""Three orchestrators on a real three-node Galera cluster, each preferring another node."""

import json
import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager, suppress

import pytest

from model_store import ModelStore, StoreUnavailable
from slicewright.errors import Failure
from slicewright.lifecycle import await_settled
from synchronizers.faults import PermanentFault
from synchronizers.shares import GATEWAYS
from tests.support.fleet import fleet
from tests.support.galera import Galera
from tests.support.system import eventually
from xproto.generated.models_pb2 import Flavor, VSPGWUTenant

pytestmark = [pytest.mark.integration, pytest.mark.timeout(400)]


@pytest.fixture(scope="module")
def galera():
    with Galera() as cluster:
        yield cluster


def contract(name, planes=6, uprate=5):
    """The spare replicas are the provisioner's work."""
    plane = {"uprate": f"{uprate} Mbps", "downrate": "10 Mbps", "replicas": {"spare": 1}}
    return json.dumps({"contracts": {name: {"planes": {f"{name}{n}": plane for n in range(planes)}}}})


def test_edits_on_all_nodes_at_once_lose_nothing_and_are_read_at_once(galera):

    def edit(number):
        with closing(stores[number]) as store, closing(ModelStore(urls[number - 1])) as elsewhere:
            for count in range(20):
                name = f"{number}-{count}"
                store.edit(lambda tx, name=name: tx.create(Flavor(name=name)))
                assert elsewhere.snapshot().first(Flavor, name=name)

    urls = galera.new_database()
    stores = [ModelStore(url) for url in urls]
    with ThreadPoolExecutor() as pool:
        list(pool.map(edit, range(3)))
    with closing(ModelStore(urls[0])) as store:
        assert [flavor.id for flavor in store.snapshot().all(Flavor)] == list(range(1, 61))
    conflicts = ("wsrep_local_cert_failures", "wsrep_local_bf_aborts")
    assert sum(int(node.status(name)) for node in galera.nodes for name in conflicts), "nothing was tested"


@contextmanager
def hung(node):
    node.process.send_signal(signal.SIGSTOP)
    try:
        os.waitid(os.P_PID, node.process.pid, os.WSTOPPED)  # Its threads do not all stop at once.
        yield
    finally:
        node.process.send_signal(signal.SIGCONT)


@contextmanager
def cut_off(node):
    with node.connect() as connection:
        connection.query("SET GLOBAL wsrep_provider_options = 'gmcast.isolate=1'")
        try:
            eventually(lambda: node.status("wsrep_ready") == "OFF", what="it has lost its quorum")
            yield
        finally:
            connection.query("SET GLOBAL wsrep_provider_options = 'gmcast.isolate=0'")


@pytest.mark.parametrize("trouble", [hung, cut_off])
def test_the_store_leaves_a_node_that_does_not_serve(galera, trouble):
    """It fails in the middle of an edit, whose next statement would by itself wait for a minute."""

    def edit():
        with suppress(StoreUnavailable):
            return store.edit(create)

    def create(tx):
        if troubles:
            stack.enter_context(troubles.pop()(galera.nodes[0]))
        return tx.create(Flavor(name="after"))

    troubles = [trouble]
    with closing(ModelStore(galera.new_database()[0])) as store, ExitStack() as stack:
        store.edit(lambda tx: tx.create(Flavor(name="before")))
        eventually(edit, 55, "an edit lands")
        assert [flavor.name for flavor in store.snapshot().all(Flavor)] == ["before", "after"]
    eventually(galera.is_whole, 90, "the node is back")


def test_the_work_goes_on_through_a_freeze_a_lost_node_and_a_death(galera, tmp_path, record_property):
    urls = galera.new_database()
    with fleet(tmp_path, urls[2]) as rig:
        everyone = [rig.add(url) for url in urls]

        def divided_among(members):
            leases = rig.leases()
            holders = [leases.get(name) for name in GATEWAYS]
            fair = all(holders.count(member) == len(GATEWAYS) / len(members) for member in members)
            return fair and leases.get("core") in members and leases.get("provisioner") in members

        def serves(planes, asked):
            eventually(lambda: len(rig.store.snapshot().all(VSPGWUTenant)) == 2 * planes, 60, "it has spares")
            status = await_settled(asked.api, 120)
            replicas = [each for service in status["services"] for each in service["replicas"]]
            booted = {name for name in rig.cloud.running if name.startswith("spgwu")}
            assert booted == {f"spgwu-{each['id']}" for each in replicas if each["state"] == "ready"}
            assert len(booted) == 2 * planes

        eventually(lambda: divided_among(everyone), 120, "the leases are divided")
        everyone[0].api.request("POST", "apply", contract("web"))
        serves(6, asked=everyone[1])
        assert set(rig.cloud.booted_by.values()) == {member.process.pid for member in everyone}

        # A fault reaches the operator through any orchestrator, and so does its cure.
        def refuse(spec, pid):
            if spec.label == "bad0" and spec.config["uprate_bps"] == 7_000_000:
                raise PermanentFault("no room for that")

        rig.cloud.before_boot = refuse
        everyone[0].api.request("POST", "apply", contract("bad", 1, uprate=7))
        for member in everyone:
            with pytest.raises(Failure, match="bad0: no room for that"):
                await_settled(member.api, 120)
        everyone[1].api.request("POST", "apply", contract("bad", 1))
        with ThreadPoolExecutor() as pool:
            list(pool.map(lambda member: await_settled(member.api, 120), everyone))

        # The provisioner freezes in the middle of a pass.
        frozen, caught = rig.leases()["provisioner"], threading.Event()
        others = [member for member in everyone if member is not frozen]

        def freeze(spec, pid):
            if pid == frozen.process.pid and not caught.is_set():
                frozen.process.send_signal(signal.SIGSTOP)
                caught.set()

        rig.cloud.before_boot = freeze
        others[0].api.request("POST", "apply", contract("video"))
        assert caught.wait(60)
        since = time.monotonic()
        eventually(lambda: divided_among(others), 60, "the frozen one is replaced")
        record_property("frozen one replaced, s", time.monotonic() - since)
        serves(13, asked=others[1])
        frozen.process.send_signal(signal.SIGCONT)
        eventually(lambda: divided_among(everyone), 60, "it joins again")
        serves(13, asked=frozen)

        galera.nodes[0].process.kill()
        everyone[0].api.request("POST", "apply", contract("voice", 2))
        serves(15, asked=everyone[0])

        dead = rig.leases()["core"]
        others = [member for member in everyone if member is not dead]
        dead.kill()
        since = time.monotonic()
        others[0].api.request("DELETE", "contracts", name="video")
        eventually(lambda: divided_among(others), 60, "the dead one is replaced")
        record_property("dead one replaced, s", time.monotonic() - since)
        serves(9, asked=others[1])

        decisions = [
            e for e in rig.store.events(limit=10_000) if (e.actor, e.kind) == ("provisioner", "create")
        ]
        assert len(decisions) == 15
