from concurrent.futures import ThreadPoolExecutor

from slicewright.accounts.identity import Role
from tests.support.api import FLAVORS, PASSWORD, bearer
from tests.support.recipes import recipe

SESSION = "/api/v1/session"
ANA = {"username": "ana@example.org", "password": PASSWORD}


def test_basic_and_xos_sessions(api):
    api.user(ANA["username"], password=PASSWORD)
    assert api.stranger.get(SESSION, auth=tuple(ANA.values())).json()["user"] == ANA["username"]
    assert api.stranger.get(FLAVORS, auth=(ANA["username"], "wrong")).status_code == 403
    assert api.stranger.get(FLAVORS, headers={"Authorization": "Basic ?"}).status_code == 401

    sessionid = api.stranger.post("/xosapi/v1/utility/login", json=ANA).json()["sessionid"]
    session = {"x-xossession": sessionid}
    assert api.stranger.post(FLAVORS, json={"name": "small"}, headers=session).status_code == 200
    assert api.stranger.get(FLAVORS, headers=bearer(sessionid)).status_code == 403
    assert api.stranger.post("/xosapi/v1/utility/logout", headers=session).json() == {}
    assert api.stranger.get(FLAVORS, headers=session).status_code == 403


def test_there_is_no_default_password_and_no_empty_token(api):
    for login in (("admin@opencord.org", "letmein"), ("admin", "")):
        assert api.stranger.get(FLAVORS, auth=login).status_code == 403
    (api.cli.home.path / "token").write_text("\n")
    assert api.stranger.get(FLAVORS, headers={"Authorization": "Bearer"}).status_code == 403


def test_xos_tosca_headers_serve_its_routes_alone(api):
    api.user("ana", password=PASSWORD)
    api.user("viewer", Role.READ_ONLY, PASSWORD)
    text = recipe("small: {type: tosca.nodes.Flavor, properties: {name: small}}")

    def post(path, name):
        headers = {"xos-username": name, "xos-password": PASSWORD.encode()}
        return api.stranger.post(path, content=text, headers=headers).status_code

    assert [post("/run", "viewer"), post("/api/v1/apply", "ana"), post("/run", "ana")] == [403, 401, 200]
    assert api.store.events(limit=1)[0].actor == "ana"


def test_a_cookie_reads_but_writes_only_with_its_csrf_token(api):
    api.user(ANA["username"], password=PASSWORD)
    browser = api.stranger
    reply = browser.post(SESSION, json=ANA)
    flags = reply.headers["set-cookie"].lower()
    assert ("httponly" in flags, "samesite=strict" in flags, "secure" in flags.split("; ")) == (
        True,
        True,
        False,
    )
    assert browser.get(SESSION).json() == reply.json()
    assert browser.cookies["slicewright_session"] not in reply.text

    def write(**headers):
        return browser.post(FLAVORS, json={"name": "small"}, headers=headers).status_code

    csrf = {"X-CSRF-Token": reply.json()["csrf_token"]}
    assert write() == write(**{"X-CSRF-Token": "0" * 64}) == 403
    assert write(**csrf, **{"Sec-Fetch-Site": "same-site"}) == 403
    assert write(**csrf) == 200

    copied = {"Cookie": flags[:20] + browser.cookies["slicewright_session"]}
    assert browser.get(SESSION, headers=copied).status_code == 200
    assert browser.delete(SESSION, headers=csrf).status_code == 204
    assert not browser.cookies
    assert browser.get(SESSION, headers=copied).status_code == 401


def test_a_session_from_the_homes_token_ends_with_that_token(api):
    assert api.stranger.post(SESSION, json={"token": "x", **ANA}).status_code == 400
    assert api.stranger.post(SESSION, json={"token": "x"}).status_code == 403
    api.stranger.post(SESSION, json={"token": api.cli.home.token()})
    assert api.stranger.get(SESSION).json()["user"] == "admin"
    (api.cli.home.path / "token").unlink()
    assert api.stranger.get(SESSION).status_code == 401


def test_guesses_sent_together_are_cut_off_and_others_still_get_in(api):
    token = api.user("ana", password=PASSWORD)
    api.user("ben", password=PASSWORD)
    with ThreadPoolExecutor(12) as pool:
        guesses = pool.map(lambda n: api.stranger.get(FLAVORS, auth=("ana", f"guess {n}")), range(12))
        assert sorted(reply.status_code for reply in guesses) == [403] * 5 + [429] * 7
        logins = pool.map(lambda _: api.stranger.get(FLAVORS, auth=("ben", PASSWORD)), range(12))
        assert {reply.status_code for reply in logins} == {200}
    right = api.stranger.get(FLAVORS, auth=("ana", PASSWORD), headers={"X-Forwarded-For": "192.0.2.1"})
    assert (right.status_code, 0 < int(right.headers["retry-after"]) <= 30) == (429, True)
    assert api.stranger.get(FLAVORS, headers=token).status_code == 200
