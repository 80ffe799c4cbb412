import json

import pytest

from model_store import Invalid, ModelStore
from slice_control.contract_file import read_contracts, write_contracts
from slice_control.contracts import apply_contracts, delete_contracts, export_contracts
from slice_control.core_network import core_follows_contracts
from slice_control.edge import chains
from slice_control.edge.functions import EdgeFunctions
from slice_control.policies import keep_in_step
from slice_control.provisioning.state import PlaneState, ReplicaState
from slice_control.replicas import add_replica, assign
from tests.support.cli import EXAMPLES
from user_files import InputError
from xproto.generated.models_pb2 import Contract, Plane, TenantWithContainer, VSPGWUTenant

EDGE = (EXAMPLES / "edge.yaml").read_text()
PLAIN = "contracts: {web: {%s planes: {web1: {uprate: 1 Mbps, downrate: 2 Mbps, %s}}}}"
CAPTIONS = "chain: {function: captions, settings: {text: Hi}, %s},"


@pytest.fixture
def store(tmp_path):
    policies = [keep_in_step, core_follows_contracts, EdgeFunctions("edge", always_probe=False)]
    store = ModelStore(f"sqlite:///{tmp_path}/models.db", policies=policies)
    yield store
    store.close()


def apply(store, text):
    return store.edit(lambda tx: apply_contracts(tx, read_contracts(text, "file.yaml"), prune=True))


def added(store):
    """The instances beyond the core and the gateways, with their zones."""
    usual = {"enb", "mme", "hss", "nssf", "sgi"}
    tenants = store.snapshot().all_derived(TenantWithContainer)
    return {
        each.name: each.zone for each in tenants if each.name not in usual and not hasattr(each, "service")
    }


def test_instances_come_and_go_with_the_contracts_that_need_them(store):
    apply(store, PLAIN % ("", ""))
    assert added(store) == {}
    apply(store, EDGE)
    assert added(store) == {"probe": "edge", "sgi-edge": "edge", "ar-breakout": "edge", "video-firewall": ""}
    store.edit(lambda tx: delete_contracts(tx, ["ar", "robots"]))
    assert added(store) == {"video-firewall": ""}
    apply(store, PLAIN.replace("web", "video") % ("", ""))
    assert added(store) == {}


def test_an_export_and_the_checked_json_are_the_same_file(store):
    apply(store, EDGE)
    revision, exported = store.snapshot().revision, export_contracts(store.snapshot())
    for text in (write_contracts(exported), json.dumps(exported.to_json())):
        assert read_contracts(text, "export") == exported
        apply(store, text)
    assert store.snapshot().revision == revision


def test_replicas_follow_their_planes_site(store):
    apply(store, PLAIN % ("", ""))
    store.edit(lambda tx: add_replica(tx, tx.first(Plane), node="local"))
    apply(store, PLAIN % ("", "site: edge"))
    store.edit(lambda tx: add_replica(tx, tx.first(Plane)))
    assert [(each.zone, each.node) for each in store.snapshot().all(VSPGWUTenant)] == [("edge", "")] * 3


def test_a_twin_starts_where_the_policy_has_sent_its_sibling(store):
    apply(store, PLAIN % ("", "latency: 10 ms"))
    store.edit(
        lambda tx: tx.update(
            assign(tx.first(VSPGWUTenant), zone="edge", chosen_zone="edge", home_zone="core")
        )
    )
    store.edit(lambda tx: add_replica(tx, tx.first(Plane)))
    twin = store.snapshot().first(VSPGWUTenant, name="web1-2")
    assert (twin.zone, twin.home_zone) == ("edge", "core")
    apply(store, PLAIN % ("", ""))
    assert [each.zone for each in store.snapshot().all(VSPGWUTenant)] == ["core", "core"]


def test_the_shared_instances_follow_changed_settings(store):
    apply(store, PLAIN % ("", "latency: 10 ms"))
    store.edit(EdgeFunctions("kerb", always_probe=False).keep_shared)
    assert added(store) == {"probe": "kerb", "sgi-edge": "kerb"}
    store.edit(EdgeFunctions(None, always_probe=False).keep_shared)
    assert added(store) == {"probe": ""}


def test_a_metric_starts_a_function_and_holds_it_while_it_is_idle(store):
    apply(
        store, PLAIN % (CAPTIONS % "start: on-demand, idle: 5 s, trigger: {metric: sessions, above: 2}", "")
    )

    def round_with(sessions, idle):
        view, planes = (
            store.snapshot(),
            [PlaneState(1, "web1", "web", (ReplicaState(2, "web1", sessions=sessions),))],
        )
        for each in chains.amendments(chains.on_demand(view), view, planes, lambda _: idle):
            store.edit(lambda tx, each=each: chains.amend(tx, each, tx.first(Contract)))
        return "web-captions" in added(store)

    assert [round_with(*facts) for facts in [(2, 0), (3, 0), (3, 9), (0, 4), (0, 5)]] == [
        False,
        True,
        True,
        True,
        False,
    ]
    assert [event.message for event in store.events(subject="web") if event.kind.startswith("chain")] == [
        "captions joins the chain of web: it has 3 sessions, above 2",
        "captions leaves the chain of web: it has seen no packet for 5 s",
    ]


@pytest.mark.parametrize(
    ("text", "ms"), [("30 ms", 30), ("30ms", 30), ("0.5 S", 500), ('"1,5 ms"', 1.5), ("250 µs", 0.25)]
)
def test_a_budget_is_read_as_people_write_it(text, ms):
    assert (
        read_contracts(PLAIN % ("", f"latency: {text}"), "f").contracts["web"].planes["web1"].latency_ms == ms
    )


@pytest.mark.parametrize(
    ("contract", "plane", "cause"),
    [
        ("", "latency: 30", "has no unit"),
        ("", "latency: 0 ms", "no round trip takes no time"),
        ("", 'latency: "1,500 ms"', "decimal mark"),
        ("breakout: {destinations: [10.0.10.7/24]},", "", "must be an IPv4 address or network"),
        ("breakout: {when: never},", "", "over-budget"),
        ("chain: [{function: captions}],", "", "captions needs settings"),
        ("chain: [{function: firewall, settings: {block: 'tcp/23; reboot'}}],", "", "must be all, icmp"),
        (CAPTIONS % "traffic: udp/70000", "", "must be all, icmp"),
        (CAPTIONS % "trigger: {metric: sessions, above: 1}", "", "needs start: on-demand"),
        (CAPTIONS % "start: on-demand, trigger: {metric: utilization, above: 80}", "", "write 0.8"),
    ],
)
def test_bad_keys_are_refused_with_place_and_cause(contract, plane, cause):
    with pytest.raises(InputError, match=rf"file.yaml:1: .*{cause}"):
        read_contracts(PLAIN % (contract, plane), "file.yaml")


def test_a_chain_written_over_rest_is_held_to_the_same_rules(store):
    apply(store, PLAIN % ("", ""))
    for chain in ("[", "7", '[{"function": "rm"}]'):
        with pytest.raises(Invalid, match="chain"):
            store.edit(lambda tx, chain=chain: tx.update(assign(tx.first(Contract), chain=chain)))
