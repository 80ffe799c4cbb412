"""What is exported can be applied and changes nothing, and what is not sound is refused in our own words."""

import json
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from nssf_vnf.subscribers import SubscriberIndex
from nssf_vnf.table import Subscriber
from slice_control import subscriber_store
from slice_control.contract_file import read_contracts, write_contracts
from slice_control.contracts import apply_contracts, export_contracts
from slice_control.core_network import ensure_core
from slice_control.policies import keep_in_step
from slice_control.recipes import SliceConventions
from slice_control.subscribers import read_subscribers, write_subscribers
from slicewright.operator_files import check_file
from tests.support.cli import EXAMPLES
from tests.support.recipes import SCHEMA, Models
from user_files import InputError, decode

seeded = settings(derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))

NAMES = ["web", "no", "null", "010", "1e3", "Vidéo", "a b", "a-2", "a", "視頻", "0x1F", "1_000"]
TRICKY = ["{{ 7*7 }}", "$(id) `id`", "'; DROP TABLE x; --", "=1+1", "a: b # c", "null", " x\r\n", "e\u0301"]
names = st.sampled_from(NAMES)
texts = st.sampled_from(TRICKY) | st.text(min_size=1, max_size=20)
rates = st.integers(1, 4 * 10**12)
planes = st.fixed_dictionaries(
    {"uprate_bps": rates, "downrate_bps": rates},
    optional={
        "description": texts,
        "selectable": st.booleans(),
        "replicas": st.fixed_dictionaries({"min": st.integers(1, 3), "spare": st.integers(0, 1)}),
        "scaling": st.sampled_from(["fixed", "predictive"]),
    },
)
patterns = st.one_of(
    st.integers(0, 30).map(lambda n: f"00101{n:010d}"),
    st.integers(0, 3).map(lambda n: f"00101{n * 10 + 2:010d}-00101{n * 10 + 7:010d}"),
    st.sampled_from(["00101*", "00101000000001*", "00102*"]),
)


@st.composite
def files(draw):
    contracts = {}
    for index, name in enumerate(draw(st.lists(names, min_size=1, max_size=3, unique=True))):
        extras = {
            "description": texts,
            "number": st.just(20 + index),
            "snssai": st.just({"sst": index, "sd": "000010"}),
            "apn": st.just(f"apn{index}"),
            "plmns": st.just(["001-01", "310-010"]),
            "tacs": st.just(["000100"]),
            "max_sessions": st.integers(0, 9),
        }
        required = {"planes": st.dictionaries(names, planes, min_size=1, max_size=3)}
        contracts[name] = draw(st.fixed_dictionaries(required, optional=extras))
    services = st.sampled_from(list(contracts))
    entries = draw(st.dictionaries(patterns, st.lists(services, min_size=1, max_size=2, unique=True)))
    return {
        "default": draw(st.none() | services),
        "imsi_digits": draw(st.sampled_from([None, 1, 2])),
        "contracts": contracts,
        "subscribers": [
            {
                "imsi": imsi,
                "service": each,
                "plane": draw(st.sampled_from([None, *contracts[each[0]]["planes"]])),
            }
            for imsi, each in entries.items()
        ],
    }


def network(text=None):
    models = Models(policies=[keep_in_step], conventions=SliceConventions)
    models.edit(ensure_core)
    if text:
        apply(models, text)
    return models


def saved(text):
    return decode(text.encode(), "file")


def apply(models, text):
    return models.edit(lambda tx: apply_contracts(tx, read_contracts(saved(text), "file"), prune=True))


def take_in(models, text, replace=False):
    entries = read_subscribers(saved(text), "file", subscriber_store.known_planes(models.view))
    return models.edit(lambda tx: subscriber_store.take_in(tx, entries, "file", replace))


@settings(seeded, max_examples=40)
@given(files())
def test_every_export_applies_with_no_change_and_rebuilds_the_network(data):
    models = network(json.dumps(data))
    exported = export_contracts(models.view)
    for name, contract in data["contracts"].items():
        assert exported.contracts[name].description == contract.get("description")

    for text in (write_contracts(exported), json.dumps(exported.to_json())):
        assert apply(models, text) == []
        assert export_contracts(network(text).view) == exported

    recipe, fresh = saved(models.export()), network()
    assert models.apply(recipe) == []
    fresh.apply(recipe)
    assert export_contracts(fresh.view) == exported
    assert len(fresh.all("VSPGWUTenant")) == len(models.all("VSPGWUTenant"))

    table = write_subscribers(subscriber_store.load(models.view))
    assert take_in(models, table) == take_in(models, table, replace=True) == []


@settings(seeded, max_examples=60)
@given(st.lists(st.dictionaries(patterns, st.sampled_from(["web", "video"])), min_size=2, max_size=3))
def test_after_any_imports_the_last_ones_imsis_have_their_service_and_an_export_changes_nothing(imports):
    models = network((EXAMPLES / "thesis.yaml").read_text())
    for rows in imports:
        try:
            take_in(models, write_subscribers(Subscriber(imsi, (name,), None) for imsi, name in rows.items()))
        except InputError as error:
            assert "stored entries" in str(error)
            continue
        stored = subscriber_store.load(models.view)
        index = SubscriberIndex(stored)
        assert all(index.find(imsi)[0] == (name,) for imsi, name in rows.items() if imsi.isdigit())
        assert take_in(models, write_subscribers(stored)) == []


def test_more_entries_than_an_export_could_give_back_are_refused(monkeypatch):
    monkeypatch.setattr(subscriber_store, "MAX_ENTRIES", 2)
    models = network((EXAMPLES / "thesis.yaml").read_text())
    take_in(models, "imsi,service\n00101*,web\n00102*,web\n")
    with pytest.raises(InputError, match="limit of 2 subscriber entries"):
        take_in(models, "imsi,service\n00103*,web\n")


scalars = st.sampled_from([*NAMES, "x", "y", "1", "-1", "1e999", "true", "", None, "[[1]]", [], {}, ["x"]])


@st.composite
def odd_nodes(draw):
    model = draw(st.sampled_from([model for model in SCHEMA if not model.abstract]))
    keys = [field.label for field in model.fields.values() if field.number > 100 and not field.peer]
    links = st.sampled_from([link.label for link in model.links] or ["owner"])
    return {
        "type": f"tosca.nodes.{model.name}",
        "properties": {"name": draw(names)}
        | draw(st.dictionaries(st.sampled_from([*keys, "must-exist"]), scalars, max_size=2)),
        "requirements": draw(st.lists(st.dictionaries(links, scalars, max_size=1), max_size=1)),
    }


@settings(seeded, max_examples=200)
@given(st.dictionaries(st.sampled_from("xyz"), odd_nodes(), min_size=1, max_size=2))
def test_an_odd_recipe_is_applied_or_refused(nodes):
    version = {"tosca_definitions_version": "tosca_simple_yaml_1_0"}
    text = json.dumps(version | {"topology_template": {"node_templates": nodes}})
    models = network()
    for attempt in (models.apply, models.delete):
        with suppress(InputError):
            attempt(text)


@settings(seeded, max_examples=150)
@given(st.data(), st.sampled_from(["thesis.yaml", "thesis.tosca.yaml"]))
def test_a_damaged_file_is_read_or_refused_with_a_line(data, name):
    text = (EXAMPLES / name).read_text()
    start = data.draw(st.integers(0, len(text)))
    patch = data.draw(st.text("{}[]:,-*& \n0x~", max_size=3))
    try:
        check_file(text[:start] + patch + text[start + data.draw(st.integers(0, 30)) :], name)
    except InputError as error:
        assert error.problems[0].line
