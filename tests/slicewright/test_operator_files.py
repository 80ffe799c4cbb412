"""Recipes, spreadsheets and model files through the command line and the API, with nothing running."""

import json

import pytest
import requests
import yaml

from slice_control import subscriber_store
from slicewright.api.offline import serving_models
from slicewright.client import Client
from tests.support.cli import EXAMPLES, Slicewright
from tests.support.recipes import recipe
from user_files import InputError

RECIPE = EXAMPLES / "thesis.tosca.yaml"
CONTRACTS = (EXAMPLES / "thesis.yaml").read_text()


@pytest.fixture
def slicewright(tmp_path):
    return Slicewright(tmp_path)


@pytest.fixture
def api(slicewright):
    with serving_models(slicewright.home) as url:
        client = Client(url, slicewright.home.token())
        client.request("POST", "apply", CONTRACTS)
        yield client


@pytest.fixture
def http(api, slicewright):
    with requests.Session() as session:
        session.trust_env = False
        session.headers["Authorization"] = f"Bearer {slicewright.home.token()}"
        yield session


def test_a_recipe_is_checked_applied_exported_and_deleted(slicewright):
    checked = slicewright.json("check", RECIPE)
    assert checked["contracts"]["web"]["planes"]["web2"]["downrate_bps"] == 4_000_000
    assert not slicewright.home.path.exists()
    slicewright.run("apply", RECIPE)
    exported = slicewright.run("export", "--format", "tosca").stdout
    assert slicewright.apply(exported) == []
    deleted = slicewright.json("delete", RECIPE)["changes"]
    assert {each["name"] for each in deleted if each["kind"] == "Contract"} == set(checked["contracts"])


def test_the_json_export_is_a_contract_file_and_its_faults_have_a_field(api):
    exported = api.get("export", format="json")
    assert api.request("POST", "apply", exported)["changes"] == []
    exported["contracts"]["web"]["planes"]["web1"]["uprate_bps"] = 0
    with pytest.raises(InputError) as caught:
        api.request("POST", "apply", exported)
    assert [each.field for each in caught.value.problems] == ["contracts.web.planes.web1.uprate_bps"]


def test_a_contract_file_deletes_its_contracts_and_a_recipe_prunes_nothing(api):
    with pytest.raises(InputError, match="pruning needs a contract file"):
        api.request("POST", "apply", RECIPE.read_text(), prune=True)
    assert api.request("POST", "delete", CONTRACTS)["changes"]
    assert api.get("export", format="json")["contracts"] == {}
    assert api.request("POST", "delete", CONTRACTS)["changes"] == []


def test_fixed_gateway_addresses_are_not_applied(api):
    with pytest.raises(InputError, match="request:12: fixed gateway addresses"):
        api.request("POST", "apply", CONTRACTS.replace("  web:\n", "  web:\n    spgwc: 192.0.2.1\n"))


def test_a_description_stays_text_through_the_database_and_every_export(api):
    text = "'; DROP TABLE model_objects; -- {{ 7 * 7 }} $(id) %s \x1b[2J é\n- a: b"
    node = f"web: {{type: T.Contract, properties: {{name: web, description: {json.dumps(text)}}}}}"
    api.request("POST", "apply", recipe(node))
    for form in ("contracts", "tosca", "json"):
        assert api.request("POST", "apply", api.get("export", format=form))["changes"] == []
    assert api.get("export", format="json")["contracts"]["web"]["description"] == text


def test_run_and_delete_answer_as_xos_tosca_does(api, http):
    good = "small: {type: T.Flavor, properties: {name: small}}"
    refused = http.post(
        f"{api.url}/run", recipe(good, "x: {type: T.Site, properties: {name: x, site_url: y}}")
    )
    assert (refused.status_code, refused.text[:22]) == (400, "request:5: x: site_url")
    assert "flavor#small" not in api.get("export", format="tosca")
    assert http.post(f"{api.url}/run", recipe(good)).text == "Created models: ['small']"
    assert "flavor#small" in api.get("export", format="tosca")
    assert http.post(f"{api.url}/delete", recipe(good)).text == "Deleted models: ['small']"
    assert "flavor#small" not in api.get("export", format="tosca")
    assert http.post(f"{api.url}/run", recipe(good), headers={"Authorization": None}).status_code == 401


def test_node_types_are_served(api, http):
    path = http.get(f"{api.url}/custom_type").json()["vspgwutenant"]
    assert list(yaml.safe_load(http.get(api.url + path).text)["node_types"]) == ["tosca.nodes.VSPGWUTenant"]
    assert http.get(f"{api.url}/custom_type/nothing").status_code == 404


def test_an_import_is_whole_or_nothing_and_merges_unless_it_replaces(api):
    table = (EXAMPLES / "subscribers.csv").read_text()
    with pytest.raises(InputError) as caught:
        api.request("POST", "subscribers", table + "2.0893E+14,web\n00103*,wbe\n")
    assert [problem.line for problem in caught.value.problems] == [5, 6]
    (change,) = api.request("POST", "subscribers", table, dry_run=True)["changes"]
    assert change["fields"] == {"added": [None, 3]}
    assert api.get("subscribers") == "imsi,service,plane\n"

    api.request("POST", "subscribers", table)
    api.request("POST", "subscribers", "IMSI;Service\n00103*;Video\n")
    assert api.get("subscribers") == table + "00103*,video,\n"
    api.request("POST", "subscribers", "imsi,service\n00104*,web\n", replace=True)
    assert api.get("subscribers") == "imsi,service,plane\n00104*,web,\n"


def test_a_long_import_shows_a_bar_and_becomes_a_range(slicewright, api):
    rows = "".join(f"00101{n:010d},web\n" for n in range(20_000))
    imported = slicewright.run("subscribers", "import", "-", stdin="imsi,service\n" + rows)
    assert "20001/20001" in imported.stderr
    exported = slicewright.run("subscribers", "export").stdout
    assert exported == "imsi,service,plane\n001010000000000-001010000019999,web,\n"


@pytest.mark.parametrize("form", ["contracts", "tosca"])
def test_an_export_says_so_when_the_entries_do_not_fit_and_applying_it_keeps_them(api, monkeypatch, form):
    api.request("POST", "subscribers", (EXAMPLES / "subscribers.csv").read_text())
    assert "00102*" in api.get("export", format=form)
    monkeypatch.setattr(subscriber_store, "DOCUMENT_BYTES", 10)
    exported = api.get("export", format=form)
    assert "subscribers export" in exported
    assert "00102*" not in exported
    assert api.request("POST", "apply", exported, prune=form == "contracts")["changes"] == []
    assert api.get("subscribers/count") == {"entries": 3, "in_export": False}


def test_xproto_compiles_with_warnings_describes_and_places_its_errors(slicewright):
    file = slicewright.file(
        "message A (XOSBase) {\n optional bool x = 1;\n optional bool y = 1;\n}", "a.xproto"
    )
    compiled = slicewright.run("xproto", "compile", file)
    assert "message A {" in compiled.stdout
    assert f"warning: {file}:3:" in compiled.stderr
    described = json.loads(slicewright.run("xproto", "describe", file).stdout)
    assert [field["number"] for field in described["messages"][0]["fields"]] == [1, 1]
    file.write_text("message A {\n  optional bool = 1;\n}")
    assert f"{file}:2:17" in slicewright.run("xproto", "describe", file, "--json", code=2).stderr
