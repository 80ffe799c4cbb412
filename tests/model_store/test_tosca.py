"""Recipes by xos-tosca's rules, on a store with no policies."""

import os
from pathlib import Path

import pytest
import yaml

from model_store.tosca import node_type
from tests.support.recipes import SCHEMA, Models, recipe
from user_files import InputError, read_text
from xproto import load_schema
from xproto.generated.models_pb2 import Image, Service, ServiceInstance, VMMEVendor

SMALL = "small: {type: T.Flavor, properties: {name: small}}"
SERVICES = [f"{name}: {{type: T.Service, properties: {{name: {name}}}}}" for name in "ab"]
PLUGIN = """
message Shelf (XOSBase) {
    required string name = 1;
    optional manytoone above->Shelf:below = 2:1001;
    optional manytomany flavors->Flavor:shelves = 3:1010;
    repeated int32 sizes = 4;
    optional bytes seal = 5;
}
message Label (XOSBase) {
    optional manytoone shelf->Shelf:labels = 1:1002 [tosca_key_one_of = "flavor"];
    optional manytoone flavor->Flavor:labels = 2:1011 [tosca_key_one_of = "shelf"];
    optional string text = 3;
}
message Note (XOSBase) { optional string text = 1; }
"""


@pytest.fixture
def models():
    return Models()


@pytest.fixture(scope="module")
def plugin_schema(tmp_path_factory):
    file = tmp_path_factory.mktemp("plugin") / "shelves.xproto"
    file.write_text(PLUGIN)
    return load_schema([file])


def refusal(models, *nodes):
    with pytest.raises(InputError) as caught:
        models.apply(recipe(*nodes))
    return caught.value


def test_a_requirement_may_come_before_its_node(models):
    vendor = "v: {type: T.VMMEVendor, properties: {name: oai}, requirements: [{flavor: {node: small}}]}"
    models.apply(recipe(vendor, SMALL))
    assert models.all("VMMEVendor")[0].flavor_id == models.all("Flavor")[0].id
    assert models.apply(recipe(vendor, SMALL)) == []


def test_a_match_gets_the_properties_given_and_keeps_the_rest(models):
    models.apply(recipe("x: {type: T.Flavor, properties: {name: small, flavor: m1, description: old}}"))
    models.apply(recipe("y: {type: T.Flavor, properties: {name: ' small ', flavor: m2, must-exist: yes}}"))
    assert [(each.flavor, each.description) for each in models.all("Flavor")] == [("m2", "old")]
    models.apply(recipe("z: {type: T.Flavor, properties: {name: small, description: null}}"))
    assert not models.all("Flavor")[0].HasField("description")


def test_links_are_keys_and_choices_have_no_letter_case(models):
    link = "d: {type: T.ServiceDependency, properties: {connect_method: %s}, requirements: %s}"
    ends = "[{provider_service: a}, {subscriber_service: b}]"
    models.apply(recipe(*SERVICES, link % ("None", ends)))
    (change,) = models.apply(recipe(*SERVICES, link % ("Private", ends)))
    assert change.fields == {"connect_method": ("none", "private")}


def test_a_base_type_refers_to_a_stored_heir(models):
    models.apply(recipe("s: {type: T.VMMEService, properties: {name: vmme}}"))
    tenant = "t: {type: T.VMMETenant, properties: {name: mme}, requirements: [{owner: s}]}"
    models.apply(recipe("s: {type: T.Service, properties: {name: vmme, must-exist: true}}", tenant))
    assert models.all("VMMETenant")[0].owner_id == models.all("VMMEService")[0].id


def test_text_stays_as_typed(models):
    models.apply(recipe("x: {type: T.Service, properties: {name: no, versionNumber: 1.10, kind: 010}}"))
    (service,) = models.all("Service")
    assert (service.name, service.versionNumber, service.kind) == ("no", "1.10", "010")


@pytest.mark.parametrize(
    ("node", "cause"),
    [
        ("{type: T.VSPGWCtenant}", "the nearest is tosca.nodes.VSPGWCTenant"),
        ("{type: toska.nodes.Image}", "the nearest is tosca.nodes.Image"),
        ("{type: T.Vendor}", "unknown type"),
        ("{properties: {name: x}}", "needs a type"),
        ("{type: T.Image, propertes: {name: x}}", "did you mean 'properties'"),
        ("{type: T.Image, properties: {name: x, pth: y}}", "did you mean 'path'"),
        ("{type: T.Image, properties: {path: y}}", "the property name is missing"),
        ("{type: T.Image, properties: {name: }}", "the property name is empty"),
        ("{type: T.Image, properties: {name: {get_input: x}}}", "one plain value"),
        ("{type: T.Image, properties: {name: x, kind: disk}}", "must be one of vm, container"),
        ("{type: T.Image, properties: {name: x, state: ready}}", "cannot be set"),
        ("{type: T.Image, properties: {name: x, must-exist: true}}", "there is no Image named 'x'"),
        ("{type: T.Image, properties: {name: x, must-exist: maybe}}", "true or false"),
        ("{type: T.Image, properties: {name: x, must-exist: null}}", "is empty; write true or false"),
        ("{type: T.Slice, properties: {name: x, max_instances: 3000000000}}", "does not fit"),
        ("{type: T.VSPGWUTenant, properties: {name: x, uprate: 5 Mbps}}", "in Mb/s"),
        ("{type: T.Slice, properties: {name: x, site: y}}", "under requirements"),
        ("{type: T.Slice, properties: {name: x}, requirements: [{site: smal}]}", "did you mean 'small'"),
        ("{type: T.Slice, properties: {name: x}, requirements: [{site: small}]}", "must be a Site"),
        ("{type: T.Slice, properties: {name: x}, requirements: [{sight: small}]}", "did you mean 'site'"),
        ("{type: T.Slice, properties: {name: x}, requirements: [{site: , node: small}]}", "indent"),
        ("{type: T.NetworkSlice}", "the requirement network is missing"),
    ],
)
def test_a_fault_has_its_line_and_cause_and_nothing_is_applied(models, node, cause):
    error = refusal(models, SMALL, f"bad: {node}")
    assert str(error).startswith("r.yaml:5: bad: ")
    assert cause in str(error)
    assert models.all("Flavor") == []


def test_faults_are_listed_together_at_their_own_lines(models):
    long = "x" * 100
    nodes = [f"{label}:\n  type: T.Service\n  properties:\n    name: {long}" for label in "ab"]
    problems = refusal(models, *nodes).problems
    assert [problem.line for problem in problems] == [7, 11]
    assert problems[0].field == "topology_template.node_templates.a.properties.name"


def test_two_nodes_for_one_object_must_agree(models):
    nodes = [f"{label}: {{type: T.Flavor, properties: {{name: small, flavor: {label}}}}}" for label in "ab"]
    assert "contradicts the node 'a'" in str(refusal(models, *nodes))
    assert len(models.apply(recipe(SMALL, nodes[0]))) == 1


def test_several_matches_are_refused_unless_the_tag_tells_them_apart(models):
    models.edit(lambda tx: [tx.create(Image(name="os", tag=tag)) for tag in (None, "new")])
    assert "2 objects" in str(refusal(models, "x: {type: T.Image, properties: {name: os}}"))
    fresh = Models()
    fresh.apply(models.export())
    assert [image.tag for image in fresh.all("Image")] == ["", "new"]
    assert models.apply(models.export()) == []


def test_a_cycle_is_named_and_a_long_chain_is_none(plugin_schema):
    shelf = "s%d: {type: T.Shelf, properties: {name: s%d}, requirements: [{above: s%d}]}"
    models = Models(plugin_schema)
    assert "s1 -> s2 -> s1" in str(refusal(models, shelf % (0, 0, 1), shelf % (1, 1, 2), shelf % (2, 2, 1)))
    chain = [shelf % (n, n, n + 1) for n in range(1500)]
    assert len(models.apply(recipe(*chain, "s1500: {type: T.Shelf, properties: {name: top}}"))) == 1501


def test_a_plugins_lists_bytes_and_alternative_keys_survive_an_export(plugin_schema):
    models, fresh = Models(plugin_schema), Models(plugin_schema)
    models.apply(
        recipe(
            SMALL,
            "big: {type: T.Flavor, properties: {name: big}}",
            's: {type: T.Shelf, properties: {name: s, sizes: [1, 2], seal: "\\xff\\0"},'
            " requirements: [{flavors: small}, {flavors: big}]}",
            "one: {type: T.Label, properties: {text: one}, requirements: [{shelf: s}]}",
            "two: {type: T.Label, properties: {text: two}, requirements: [{flavor: big}]}",
        )
    )
    assert models.apply(models.export()) == []
    fresh.apply(models.export())
    (shelf,) = fresh.all("Shelf")
    assert (list(shelf.sizes), shelf.seal, len(shelf.flavors_ids)) == ([1, 2], b"\xff\0", 2)
    assert [label.text for label in fresh.all("Label")] == ["one", "two"]
    assert "one of shelf, flavor" in str(refusal(models, "x: {type: T.Label}"))
    assert "neither a name nor a tosca_key" in str(refusal(models, "x: {type: T.Note}"))


def test_an_export_says_what_it_cannot_address(models):
    models.edit(lambda tx: tx.create(ServiceInstance(owner_id=tx.create(Service(name="a")).id)))
    assert models.export().startswith("# Left out, having no key of its own: ServiceInstance 2\n")
    assert models.apply(models.export()) == []


def test_delete_spares_what_says_must_exist_and_skips_what_is_gone(models):
    nodes = [
        "small: {type: T.Flavor, properties: {name: small, must-exist: false}}",
        "v: {type: T.VMMEVendor, properties: {name: oai}, requirements: [{flavor: small}]}",
        *SERVICES,
        "d: {type: T.ServiceDependency, requirements: [{provider_service: a}, {subscriber_service: b}]}",
    ]
    models.apply(recipe(*nodes))
    assert len(models.delete(recipe(*nodes))) == 4
    assert (len(models.all("Flavor")), models.view.all(VMMEVendor)) == (1, [])
    assert models.delete(recipe(*nodes)) == []


def test_a_node_type_lists_what_an_operator_may_set():
    (definition,) = yaml.safe_load(node_type(SCHEMA["VSPGWUTenant"]))["node_types"].values()
    assert definition["properties"]["selectable"]["type"] == "boolean"
    assert "address" not in definition["properties"]
    assert "vspgwu_vendor" in [name for each in definition["requirements"] for name in each]


@pytest.fixture
def corpus():
    if not os.environ.get("SLICEWRIGHT_CORPUS"):
        pytest.skip("SLICEWRIGHT_CORPUS does not name a corpus folder")
    return Path(os.environ["SLICEWRIGHT_CORPUS"])


def test_published_recipes_fail_only_on_models_that_are_not_installed(models, corpus):
    files = sorted((corpus / "tosca").iterdir())
    assert files
    for file in files:
        with pytest.raises(InputError) as caught:
            models.apply(read_text(file))
        for problem in caught.value.problems:
            assert any(cause in problem.message for cause in ("unknown type", "no requirement")), problem


def test_a_published_service_runs_its_published_recipe(corpus):
    models = Models(load_schema([corpus / "xproto/opencord+exampleservice+exampleservice@cord-5.0.xproto"]))
    service = "s: {type: T.ExampleService, properties: {name: exampleservice, service_message: hello}}"
    models.apply(recipe(service))
    text = read_text(corpus / "tosca/opencord+exampleservice+exampleservice.yaml")
    assert len(models.apply(text)) == 5
    assert models.apply(text) == models.apply(models.export()) == []
