"""The double's answers, each as read in VTN's resources, codecs, manager and store."""

import pytest
import requests

from tests.support.vtn_double import PASSWORD, USER, VtnDouble

MAC = "FA:16:3E:00:00:01"


def network(key="a", **fields):
    return {"ServiceNetwork": {"id": key, "type": "private", **fields}}


def port(key="p", **fields):
    return {"ServicePort": {"id": key, "network_id": "a", "mac_address": MAC.lower(), **fields}}


@pytest.fixture
def vtn():
    with VtnDouble() as vtn:
        vtn.send = lambda method, path, body=None: requests.request(
            method, f"{vtn.url}/onos/cordvtn/service{path}", json=body, auth=(USER, PASSWORD), timeout=30
        )
        assert vtn.send("POST", "Networks", network()).status_code == 201
        assert vtn.send("POST", "Ports", port()).status_code == 201
        yield vtn


@pytest.mark.parametrize(
    ("method", "path", "body", "status"),
    [
        ("POST", "Networks", network(), 201),
        ("POST", "Networks", network(name="other"), 400),
        ("POST", "Networks", {"ServiceNetwork": {"id": "b"}}, 500),
        ("POST", "Networks", {"serviceNetwork": {"id": "b"}}, 400),
        ("POST", "Networks", {"ServiceNetwork": []}, 500),
        ("POST", "Networks", None, 500),
        ("POST", "Networks", network("b", segment_id=None), 400),
        ("POST", "Networks", network("b", providers=[{"id": "a"}]), 400),
        ("POST", "Networks", network("b", providers=[{"id": "c", "bidirectional": True}]), 409),
        ("PUT", "Networks/ignored", network(providers=[{"id": "c", "bidirectional": True}]), 200),
        ("PUT", "Networks/b", network("b"), 409),
        ("GET", "Networks/b", None, 404),
        ("DELETE", "Networks/a", None, 409),
        ("DELETE", "Networks/b", None, 500),
        ("POST", "Ports", port(), 201),
        ("POST", "Ports", port(name="other"), 400),
        ("POST", "Ports", port("q", network_id="b"), 409),
        ("POST", "Ports", {"ServicePort": {"id": "q"}}, 500),
        ("POST", "Ports", port("q", vlan_id="x"), 400),
        ("PUT", "Ports/p", port(network_id="b"), 200),
        ("PUT", "Ports/q", port("q"), 409),
        ("GET", "Ports/q", None, 404),
        ("DELETE", "Ports/p", None, 204),
        ("DELETE", "Ports/q", None, 409),
    ],
)
def test_status(vtn, method, path, body, status):
    assert vtn.send(method, path, body).status_code == status


def test_put_merges_but_echoes_the_request(vtn):
    change = {"id": "p", "name": "tapp", "floating_address_pairs": []}
    assert vtn.send("PUT", "Ports/p", {"ServicePort": change}).json() == {"ServicePort": change}
    assert vtn.send("GET", "Ports").json() == {
        "ServicePorts": [port(mac_address=MAC)["ServicePort"] | change]
    }
