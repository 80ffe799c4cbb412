"""The routes behind the console's forms."""

import json

import pytest

from slice_control.summary import Edit
from slicewright.api.errors import reply_to
from slicewright.api.fit import Demand
from synchronizers.backends import ComputeNode, Size
from synchronizers.faults import PassingFault
from tests.support.cli import EXAMPLES
from xproto.generated.models_pb2 import Contract

CONTRACTS = "/api/v1/contracts"
PLANES = {"planes": {"one": {"uprate": "1 Mbps", "downrate": "2 Mbps"}}}


def read(api):
    return {each["name"]: each for each in api.admin.get(CONTRACTS).json()["contracts"]}


def test_a_contract_that_is_sent_back_as_it_was_read_changes_nothing(api):
    api.admin.post("/api/v1/apply", content=(EXAMPLES / "thesis.yaml").read_text()).raise_for_status()
    for stored in read(api).values():
        assert api.admin.post(CONTRACTS, json=stored).json()["changes"] == []


def test_a_save_overwrites_only_the_version_that_was_read(api):
    web = read(api)["web"]

    def refusal(**edit):
        reply = api.admin.post(CONTRACTS, json=web | edit)
        assert reply.status_code == 409
        return reply.json()["specific_error"]

    assert "already" in refusal(version=None)
    api.admin.post(CONTRACTS, json=web | {"contract": PLANES}).raise_for_status()
    assert "edited since" in refusal()
    api.admin.delete(CONTRACTS, params={"name": "web"}).raise_for_status()
    assert "deleted since" in refusal()


def test_a_contract_that_is_not_the_default_leaves_the_default_alone(api):
    for name, default in ("first", True), ("second", False):
        api.admin.post(CONTRACTS, json={"name": name, "contract": PLANES, "default": default})
    assert {name: each["default"] for name, each in read(api).items()} == {
        "web": False,
        "first": True,
        "second": False,
    }


@pytest.mark.parametrize(
    "keys",
    [
        {"description": "\ud800"},
        {"number": float("nan")},
        {"vendor": "none"},
        {"spgwc": "10.0.0.1"},
        {"typo": 1},
    ],
)
def test_a_bad_contract_is_refused_whole(api, keys):
    body = json.dumps({"name": "new", "contract": PLANES | keys})
    reply = api.admin.post(CONTRACTS, content=body, headers={"Content-Type": "application/json"})
    assert (reply.status_code, list(read(api))) == (400, ["web"])


def test_a_preview_changes_nothing_and_admits_that_it_cannot_ask_the_cloud(api):
    reply = api.admin.post("/api/v1/preview", content=json.dumps({"contracts": {"new": PLANES}})).json()
    assert (reply["changes"][0]["name"], reply["fit"]["fits"], list(read(api))) == ("new", None, ["web"])


def test_replicas_are_added_up_to_the_maximum(api):
    plane = api.admin.get("/api/v1/status").json()["services"][0]["planes"][0]["id"]
    codes = [api.admin.post(f"/api/v1/planes/{plane}/replicas").status_code for _ in range(4)]
    assert codes == [200, 200, 200, 409]
    assert read(api)["web"]["contract"]["planes"]["web1"]["replicas"] == {"min": 4, "max": 4}


@pytest.mark.parametrize(("on_testbed", "most"), [(True, 5), (False, 3)])
def test_the_fit_counts_what_has_not_booted_and_what_a_real_cloud_keeps_free(api, on_testbed, most):
    """Of six slots, web1 takes one. A real cloud also holds web's SPGW-C, and keeps one free."""
    view = api.store.snapshot()
    others = 0 if on_testbed else len(api.admin.get("/api/v1/status").json()["functions"])
    node = ComputeNode("one", Size(6 + others, 6 + others), used=Size(0, 0), cpu_ratio=1, ram_ratio=1)

    def fits(count):
        edits = [Edit("create", "VSPGWUTenant", f"new{n}", {}) for n in range(count)]
        return Demand(view, edits, "any", on_testbed).fit([node], lambda _: Size(1, 1)).fits

    assert (fits(most), fits(most + 1)) == (True, False)


@pytest.mark.parametrize("name", ["..%2Froutes.py", "index.html", "lib"])
def test_the_console_serves_only_its_own_files(api, name):
    assert api.stranger.get(f"/console/{name}").status_code == 404


def test_a_refusal_points_at_the_right_one_of_two_planes_of_one_name(api):
    planes = "{planes: {basic: {uprate: 1 Mbps, downrate: 2 Mbps, number: %d}}}"
    reply = api.admin.post("/api/v1/apply", content=f"contracts:\n a: {planes % 1}\n b: {planes % 7}")
    assert [each["line"] for each in reply.json()["problems"]] == [2]


def test_an_export_says_which_contracts_it_cannot_state(api):
    api.store.edit(lambda tx: tx.create(Contract(name="bare")))
    assert "--format tosca` has them: bare\n" in api.admin.get("/api/v1/export").text


def test_a_cloud_that_does_not_answer_is_no_fault_of_ours():
    reply = reply_to(PassingFault("cannot reach the compute service"))
    assert (reply.status_code, b"cannot reach" in reply.body) == (503, True)
