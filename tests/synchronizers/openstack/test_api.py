"""The SDK against a small server on loopback, for answers that the test cloud does not give."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest

from synchronizers.faults import PassingFault, PermanentFault
from synchronizers.openstack.api import Api, Refused, tolerating
from synchronizers.openstack.owned import Owned
from tests.support.system import free_port

pytestmark = pytest.mark.filterwarnings("ignore:::openstack")

OURS = {"id": "1", "name": "lan", "description": "slicewright:us", "project_id": "mine"}
ANSWERS = {
    "networks": (200, {"networks": [OURS, OURS | {"description": ""}, OURS | {"project_id": "theirs"}]}),
    "neutron": (409, {"NeutronError": {"type": "OverQuota", "message": "Quota exceeded"}}),
    "nova": (403, {"forbidden": {"code": 403, "message": "Quota exceeded"}}),
    "placement": (409, {"errors": [{"status": 409, "detail": "Quota exceeded\n"}]}),
    "proxy": (502, "<html>"),
    "portal": (200, "<html>"),
    "tokens": (401, {}),
}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url = urlsplit(self.path)
        last, marker = url.path.rpartition("/")[2], int(parse_qs(url.query).get("marker", [0])[0])
        if last == "dropped":
            self.server.dropped.append(self.command)
            return
        status, body = ANSWERS.get(last, (404, {}))
        if last == "v2.0":
            home = {"rel": "self", "href": f"http://127.0.0.1:{self.server.server_port}/v2.0"}
            status, body = 200, {"version": {"id": "v2.0", "status": "CURRENT", "links": [home]}}
        if last == "ports":
            links = [
                {
                    "rel": "next",
                    "href": f"http://127.0.0.1:{self.server.closed_port}/ports?marker={marker + 1}",
                }
            ]
            status, body = 200, {"ports": [{"id": marker}] if marker < 3 else [], "ports_links": links}
        content = (body if isinstance(body, str) else json.dumps(body)).encode()
        self.send_response(status)
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write(content)

    do_POST = do_GET

    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def server():
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.closed_port, server.dropped = free_port(), []
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture(autouse=True)
def clouds_file(server, tmp_path, monkeypatch):
    url = f"http://127.0.0.1:{server.server_port}"
    login = {"username": "u", "password": "hunter2", "project_id": "p", "user_domain_id": "d"}
    clouds = {
        "open": {"auth_type": "none", "network_endpoint_override": f"{url}/v2.0"},
        "locked": {"auth_type": "v3password", "auth": {"auth_url": f"{url}/v3", **login}},
        "dead": {
            "auth_type": "v3password",
            "auth": {"auth_url": f"http://127.0.0.1:{server.closed_port}/v3", **login},
        },
    }
    (file := tmp_path / "clouds.yaml").write_text(json.dumps({"clouds": clouds}))
    monkeypatch.setenv("OS_CLIENT_CONFIG_FILE", str(file))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    return file


def test_every_page_is_read_whatever_address_its_link_has():
    assert Api("open").list("network", "/ports", "ports") == [{"id": 0}, {"id": 1}, {"id": 2}]


def test_no_answer_comes_from_a_cache_that_clouds_yaml_asks_for(clouds_file, monkeypatch):
    cache = {"class": "dogpile.cache.memory", "expiration": {"network.networks": 3600}}
    clouds_file.write_text(json.dumps({**json.loads(clouds_file.read_text()), "cache": cache}))
    api = Api("open")
    assert api.list("network", "/networks", "networks")
    monkeypatch.setitem(ANSWERS, "networks", (200, {"networks": []}))
    assert api.list("network", "/networks", "networks") == []


def test_only_a_read_is_sent_again_when_its_connection_breaks(server, clouds_file):
    clouds = json.loads(clouds_file.read_text())
    clouds["clouds"]["open"] |= {"connect_retries": 1, "connect_retry_delay": 0.01}
    clouds_file.write_text(json.dumps(clouds))
    for method in ("GET", "POST"):
        with pytest.raises(PassingFault, match="cannot reach"):
            Api("open").call("network", method, "/dropped")
    assert server.dropped == ["GET", "GET", "POST"]


def test_a_filter_that_the_cloud_ignores_makes_nothing_ours():
    api = Api("open")
    api.project = lambda: "mine"
    assert Owned(api, "slicewright:us", "/networks", "network").named("lan") == [OURS]


@pytest.mark.parametrize("service", ["neutron", "nova", "placement"])
def test_a_refusal_carries_the_services_own_words(service):
    with pytest.raises(Refused, match=r"\): Quota exceeded$"), tolerating(404, "PortInUse"):
        Api("open").call("network", "GET", f"/{service}")


@pytest.mark.parametrize(
    ("cloud", "path", "fault", "words"),
    [
        ("open", "/proxy", PassingFault, "502.*Bad Gateway"),
        ("open", "/portal", PassingFault, "not JSON"),
        ("dead", "/ports", PassingFault, "cannot reach the network service of dead"),
        ("locked", "/ports", PermanentFault, "refuses the credentials"),
        ("unknown", "/ports", PermanentFault, "cannot take unknown from clouds.yaml"),
    ],
)
def test_other_failures_become_faults(cloud, path, fault, words):
    with pytest.raises(fault, match=words) as caught:
        Api(cloud).call("network", "GET", path)
    assert "hunter2" not in str(caught.value)


def test_a_broken_clouds_file_is_not_quoted(clouds_file):
    clouds_file.write_text('clouds: {open: {auth: {password: "hunter2}}}')
    with pytest.raises(PermanentFault, match="cannot take open") as caught:
        Api("open").configure()
    assert "hunter2" not in str(caught.value)
