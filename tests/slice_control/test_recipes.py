"""Recipes among contracts, planes and the core."""

import pytest

from slice_control.contract_file import read_contracts
from slice_control.contracts import apply_contracts, export_contracts
from slice_control.core_network import ensure_core
from slice_control.policies import keep_in_step
from slice_control.recipes import SliceConventions
from slice_control.replicas import add_replica, assign
from slicewright.operator_files import check_file
from tests.support.cli import EXAMPLES
from tests.support.recipes import Models, recipe
from user_files import InputError
from xproto.generated.models_pb2 import Plane, VSPGWUTenant

RECIPE = (EXAMPLES / "thesis.tosca.yaml").read_text()
CONTRACTS = read_contracts((EXAMPLES / "thesis.yaml").read_text(), "thesis.yaml")


def network(core=True, contracts=None):
    models = Models(policies=[keep_in_step], conventions=SliceConventions)
    if core:
        models.edit(ensure_core)
    if contracts:
        models.edit(lambda tx: apply_contracts(tx, contracts))
    return models


def gateways(models):
    planes = {plane.id: plane.number for plane in models.all("Plane")}
    return {
        *((each.name, each.number) for each in models.all("Contract")),
        *((each.name, each.service) for each in models.all("VSPGWCTenant")),
        *((u.name, u.service, u.uprate, u.downrate, planes[u.plane_id]) for u in models.all("VSPGWUTenant")),
    }


def add_twin(models):
    models.edit(lambda tx: add_replica(tx, tx.first(Plane, name="web1"), node="roomy"))


@pytest.mark.parametrize(("core", "contracts"), [(False, None), (True, None), (True, CONTRACTS)])
def test_the_thesis_recipe_gives_the_nine_gateways_of_the_contracts(core, contracts):
    models = network(core, contracts)
    models.apply(RECIPE)
    models.edit(ensure_core)
    assert gateways(models) == gateways(network(contracts=CONTRACTS))
    assert len(models.all("VSPGWCTenant") + models.all("VSPGWUTenant")) == 9
    assert [service.name for service in models.all("VSPGWUService")] == ["VSPGWUService"]
    assert models.apply(RECIPE) == []


def test_twins_outlast_an_apply_stay_out_of_an_export_and_go_with_a_delete():
    models = network()
    models.apply(RECIPE)
    add_twin(models)
    assert models.apply(RECIPE) == []
    assert "web1-2" not in models.export()
    models.delete(RECIPE)
    assert gateways(models) == set()


def test_a_delete_leaves_the_core_and_other_contracts():
    other = read_contracts("contracts: {iot: {planes: {iot1: {uprate: 1 Mbps, downrate: 1 Mbps}}}}", "")
    models = network(contracts=other)
    before = gateways(models), len(models.all("ServiceDependency"))
    text = RECIPE + "    mme: {type: tosca.nodes.VMMETenant, properties: {name: vmme1}}\n"
    models.apply(text)
    models.delete(text)
    assert (gateways(models), len(models.all("ServiceDependency"))) == before
    assert [mme.name for mme in models.all("VMMETenant")] == ["vmme1"]


def test_a_recipe_that_names_the_core_instance_can_add_a_second():
    models = network()
    models.apply(recipe(*(f"{n}: {{type: T.VMMETenant, properties: {{name: {n}}}}}" for n in ("two", "mme"))))
    assert [mme.name for mme in models.all("VMMETenant")] == ["mme", "two"]


def test_gateways_that_name_no_service_are_paired_as_oai_pairs_them():
    models = network()
    nodes = [f"c{n}: {{type: T.VSPGWCTenant, properties: {{name: c{n}}}}}" for n in (1, 2)]
    nodes += [f"u{n}: {{type: T.VSPGWUTenant, properties: {{name: u{n}}}}}" for n in (1, 2, 3, 4)]
    models.apply(recipe(*nodes))
    assert [each.service for each in models.all("VSPGWUTenant")] == ["c1", "c2", "c1", "c2"]
    models.delete(recipe(*nodes))
    assert gateways(models) == set()


def test_an_edit_to_an_exported_plane_holds():
    models = network(contracts=CONTRACTS)
    edited = models.export().replace("downrate: 30", "downrate: 31")
    models.apply(edited)
    assert models.apply(edited) == []
    assert models.view.first(VSPGWUTenant, name="video2").downrate == 31


def test_an_export_keeps_the_replica_that_an_operator_disabled():
    models, fresh = network(contracts=CONTRACTS), network()
    add_twin(models)
    models.edit(lambda tx: tx.update(assign(tx.first(VSPGWUTenant, name="web1"), selectable=False)))
    fresh.apply(models.export())
    assert export_contracts(fresh.view) == export_contracts(models.view)
    assert [each.name for each in fresh.all("VSPGWUTenant") if not each.selectable] == ["web1"]


def test_a_policys_refusal_has_the_line_of_its_node():
    text = RECIPE.replace("uprate: 2, downrate: 4", "uprate: 2, downrate: 4, capacity: 1")
    line = text[: text.index("capacity")].count("\n") + 1
    for attempt in (network().apply, lambda text: check_file(text, "r.yaml")):
        with pytest.raises(InputError, match=rf"r.yaml:{line}: web2: .*below one UE's downrate"):
            attempt(text)


@pytest.mark.parametrize("core", [False, True])
def test_a_core_service_is_there_to_be_referred_to_but_only_by_its_own_names(core):
    models = network(core)
    service = "s: {type: T.VSPGWCService, properties: {name: %s, must-exist: true}}"
    with pytest.raises(InputError, match="there is no VSPGWCService named 'other'"):
        models.apply(recipe(service % "other"))
    models.apply(
        recipe(service % "VSPGWCService", "u: {type: T.VSPGWUTenant, properties: {name: u, service: a}}")
    )
    assert [each.name for each in models.all("VSPGWCService") + models.all("VSPGWUService")] == [
        "vspgwc",
        "vspgwu",
    ]


def test_check_trusts_what_must_exist():
    contracts, _ = check_file(
        recipe(
            "s: {type: T.VSPGWUService, properties: {name: vspgwu, must-exist: true}}",
            "old: {type: T.VSPGWUTenant, properties: {name: old, must-exist: true, selectable: false}}",
            "u: {type: T.VSPGWUTenant, properties: {name: u, service: web}, requirements: [{owner: s}]}",
        ),
        "r.yaml",
    )
    assert list(contracts.contracts["web"].planes) == ["u"]


def test_an_export_names_a_node_only_if_the_operator_did():
    def edit_twin(**values):
        models.edit(lambda tx: tx.update(assign(tx.first(VSPGWUTenant, name="web1-2"), **values)))

    models = network(contracts=CONTRACTS)
    add_twin(models)
    edit_twin(selectable=False)
    assert ("web1-2" in models.export(), "roomy" in models.export()) == (True, False)
    edit_twin(node=None)
    edit_twin(node="roomy")
    assert "node: roomy" in models.export()
