import platform

import pytest

from tests.support.api import FLAVORS, TENANTS, served
from tests.support.cli import EXAMPLES
from xproto import load_schema

PLANES = "/xosapi/v1/contracts/planes"


def only(api, path, **filters):
    [item] = api.admin.get(path, params=filters).json()["items"]
    return item


def test_an_object_is_created_changed_and_deleted_with_200_each_time(api):
    made = api.admin.post(FLAVORS, content='{"name": "<b>é {{ x }}", "flavor": "m1"}')
    assert made.status_code == 200
    flavor = made.json()
    assert (flavor["name"], flavor["class_names"], flavor["slices_ids"]) == (
        "<b>é {{ x }}",
        "Flavor,XOSBase",
        [],
    )
    assert "description" not in flavor
    url = f"{FLAVORS}/{flavor['id']}"
    assert api.admin.get(url).json() == flavor == only(api, FLAVORS)

    changed = api.admin.put(url, json={"description": "small", "flavor": None}).json()
    assert (changed["name"], changed["description"], "flavor" in changed) == (flavor["name"], "small", False)

    gone = api.admin.delete(url)
    assert (gone.status_code, gone.json()) == (200, {})
    assert api.admin.get(FLAVORS).json() == {"items": []}
    assert api.admin.get(url).json()["deleted"] is True
    assert api.admin.put(url, json={"description": "late"}).status_code == 404


def test_a_gateway_edit_moves_its_plane_in_the_name_of_the_user(api):
    tenant = only(api, TENANTS)
    api.admin.put(f"{TENANTS}/{tenant['id']}", json={"downrate": "12.5"}, headers=api.user("ana"))
    plane = only(api, PLANES)
    assert (plane["downrate"], plane["replicas_ids"]) == (12.5, [tenant["id"]])
    assert {(event.actor, event.figures["model"]) for event in api.store.events(limit=2)} == {
        ("ana", "Plane"),
        ("ana", "VSPGWUTenant"),
    }


def test_the_reply_holds_what_the_policies_added(api):
    tenant = api.admin.post(TENANTS, json={"name": "video1", "service": "video"}).json()
    assert tenant["plane_id"] == only(api, PLANES, name="video1")["id"]


def test_a_base_model_shows_its_heirs_and_an_edit_there_keeps_their_own_fields(api):
    tenant = only(api, TENANTS)
    base = "/xosapi/v1/core/serviceinstances"
    seen = only(api, base, id=tenant["id"])
    assert (seen["leaf_model_name"], "downrate" in seen) == ("VSPGWUTenant", False)
    api.admin.put(f"{base}/{tenant['id']}", json={"service_specific_id": "7"}).raise_for_status()
    assert only(api, TENANTS, service_specific_id="7")["plane_id"] == tenant["plane_id"]
    assert tenant["id"] in only(api, "/xosapi/v1/vspgwu/vspgwuservices")["service_instances_ids"]


def test_a_reply_can_be_sent_back_until_it_is_stale(api):
    tenant = only(api, TENANTS)
    url = f"{TENANTS}/{tenant['id']}"
    assert api.admin.put(url, json=tenant).json() == tenant
    fresh = api.admin.put(url, json=tenant | {"uprate": 1}).json()
    assert api.admin.put(url, json=tenant | {"uprate": 2}).status_code == 409
    assert api.admin.delete(url, params={"revision": tenant["revision"]}).status_code == 409
    assert only(api, TENANTS)["uprate"] == 1
    assert api.admin.delete(url, params={"revision": fresh["revision"]}).status_code == 200


def test_a_refused_edit_names_its_cause_and_changes_nothing(api):
    tenant = only(api, TENANTS)
    for body, status, cause in [
        ('{"uprate": 1, "saturated": true}', 403, "only a synchronizer may change saturated"),
        ('{"deleted": true}', 403, "only DELETE"),
        ('{"downrat": 1}', 400, "did you mean 'downrate'"),
        ('{"downrate": -1}', 400, "downrate: must be at least"),
        ('{"downrate": true}', 400, "not a valid double"),
        ('{"downrate": "NaN"}', 400, "finite"),
        ('{"plane_id": 99999999999}', 400, "not a valid int32"),
        ('{"plane_id": 9999}', 400, "no Plane with id 9999"),
        (r'{"name": "\ud800"}', 400, "not a valid string"),
        (r'{"\ud800": 1}', 400, "is not a field"),
        ('{"uprate": 1, "uprate": 2}', 400, "twice"),
        ("[" * 100_000, 400, "not valid JSON"),
        ("[]", 400, "JSON object"),
    ]:
        reply = api.admin.put(f"{TENANTS}/{tenant['id']}", content=body)
        assert reply.status_code == status, body
        assert reply.json().keys() == {"error", "specific_error", "fields"}
        assert cause in reply.json()["specific_error"]
    assert only(api, TENANTS) == tenant


def test_what_is_not_there_is_404(api):
    assert api.admin.get(f"{FLAVORS}/{only(api, TENANTS)['id']}").status_code == 404
    assert api.admin.get("/xosapi/v1/core/xosbases").status_code == 404
    assert FLAVORS in api.admin.get("/xosapi/v1/core/flavours").json()["specific_error"]


def test_lists_are_filtered_and_then_paged(api):
    for number in range(5):
        api.admin.post(FLAVORS, json={"name": f"f{number}", "flavor": "odd" if number % 2 else "even"})

    def names(query):
        reply = api.admin.get(f"{FLAVORS}?{query}")
        return [item["name"] for item in reply.json()["items"]], int(reply.headers["x-total-count"])

    assert names("limit=2&offset=3") == (["f3", "f4"], 5)
    assert names("flavor=even&limit=1&offset=1") == (["f2"], 3)
    assert names("name=f1&name=f2&flavor=odd") == (["f1"], 1)
    assert only(api, TENANTS, selectable="true", downrate="10")["name"] == "web1"
    assert api.admin.get(TENANTS, params={"selectable": "false"}).json() == {"items": []}
    for query in ("nmae=f1", "id=one", "limit=0"):
        assert api.admin.get(f"{FLAVORS}?{query}").status_code == 400


def test_model_definitions_lead_to_every_model(api):
    definitions = {each["name"]: each for each in api.admin.get("/xosapi/v1/modeldefs").json()["items"]}
    assert definitions.keys() == {model.name for model in api.store.schema if not model.abstract}
    assert all(api.admin.get(each["path"]).status_code == 200 for each in definitions.values())
    fields = {field["name"]: field for field in definitions["VSPGWUTenant"]["fields"]}
    assert (fields["saturated"]["read_only"], fields["plane_id"]["relation"]["model"]) == (True, "Plane")
    assert api.admin.get("/xosapi/v1/version").json()["pythonVersion"] == platform.python_version()


@pytest.fixture
def with_plugin(tmp_path, monkeypatch):
    file = tmp_path / "shop.xproto"
    file.write_text(
        'option name = "Shop"; message Basket (XOSBase) { optional bytes logo = 1; repeated string tags = 2;'
        "optional manytomany flavors->Flavor:baskets = 3:1800; }"
    )
    schema = load_schema([file, EXAMPLES / "portal/slicewright_portal/portal.xproto"])
    monkeypatch.setattr("slicewright.deployment.installed_schema", lambda: schema)
    with served(tmp_path) as api:
        yield api


def test_a_plugins_model_is_served_and_described(with_plugin):
    api, baskets = with_plugin, "/xosapi/v1/Shop/baskets"
    flavor = api.admin.post(FLAVORS, json={"name": "small"}).json()
    sent = {"logo": "AP8=", "tags": ["a", "b"], "flavors_ids": [flavor["id"]]}
    basket = api.admin.post(baskets, json=sent).json()
    assert sent.items() <= only(api, baskets, tags="b").items()
    assert only(api, FLAVORS)["baskets_ids"] == [basket["id"]]
    assert api.admin.put(f"{baskets}/{basket['id']}", json={"tags": []}).json()["tags"] == []
    assert baskets in api.admin.get("/api/v1/openapi.json").json()["paths"]
