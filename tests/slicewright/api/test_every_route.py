"""What holds for all routes, including those that are added later."""

import re

import pytest
from fastapi.routing import iter_route_contexts

from slicewright.accounts.identity import Role
from tests.support.api import FLAVORS, WEB, bearer, served

PROBES = {("GET", "/healthz"), ("GET", "/readyz")}
LOGINS = {("POST", "/api/v1/session"), ("POST", "/xosapi/v1/utility/login")}
CONSOLE = {("GET", "/"), ("GET", "/console/{name:path}")}
OPEN = PROBES | LOGINS | CONSOLE
QUESTIONS = {("POST", "/api/v1/explain")}
LOGOUTS = {("DELETE", "/api/v1/session"), ("POST", "/xosapi/v1/utility/logout")}


@pytest.fixture(scope="module")
def api(tmp_path_factory):
    with served(tmp_path_factory.mktemp("routes"), {"api": {"requests_per_second": 1e6}}) as api:
        api.admin.post("/api/v1/apply", content=WEB).raise_for_status()
        yield api


@pytest.fixture(scope="module")
def routes(api):
    """Those of the router, hidden ones too, and those of each model."""
    found = {
        (method, route.path) for route in iter_route_contexts(api.app.routes) for method in route.methods
    }
    for path, item in api.app.openapi()["paths"].items():
        found |= {(method.upper(), path) for method in item if method != "parameters"}
    assert {
        ("POST", "/run"),
        ("PUT", "/xosapi/v1/{app:xos_app}/{plural}/{object_id}"),
        ("GET", FLAVORS),
    } < found
    return found


def call(api, method, path, headers=None):
    return api.stranger.request(method, re.sub("{.*?}", "1", path), headers=headers, json={})


def test_only_probes_logins_and_the_consoles_files_answer_a_stranger(api, routes):
    assert {route for route in routes if call(api, *route).status_code != 401} == OPEN


def test_a_wrong_token_opens_nothing(api, routes):
    assert {route for route in routes if call(api, *route, bearer("x")).status_code != 403} == OPEN


def test_a_read_only_user_reads_everything_and_changes_nothing(api, routes):
    viewer = api.user("viewer", Role.READ_ONLY)
    before = api.store.snapshot().revision, api.store.events()
    for method, path in routes - LOGINS - LOGOUTS:
        reply = call(api, method, path, viewer)
        if method == "GET" or (method, path) in QUESTIONS:
            assert reply.status_code not in (401, 403, 500), path
        else:
            assert (reply.status_code, reply.json()["specific_error"]) == (403, "viewer may only read"), path
    assert (api.store.snapshot().revision, api.store.events()) == before


def test_probes_tell_nothing_else(api):
    assert api.stranger.get("/healthz").json() == {"alive": True}
    ready = api.stranger.get("/readyz")
    assert (ready.status_code, ready.json()) == (503, {"ready": False})


def test_every_kind_of_reply_has_the_safety_headers(api, monkeypatch):
    replies = [api.admin.get(FLAVORS), api.stranger.get(FLAVORS), api.admin.get("/nowhere")]
    replies.append(api.admin.post("/api/v1/select", content=b" " * 70_000))
    monkeypatch.setattr(api.store, "events", lambda *_: {}["a secret"])
    replies.append(api.admin.get("/api/v1/events", headers={"Connection": "close"}))
    assert [reply.status_code for reply in replies] == [200, 401, 404, 413, 500]
    assert "a secret" not in replies[-1].text
    for reply in replies:
        assert "default-src 'none'" in reply.headers["content-security-policy"]
        assert "unsafe" not in reply.headers["content-security-policy"]
        assert reply.headers["x-content-type-options"] == "nosniff"
        assert reply.headers["cache-control"] == "no-store"
