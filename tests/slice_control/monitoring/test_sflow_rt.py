"""Against a double of sFlow-RT's REST API, which has its limit on the flows that it keeps."""

import json
import re
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest

from slice_control.monitoring.readings import Target
from slice_control.monitoring.sflow_rt import SflowRt

TARGETS = {f"r{n}": Target(f"10.0.9.{n}", "", 10**6, 10**8) for n in range(1, 46)}


class Double(BaseHTTPRequestHandler):
    def do_PUT(self):
        self.server.flows[self.path.split("/")[2]] = json.loads(
            self.rfile.read(int(self.headers["Content-Length"]))
        )
        self.answer(204)

    def do_DELETE(self):
        self.answer(204 if self.server.flows.pop(self.path.split("/")[2], None) else 404)

    def do_GET(self):
        url = urlsplit(self.path)
        if url.path == "/flow/json":
            return self.answer(200, self.server.flows)
        if url.path == "/agents/json":
            return self.answer(200, {"192.0.2.1": {"lastSeen": self.server.last_seen}})
        flow = self.server.flows[url.path.split("/")[3]]
        wanted = re.search(f"{flow['keys']}=([^&]*)", flow["filter"])[1].split(",")
        rates = {key: 1450e3 / 8 * int(key.split(".")[3]) for key in wanted if flow["keys"] == "ipsource"}
        kept = min(max(flow.get("n", 5), 5), 20, int(parse_qs(url.query).get("maxFlows", [100])[0]))
        return self.answer(
            200, [{"key": key, "value": rates[key]} for key in sorted(rates, key=rates.get)[::-1][:kept]]
        )

    def answer(self, status, body=None):
        self.send_response(status)
        self.end_headers()
        self.wfile.write(b"" if body is None else json.dumps(body).encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def server():
    with HTTPServer(("127.0.0.1", 0), Double) as server:
        server.flows, server.last_seen = {}, 100
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def source(server):
    source = SflowRt(f"http://127.0.0.1:{server.server_port}")
    source.watch(TARGETS)
    assert source.readings(0) == {}
    return source


def test_every_replica_is_read_beyond_the_top_twenty(source, server):
    readings = source.readings(3)
    assert [readings[f"r{n}"].down for n in range(1, 46)] == pytest.approx([0.014 * n for n in range(1, 46)])
    source.close()
    assert server.flows == {}


def test_a_restart_silent_agents_and_an_outage_give_unknown_not_zero(source, server):
    server.flows.clear()
    assert source.readings(3) == {}
    assert len(source.readings(6)) == 45
    server.last_seen = 10**6
    assert source.readings(9) == {}
    server.last_seen = 100
    server.shutdown()
    server.server_close()
    assert source.readings(12) == {}
