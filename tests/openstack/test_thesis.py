"""The thesis's contracts on a real OpenStack, by the command line. The tests are one story, in order."""

import os
import signal
import subprocess
import sys

import pytest
import requests
from sqlalchemy import create_engine, text

from slice_control.provisioning.resources import free_slots, instance_limit
from synchronizers.ansible import Ansible
from synchronizers.backends import Size
from synchronizers.openstack.identity import Identity
from tests.support.cli import EXAMPLES
from tests.support.isolation import assert_ue_is_confined
from tests.support.on_openstack import (
    IMAGE,
    connect,
    deployment,
    eventually,
    holdings,
    names,
    open_cloud,
    servers,
    spoiled_migration,
)
from tests.support.rates import assert_held_to
from tests.support.system import free_port

pytestmark = [pytest.mark.openstack, pytest.mark.timeout(1500)]

THESIS = (EXAMPLES / "thesis.yaml").read_text()
WEB3 = "web3: {uprate: 1 Mbps, downrate: 2 Mbps}"
IMSI = "2089301000011{}".format
CORE = ["dn", "enb", "hss", "mme", "nssf"]


@pytest.fixture(scope="module")
def network(tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("thesis"), free_port()
    with deployment(
        folder, {"user_plane_zone": "edge"}, monitor={"port": port}, scaling={"scale_in_after": 3600}
    ) as slicewright:
        switch = {"ovs_db": os.environ["SLICEWRIGHT_TEST_OVSDB"], "ovs_become": False, "agent": "lo"}
        local = {"ansible_connection": "local", "ansible_python_interpreter": sys.executable}
        Ansible(folder / "ansible").run(
            "sflow.yml", "host", {**local, **switch, "collector": f"127.0.0.1:{port}"}
        )
        slicewright.run("up", "--detach")
        assert not holdings(slicewright.mark)
        slicewright.apply(THESIS)
        eventually(lambda: servers(slicewright.mark), 300, "the first server is asked for")
        crash_and_restart(slicewright)
        slicewright.apply(THESIS, "--wait", "--timeout=1200")
        yield slicewright


def crash_and_restart(network):
    os.kill(network.home.pid(), signal.SIGKILL)
    eventually(lambda: network.home.pid() is None)
    network.run("up", "--detach", "--timeout=600")


def ready_replicas(network, name):
    return [each for each in network.replicas().values() if (each["plane"], each["state"]) == (name, "ready")]


def test_nine_gateways_are_active_and_each_thing_is_there_once(network):
    found = list(connect().compute.servers(tags=network.mark))
    roles = sorted(server.name.partition("-")[0] for server in found)
    assert roles == [*CORE, *["spgwc"] * 3, *["spgwu"] * 6]
    assert {server.status for server in found} == {"ACTIVE"}
    for server in found:
        placed = server.compute_host, server.flavor.original_name
        assert placed == (("edge-1", "m1.medium") if "spgwu" in server.name else ("core-1", "m1.tiny"))
    held = holdings(network.mark)
    counts = {
        "ports": 14 * 2 + 6,
        "networks": 7,
        "subnets": 7,
        "routers": 1,
        "security-groups": 9,
        "qos/policies": 6,
    }
    assert {kind: len(held[kind]) for kind in counts} == counts
    assert all(network.mark in each["tags"] for kind in counts for each in held[kind])


def test_the_slice_table_is_in_mariadb_and_selections_follow_it(network):
    replicas = network.replicas()
    with create_engine(network.hss).connect() as connection:
        rows = connection.execute(
            text("SELECT plane, spgwu, downrate_bps FROM nssf_slices WHERE ready")
        ).all()
    rates = {"video1": 20, "video2": 30, "web1": 10, "web2": 4, "web3": 2, "stress": 100}
    assert sorted(rows) == sorted(
        (name, replicas[name]["address"], rate * 10**6) for name, rate in rates.items()
    )
    spgwcs = {service["name"]: service["spgwc"] for service in network.api.get("status")["services"]}
    for digits, name in {"11": "video1", "12": "video2", "21": "web1", "24": "web2"}.items():
        chosen = network.json("select", IMSI(digits))
        assert (chosen["spgwu"], chosen["spgwc"]) == (replicas[name]["address"], spgwcs[name[:-1]])


def test_a_ue_gets_its_contracted_rate_and_a_changed_one(network):
    assert network.json("ue", "attach", IMSI(25))["plane"] == "web3"
    assert_held_to(lambda: network.json("ue", "speed", IMSI(25), "--seconds=3"), up_bps=1e6, down_bps=2e6)
    network.apply(THESIS.replace(WEB3, "web3: {uprate: 5 Mbps, downrate: 8 Mbps}"), "--wait")
    assert_held_to(lambda: network.json("ue", "speed", IMSI(25), "--seconds=2"), up_bps=5e6, down_bps=8e6)
    policy = connect().network.find_qos_policy(
        f"spgwu-{network.replicas()['web3']['id']}", description=network.mark
    )
    assert {rule["direction"]: rule["max_kbps"] for rule in policy.rules} == {
        "egress": 12500,
        "ingress": 20000,
    }


def test_a_ue_reaches_nothing_but_the_data_network(network):
    ports = holdings(network.mark)["ports"]
    others = [
        port["fixed_ips"][0]["ip_address"]
        for port in ports
        if not port["name"].startswith("dn-") or "@" not in port["name"]
    ]
    assert_ue_is_confined(network, IMSI(25), also=[*others, "172.30.0.1"])


def test_a_gateway_moves_under_its_ue_and_serves_on_while_nova_refuses(network):
    url = f"{network.home.api_url()}/xosapi/v1/vspgwu/vspgwutenants/{network.replicas()['web3']['id']}"
    functions = {each["kind"]: each["address"] for each in network.api.get("status")["functions"]}

    def gateway(method="GET", **fields):
        token = {"Authorization": f"Bearer {network.home.token()}"}
        answer = requests.request(method, url, json=fields or None, headers=token, timeout=60)
        assert answer.ok, answer.text
        return answer.json()

    def assert_serves(host, site):
        now = gateway()
        assert (now["host"], now["site"], now["boot_id"]) == (host, site, server_id)
        assert connect().compute.get_server(server_id).compute_host == host
        assert network.json("select", IMSI(25))["spgwu"] == now["address"]
        network.run("ue", "exec", IMSI(25), "--", "ping", "-c1", "-w20", functions["DataNetworkTenant"])

    server_id = gateway()["boot_id"]
    with spoiled_migration(server_id, "refused"):
        gateway("PUT", zone="core")
        eventually(lambda: "the CPUs do not match" in gateway()["backend_status"], 120)
        assert gateway()["state"] == "retrying"
        assert_serves("edge-1", "edge")
    for host, site in ("core-1", "core"), ("edge-1", "edge"):
        network.api.request("POST", "move", {"replica": "web3", "site": site})
        eventually(lambda site=site: {"site": site, "state": "ready"}.items() <= gateway().items())
        assert_serves(host, site)


def test_a_budget_brings_a_probe_that_measures_every_replica(network):
    network.apply(THESIS.replace(WEB3, WEB3.replace("}", ", latency: 5 s}")), "--wait")
    eventually(lambda: all(each["round_trip_ms"] for each in network.replicas().values()), 60)
    network.apply(THESIS, "--wait")
    assert not [name for name in names(network.mark)["servers"] if name.startswith("probe")]


def test_a_saturated_gateway_gets_a_twin(network):
    """Two UEs at their full rate fill a replica."""
    imsis = [IMSI(24), "208930100002224"]
    for imsi in imsis:
        assert network.json("ue", "attach", imsi)["plane"] == "web2"

    def twin_after_a_burst():
        speed = [sys.executable, "-m", "slicewright", "ue", "speed", "--seconds=6"]
        runs = [
            subprocess.Popen([*speed, imsi], env=network.environment, stdout=subprocess.DEVNULL)
            for imsi in imsis
        ]
        assert [run.wait() for run in runs] == [0, 0]
        return "web2-2" in network.replicas()

    eventually(twin_after_a_burst, 120)
    eventually(lambda: len(ready_replicas(network, "web2")) == 2, 300)
    assert network.json("ue", "attach", "208930100003324")["spgwu"] == network.replicas()["web2-2"]["address"]


def test_the_host_fills_to_the_thesiss_limit_and_nova_never_runs_out(network):
    """16 GB, overcommitted by half, hold twelve gateways of 2 GB, and one slot stays free."""
    network.apply(THESIS.replace(WEB3, WEB3.replace("}", ", replicas: {min: 7, max: 7}}")))

    def full():
        replicas = network.replicas().values()
        left = [each["reason"] for each in replicas if each["state"] != "ready"]
        return len(replicas) - len(left) >= 11 and left and all("no room" in each for each in left)

    eventually(full, 600)
    on_edge = list(connect().compute.servers(tags=network.mark, compute_host="edge-1"))
    assert [server.status for server in on_edge] == ["ACTIVE"] * 11
    assert len(holdings(network.mark)["ports"]) == 8 * 2 + 11 * 3
    assert "No valid host" not in network.home.log_file.read_text()
    cloud = open_cloud(network.folder, Identity(), user_plane_zone="edge")
    (edge,), size = [node for node in cloud.nodes() if node.general], cloud.flavor("m1.medium")
    assert (edge.total, instance_limit(edge, size), free_slots(edge, size)) == (Size(8, 16384), 12, 0)


def test_deleting_every_contract_leaves_only_a_strangers_server_of_the_same_name(network):
    compute = connect().compute
    name = f"spgwu-{network.replicas()['video1']['id']}"
    stranger = compute.create_server(
        name=name,
        image_id=connect().image.find_image(IMAGE).id,
        flavor_id=compute.find_flavor("m1.tiny").id,
        networks="none",
        availability_zone="core",
        metadata={"slicewright:name": name},
        tags=["slicewright:another-deployment"],
    )
    try:
        before, count = compute.wait_for_server(stranger, wait=300).updated_at, len(servers(network.mark))
        network.run("delete", "video", "web", "stresstest")
        eventually(lambda: len(servers(network.mark)) < count, 300)
        crash_and_restart(network)
        eventually(lambda: network.api.get("status")["settled"], 400)
        assert names(network.mark) == {}
        after = compute.get_server(stranger.id)
        assert (after.status, after.updated_at) == ("ACTIVE", before)
    finally:
        compute.delete_server(stranger)
