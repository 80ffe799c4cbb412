"""Contracts in, traffic through the right slice out, by the command line on the real testbed."""

import os
import signal

import pytest

from tests.support.cli import EXAMPLES, running
from tests.support.edge import Lab
from tests.support.rates import assert_held_to
from tests.support.system import eventually

pytestmark = pytest.mark.integration

THESIS = (EXAMPLES / "thesis.yaml").read_text()
WEB3 = "      web3: {uprate: 1 Mbps, downrate: 2 Mbps}\n"
WITH_WEB4 = THESIS.replace(WEB3, WEB3 + "      web4: {uprate: 3 Mbps, downrate: 6 Mbps}\n")


@pytest.fixture(scope="module")
def started(tmp_path_factory):
    with running(tmp_path_factory.mktemp("main"), EXAMPLES / "thesis.yaml") as slicewright:
        yield slicewright


@pytest.fixture
def network(started):
    yield started
    started.apply(THESIS, "--wait", "--prune")


def slices(network):
    return [
        (service["name"], service["spgwc"], each["name"], each["address"], each["state"])
        for service in network.json("status")["services"]
        for each in service["replicas"]
    ]


def gateway_pid(network, name):
    folder = f"spgwu-{network.replicas()[name]['id']}"
    return next((pid for pid, argv in network.processes().items() if argv[-1].endswith(folder)), None)


def pings(network, imsi):
    functions = network.api.get("status")["functions"]
    target = next(each["address"] for each in functions if each["kind"] == "DataNetworkTenant")
    return network.run("ue", "exec", imsi, "--", "ping", "-c1", "-W1", target, code=None).returncode == 0


def test_each_subscriber_gets_the_gateways_of_its_plane(network):
    status = network.json("status")
    assert [(service["name"], service["state"]) for service in status["services"]] == [
        ("video", "ready"),
        ("web", "ready"),
        ("stresstest", "ready"),
    ]
    spgwcs = {service["name"]: service["spgwc"] for service in status["services"]}
    replicas = network.replicas()
    assert len({*spgwcs.values()}) == 3
    assert len({each["address"] for each in replicas.values()}) == 6
    for digits, plane in {"11": "video1", "12": "video2", "21": "web1", "24": "web2"}.items():
        chosen = network.json("select", f"2089301000011{digits}")
        assert (chosen["plane"], chosen["spgwu"]) == (plane, replicas[plane]["address"])
        assert chosen["spgwc"] == spgwcs[plane[:-1]]
    assert network.replicas()["web2"]["sessions"] == 1
    assert network.json("release", "208930100001124")["released"]
    assert network.replicas()["web2"]["sessions"] == 0


def test_a_plane_is_added_and_removed_while_it_runs(network):
    planned = network.apply(WITH_WEB4, "--dry-run")
    assert "web4" not in network.replicas()
    assert network.apply(WITH_WEB4, "--wait") == planned
    assert [(change["action"], change["kind"]) for change in planned] == [
        ("create", "Plane"),
        ("create", "VSPGWUTenant"),
    ]
    assert network.json("select", "208930100001127")["plane"] == "web4"
    assert network.apply(WITH_WEB4) == []

    pid = gateway_pid(network, "web4")
    network.apply(THESIS, "--wait")
    assert network.json("select", "208930100001127")["plane"] == "web1"
    assert pid is not None
    assert pid not in network.processes()


def test_an_attached_ue_gets_a_changed_rate(network):
    network.require_user_plane()
    imsi = "208930100001125"
    assert network.json("ue", "attach", imsi)["plane"] == "web3"
    network.apply(
        THESIS.replace(WEB3, WEB3.replace("1 Mbps", "5 Mbps").replace("2 Mbps", "8 Mbps")), "--wait"
    )
    shaping = Lab(network).in_server(
        network.replicas()["web3"]["address"], "tc", "class", "show", "dev", "ue"
    )
    assert "ceil 8Mbit" in shaping, "it is in force once --wait returns"
    assert_held_to(lambda: network.json("ue", "speed", imsi, "--seconds=2"), up_bps=5e6, down_bps=8e6)
    network.run("ue", "detach", imsi)
    assert network.replicas()["web3"]["sessions"] == 0


def test_a_killed_gateway_comes_back_with_its_ues(network):
    network.require_user_plane()
    imsi = "208930100001112"
    network.run("ue", "attach", imsi)
    before, pid = slices(network), gateway_pid(network, "video2")
    os.kill(pid, signal.SIGKILL)
    eventually(lambda: gateway_pid(network, "video2") not in (None, pid))
    eventually(lambda: pings(network, imsi))
    eventually(lambda: slices(network) == before)


def test_a_bad_file_changes_nothing(network):
    before = network.run("export").stdout
    taken = WITH_WEB4.replace("web4: {", "web4: {number: 1, ")
    refused = network.run("apply", network.file(taken), code=2)
    assert "contracts.yaml:17" in refused.stderr
    assert "video1" in refused.stderr
    assert network.run("export").stdout == before


def test_the_papers_case_picks_the_service_by_the_last_digit(network):
    network.run("delete", "video", "web", "stresstest")
    network.run("apply", EXAMPLES / "nssf-paper.yaml", "--wait")
    chosen = [
        network.json("select", imsi) for imsi in ("208930100001111", "208930100000403", "208930100000407")
    ]
    assert [(each["service"], each["downrate_bps"]) for each in chosen] == [
        ("web", 10_000_000),
        ("video", 30_000_000),
        ("web", 10_000_000),
    ]
    network.apply("default: null\n", "--wait")
    assert "208930100000407" in network.json("select", "208930100000407", code=1)["imsi"]
    network.run("delete", "video", "web")


def test_a_killed_orchestrator_adopts_what_it_left(network):
    before, pid = slices(network), gateway_pid(network, "video1")
    os.kill(network.home.pid(), signal.SIGKILL)
    eventually(lambda: network.home.pid() is None)
    assert network.json("select", "208930100001111")["plane"] == "video1"
    network.run("up", "--detach", network.file("default: nonesuch"), code=2)
    network.run("up", "--detach")
    assert (slices(network), gateway_pid(network, "video1")) == (before, pid)


def test_down_leaves_no_process_and_up_restores_the_slices(network):
    before = slices(network)
    network.run("down")
    eventually(lambda: not network.processes())
    assert {state for *_, state in slices(network)} == {"stopped"}
    assert "not running" in network.run("select", "208930100001111", code=1).stderr
    network.run("up", "--detach")
    assert slices(network) == before
    assert network.json("ue", "attach", "208930100001121")["plane"] == "web1"
