import pytest

from model_store import ModelStore
from slice_control.contract_file import read_contracts
from slice_control.contracts import apply_contracts
from slice_control.core_network import core_follows_contracts
from slice_control.dependants import touch_dependants
from slice_control.edge.functions import EdgeFunctions
from slice_control.policies import keep_in_step
from slice_control.replicas import assign
from slice_control.summary import summarize
from tests.support.cli import EXAMPLES
from xproto.generated import models_pb2 as models

EDGE = (EXAMPLES / "edge.yaml").read_text()


def applying(text):
    return lambda tx: apply_contracts(tx, read_contracts(text, "edge.yaml"))


def updating(kind, **fields):
    return lambda tx: tx.update(assign(tx.first(kind), **fields))


@pytest.fixture
def store(tmp_path):
    def give_a_vendor(tx):
        image, flavor = tx.create(models.Image(name="old")), tx.create(models.Flavor(name="old"))
        vendor = tx.create(models.VHSSVendor(name="acme", image_id=image.id, flavor_id=flavor.id))
        updating(models.VHSSTenant, vhss_vendor_id=vendor.id)(tx)

    policies = [keep_in_step, core_follows_contracts, EdgeFunctions("edge", False), touch_dependants]
    store = ModelStore(f"sqlite:///{tmp_path}/models.db", policies=policies)
    store.edit(applying(EDGE))
    store.edit(give_a_vendor)
    yield store
    store.close()


@pytest.mark.parametrize(
    ("edit", "kinds"),
    [
        (applying(EDGE), []),
        (applying(EDGE.replace("block: tcp/23", "block: icmp")), ["ChainTenant"]),
        (applying(EDGE.replace("10.0.10.0/24", "10.0.11.0/24")), ["BreakoutTenant"]),
        (lambda tx: tx.report(tx.first(models.Plane, name="ar1").id, broken_out=True), ["BreakoutTenant"]),
        (lambda tx: tx.report(tx.first(models.Plane, name="ar1").id, shortage="full"), []),
        (lambda tx: tx.delete(tx.first(models.ServiceDependency)), ["ServiceGraph"]),
        (updating(models.Network, subnet="10.9.9.0/24"), ["ServiceGraph"]),
        (lambda tx: tx.report(tx.first(models.VSPGWUTenant).id, address="10.0.9.9"), ["ChainTenant"]),
        (updating(models.Image, name="new"), ["VHSSTenant"]),
        (updating(models.Flavor, name="new"), ["VHSSTenant"]),
        (updating(models.VHSSVendor, software="oai"), ["VHSSTenant"]),
    ],
)
def test_those_who_act_on_an_edit_are_pending_with_it_and_are_not_listed_as_edited(store, edit, kinds):
    before, commit = store.snapshot(), store.edit(edit)
    touched = [each for each in commit.changes if each.action == "report" and not each.fields]
    assert [each.kind for each in touched] == kinds
    assert all(store.snapshot().by_id(each.object.id).revision == commit.revision for each in touched)
    assert {each.kind for each in summarize(commit.changes, before)}.isdisjoint(kinds)
