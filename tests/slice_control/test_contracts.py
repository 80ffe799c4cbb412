"""Contracts, planes and gateways stay in step, whichever of them is edited."""

import pytest

from model_store import Invalid, ModelStore
from nssf_vnf.table import Subscriber
from slice_control import subscriber_store
from slice_control.contract_file import read_contracts, write_contracts
from slice_control.contracts import apply_contracts, delete_contracts, export_contracts
from slice_control.core_network import core_follows_contracts, service_id
from slice_control.policies import keep_in_step
from slice_control.replicas import assign
from synchronizers.services.networks import network_specs
from synchronizers.slice_table import build_table
from tests.support.cli import EXAMPLES
from user_files import InputError
from xproto.generated.models_pb2 import (
    Contract,
    Network,
    Plane,
    TenantWithContainer,
    VSPGWCTenant,
    VSPGWUTenant,
)

THESIS = (EXAMPLES / "thesis.yaml").read_text()
RATES = "uprate: 1 Mbps, downrate: 2 Mbps"


@pytest.fixture
def store(tmp_path):
    store = ModelStore(f"sqlite:///{tmp_path}/models.db", policies=[keep_in_step, core_follows_contracts])
    apply(store, THESIS)
    yield store
    store.close()


def apply(store, text, prune=False):
    return store.edit(lambda tx: apply_contracts(tx, read_contracts(text, "test.yaml"), prune)).changes


def edit(store, kind, name, /, **fields):
    store.edit(lambda tx: tx.update(assign(tx.first(kind, name=name), **fields)))


def delete(store, kind, name):
    store.edit(lambda tx: tx.delete(tx.first(kind, name=name)))


def column(store, kind, field):
    return {obj.name: getattr(obj, field) for obj in store.snapshot().all(kind)}


def iot(planes):
    return f"contracts: {{iot: {{planes: {{{planes}}}}}}}"


def test_numbers_follow_file_order_and_never_move(store):
    assert column(store, Contract, "number") == {"video": 1, "web": 2, "stresstest": 3}
    assert list(column(store, Plane, "number").values()) == [1, 2, 3, 4, 5, 6]
    apply(store, THESIS.replace("      video1:", f"      video0: {{{RATES}}}\n      video1:"))
    assert column(store, Plane, "number").items() >= {("video0", 7), ("video1", 1), ("stress", 6)}


def test_an_explicit_number_is_not_handed_to_an_earlier_plane(store):
    apply(store, iot(f"a: {{{RATES}}}, b: {{number: 7, {RATES}}}"))
    assert column(store, Plane, "number").items() >= {("a", 8), ("b", 7)}


def test_what_a_file_leaves_out_stays_unless_pruned(store):
    apply(store, iot(f"a: {{{RATES}}}"))
    table = build_table(store.snapshot())
    assert (len(table.services), table.default, table.imsi_digits) == (4, "web", 2)
    apply(store, iot(f"a: {{{RATES}}}"), prune=True)
    assert (list(column(store, VSPGWCTenant, "service")), list(column(store, VSPGWUTenant, "service"))) == (
        ["iot"],
        ["a"],
    )
    assert build_table(store.snapshot()).default is None


@pytest.mark.parametrize(
    ("clash", "holder"),
    [("number: 2", "web"), ('snssai: {sst: 1, sd: "000001"}', "video"), ("vendor: acme", "Vendor")],
)
def test_a_clash_with_what_is_stored_changes_nothing(store, clash, holder):
    revision = store.snapshot().revision
    with pytest.raises(Invalid, match=holder):
        apply(store, f"contracts: {{iot: {{{clash}, planes: {{a: {{{RATES}}}}}}}}}")
    assert store.snapshot().revision == revision


def test_a_file_may_name_a_stored_contract_unless_it_prunes_it(store):
    apply(store, "default: video")
    assert build_table(store.snapshot()).default == "video"
    with pytest.raises(InputError, match="video"):
        apply(store, "default: video", prune=True)


def test_planes_of_one_name_get_replicas_of_their_own(store):
    apply(store, iot(f"web1: {{{RATES}, replicas: {{min: 2}}}}"))
    assert [name for name, service in column(store, VSPGWUTenant, "service").items() if service == "iot"] == [
        "iot-web1",
        "iot-web1-2",
    ]


def test_a_replicas_rate_is_its_planes(store):
    edit(store, Plane, "web1", min_replicas=2)
    edit(store, VSPGWUTenant, "web1-2", downrate=12.5)
    assert column(store, VSPGWUTenant, "downrate")["web1"] == column(store, Plane, "downrate")["web1"] == 12.5


def test_a_plane_is_disabled_when_all_its_replicas_are(store):
    edit(store, Plane, "web1", min_replicas=2)
    edit(store, VSPGWUTenant, "web1", selectable=False)
    assert apply(store, write_contracts(export_contracts(store.snapshot()))) == []
    assert column(store, Plane, "selectable")["web1"]
    edit(store, VSPGWUTenant, "web1-2", selectable=False)
    edit(store, Plane, "web1", min_replicas=3)
    assert not column(store, Plane, "selectable")["web1"]
    assert not column(store, VSPGWUTenant, "selectable")["web1-3"]
    edit(store, Plane, "web1", selectable=True)
    assert all(column(store, VSPGWUTenant, "selectable").values())


def test_a_lone_gateway_brings_its_plane_and_contract_and_takes_them_along(store):
    store.edit(
        lambda tx: tx.create(VSPGWUTenant(name="Meter", service="iot", owner_id=service_id(tx, "vspgwu")))
    )
    assert column(store, Plane, "number")["Meter"] == 7
    with pytest.raises(Invalid, match="need their SPGW-C"):
        delete(store, VSPGWCTenant, "iot")
    delete(store, VSPGWUTenant, "Meter")
    delete(store, VSPGWCTenant, "iot")
    assert "Meter" not in column(store, Plane, "name")
    assert "iot" not in column(store, Contract, "name")


def test_a_deleted_replica_is_replaced_below_the_minimum(store):
    edit(store, Plane, "web1", min_replicas=2)
    gone = column(store, VSPGWUTenant, "id")["web1"]
    delete(store, VSPGWUTenant, "web1")
    assert column(store, VSPGWUTenant, "id")["web1"] > gone


@pytest.mark.parametrize(
    ("kind", "name", "fields"),
    [
        (Contract, "web", {"name": "www"}),
        (Contract, "web", {"sd": "12"}),
        (Contract, "web", {"plmns": "1-1"}),
        (Plane, "web1", {"min_replicas": 9}),
        (Plane, "web1", {"capacity": 1}),
        (Plane, "web1", {"name": "a\nb"}),
        (VSPGWUTenant, "web1", {"name": "web2"}),
    ],
)
def test_a_direct_edit_meets_the_contract_files_rules(store, kind, name, fields):
    with pytest.raises(Invalid):
        edit(store, kind, name, **fields)


def test_subscribers_forget_a_deleted_contract(store):
    apply(
        store,
        'subscribers: [{imsi: "00101*", service: [video, web], plane: video2},'
        ' {imsi: "00102*", service: video}]',
    )
    store.edit(lambda tx: delete_contracts(tx, ["video"]))
    assert subscriber_store.load(store.snapshot()) == [Subscriber("00101*", ("web",), None)]


def test_the_core_is_wired_as_the_service_graph_and_goes_with_the_last_contract(store):
    reaches = {name: spec.reaches for name, spec in network_specs(store.snapshot()).items()}
    assert (reaches["enb"], reaches["hss"], reaches["sgi"]) == ({"mme", "spgwu"}, {"mme", "nssf"}, set())
    store.edit(lambda tx: delete_contracts(tx, ["video", "web", "stresstest"]))
    assert store.snapshot().all_derived(TenantWithContainer) == store.snapshot().all(Network) == []
    apply(store, THESIS)
    assert len(store.snapshot().all_derived(TenantWithContainer)) == 14
