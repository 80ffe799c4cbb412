"""Drift and refusals, met by the back end alone. The tests share one network and one server."""

import socket
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace

import pytest

from synchronizers.backends import NetworkSpec, Size
from synchronizers.faults import PassingFault, PermanentFault
from synchronizers.openstack.identity import Identity
from tests.support.on_openstack import bare_cloud, connect, eventually, holdings, names, open_cloud, spec

pytestmark = [pytest.mark.openstack, pytest.mark.timeout(600)]

LAN = NetworkSpec("lan", "10.0.50.0/24")
PATIENT = spec("patient", "lan", node="edge-1", zone="core")  # As after a move from its first node.
DATABASE = ("172.30.0.1", 3306)
ITS_PORTS = ["patient", "patient@lan"]


@pytest.fixture(scope="module")
def cloud(tmp_path_factory):
    with bare_cloud(tmp_path_factory.mktemp("repairs")) as cloud, pytest.MonkeyPatch.context() as patch:
        # No engine is here to call again after Waiting.
        patch.setattr("synchronizers.openstack.cloud.PATIENCE", 500)
        cloud.ensure_network(LAN)
        cloud.ensure_server(PATIENT)
        yield cloud


def lan_port(cloud):
    return next(port for port in holdings(cloud.identity.mark)["ports"] if port["name"] == "patient@lan")


def inside(cloud, *argv):
    return subprocess.run(cloud.command("patient", argv), capture_output=True, text=True)


HARM = {
    "deleted": lambda cloud, server: connect().compute.delete_server(server.boot_id),
    "stopped": lambda cloud, server: connect().compute.stop_server(server.boot_id),
    "in-error": lambda cloud, server: connect().compute.reset_server_state(server.boot_id, "error"),
    "port-removed": lambda cloud, server: connect().network.delete_port(lan_port(cloud)["id"]),
}


@pytest.mark.parametrize("harm", HARM)
def test_a_harmed_server_shows_as_such_and_comes_back_at_its_address(cloud, harm):
    before = cloud.ensure_server(PATIENT)
    HARM[harm](cloud, before)
    eventually(lambda: getattr(cloud.servers().get("patient"), "state", "down") == "down", 120)
    if harm == "in-error":
        with pytest.raises(PassingFault, match="ERROR"):
            cloud.ensure_server(PATIENT)
    # As if it had gone with its node.
    after = cloud.ensure_server(replace(PATIENT, node="lost-1") if harm == "deleted" else PATIENT)
    assert (after.state, after.addresses, after.node) == ("running", before.addresses, "core-1")
    assert (after.boot_id == before.boot_id) == (harm == "stopped")
    assert inside(cloud, "test", "-e", "/var/lib/slicewright/ready").returncode == 0
    held = names(cloud.identity.mark)
    assert (held["servers"], held["ports"]) == (["patient"], ITS_PORTS)


def test_its_process_is_started_again(cloud):
    def pid():
        return inside(cloud, "sh", "-c", "cd /var/lib/slicewright && test -e ready && cat pid").stdout

    first = pid()
    assert inside(cloud, "sh", "-c", cloud.servers()["patient"].inventory["restart_command"]).returncode == 0
    eventually(lambda: pid() not in ("", first), 60)


def test_a_twin_port_goes_and_a_port_taken_out_of_its_group_returns(cloud):
    port, network = lan_port(cloud), connect().network
    network.create_port(name=port["name"], description=port["description"], network_id=port["network_id"])
    network.update_port(port["id"], security_group_ids=[])
    cloud.survey.all(fresh=True)
    cloud.ensure_server(PATIENT)
    assert names(cloud.identity.mark)["ports"] == ITS_PORTS
    assert lan_port(cloud)["security_groups"] == port["security_groups"] != []


def test_only_the_host_key_that_we_gave_is_trusted(cloud, tmp_path):
    other = open_cloud(tmp_path, Identity(cloud.identity.deployment, "another secret"))
    assert "Host key verification failed" in inside(other, "true").stderr
    assert inside(open_cloud(tmp_path / "second-orchestrator", cloud.identity), "true").returncode == 0


def test_a_server_cannot_use_the_management_network_to_get_round_the_graph(cloud):
    socket.create_connection(DATABASE).close()
    probe = f"print(socket.socket().connect_ex({DATABASE}))"
    python = cloud.servers()["patient"].inventory["ansible_python_interpreter"]
    answer = inside(cloud, python, "-c", f"import socket; socket.setdefaulttimeout(2); {probe}")
    assert int(answer.stdout) != 0


def test_an_idle_pass_costs_the_same_calls_for_one_server_and_for_three(cloud, tmp_path):
    def calls_for(specs):
        restarted = open_cloud(tmp_path, cloud.identity, poll_interval=300)
        for each in specs:
            restarted.ensure_server(each)
        assert restarted.api.calls.keys() == {"GET"}
        return restarted.api.calls.total()

    more = [spec(f"more-{number}", "lan") for number in range(2)]
    with ThreadPoolExecutor() as pool:
        try:
            list(pool.map(cloud.ensure_server, more))
            assert calls_for([PATIENT, *more]) == calls_for([PATIENT])
        finally:
            list(pool.map(cloud.delete_server, [each.name for each in more]))


@pytest.mark.parametrize(
    ("change", "options", "words"),
    [
        ({"image": "nothing"}, {}, "there is no image nothing"),
        ({"flavor": "m9.vast"}, {}, "there is no flavor m9.vast; the cloud has: .*m1.tiny"),
        ({}, {"key_name": "lost"}, "there is no key pair lost"),
        ({}, {"management_network": "elsewhere"}, "management_network: there is no elsewhere"),
    ],
)
def test_what_is_missing_is_named_before_anything_is_made(cloud, tmp_path, change, options, words):
    fresh = open_cloud(tmp_path, cloud.identity, **options)
    with pytest.raises(PermanentFault, match=words):
        fresh.ensure_server(spec("hopeless", "lan", **change))
    assert fresh.api.calls.keys() == {"GET"}


def test_a_server_that_never_serves_is_given_up_with_its_log(cloud, tmp_path, monkeypatch):
    monkeypatch.setattr("synchronizers.openstack.keeper.GREETING_SECONDS", 2)
    hasty = open_cloud(tmp_path, cloud.identity, boot_timeout=10)
    try:
        with pytest.raises(PassingFault, match=r"(?s)did not serve within 10 s.*bad luck"):
            hasty.ensure_server(
                spec("doomed", "lan", config={"command": ["sh", "-c", "echo bad luck; exit 1"]})
            )
        assert names(cloud.identity.mark)["servers"] == ["patient"]
    finally:
        hasty.delete_server("doomed")


@contextmanager
def quota(service, **limits):
    """Of the project demo."""
    project = connect("demo").current_project_id
    path, key = {"compute": ("os-quota-sets", "quota_set"), "network": ("quotas", "quota")}[service]
    proxy = getattr(connect(), service)
    before = proxy.get(f"/{path}/{project}").json()[key]
    proxy.put(f"/{path}/{project}", json={key: limits}).raise_for_status()
    try:
        yield
    finally:
        proxy.put(f"/{path}/{project}", json={key: {name: before[name] for name in limits}})


@pytest.mark.usefixtures("cloud")
def test_a_plain_member_goes_by_its_quota(tmp_path):
    rates = {"up_capacity_bps": 10**6, "down_capacity_bps": 10**6}
    first = spec("first", "lan", node="edge-1", config=rates)
    with bare_cloud(tmp_path, "demo") as cloud, quota("compute", instances=1, cores=20, ram=4096):
        mark = cloud.identity.mark
        cloud.ensure_network(LAN)
        (node,) = cloud.nodes()
        assert (node.total, node.used) == (Size(2, 4096), Size(0, 0))
        with quota("network", port=1), pytest.raises(PassingFault, match=r"Quota exceeded.*port"):
            cloud.ensure_server(first)
        assert cloud.ensure_server(first).state == "running"
        with pytest.raises(PermanentFault, match="live migration needs an administrator"):
            cloud.move_server("first", "edge")
        for _ in range(2):
            with pytest.raises(PassingFault, match=r"quota is too small: instances \(0 of 1 left"):
                cloud.ensure_server(replace(first, name="second", node=node.name))
        assert names(mark, "demo")["ports"] == ["first", "first@lan"]
        cloud.delete_server("first")
        cloud.delete_network("lan")
        assert names(mark, "demo") == {}
