"""The cloud's promises, on loopback, where they hold on any machine."""

import json
import os
import signal
import socket
import stat
from concurrent.futures import ThreadPoolExecutor

import pytest

from synchronizers.backends import ComputeNode, NetworkSpec, Size
from synchronizers.faults import PassingFault, PermanentFault, Waiting
from tests.support.guests import ECHO, echoes, folder_of, pid_of, spec
from tests.support.system import eventually
from tests.support.testbeds import is_alive, started

pytestmark = pytest.mark.integration

NODES = [
    ComputeNode("small", Size(2, 4096), Size(0, 0), ram_ratio=1.0, zone="edge"),
    ComputeNode("large", Size(1, 65536), Size(0, 0), cpu_ratio=6.0, zone="core"),
]
WITH_CHILDREN = """
env -i sleep 600 & echo $! >"$0/child"
setsid sleep 600 & echo $! >"$0/daemon"
echo $$ >"$0/pid"; touch "$0/ready"; wait
"""


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    with started(tmp_path_factory.mktemp("servers"), "loopback", nodes=NODES) as testbed:
        yield testbed


@pytest.fixture
def cloud(shared):
    yield shared.cloud
    for name in shared.cloud.servers():
        shared.cloud.delete_server(name)


def test_servers_talk_from_loopback_addresses_of_their_own(shared, cloud):
    one, other = (cloud.ensure_server(spec(name, "core", "ran", command=ECHO)) for name in "ab")
    address = one.addresses["core"]
    assert address.startswith("127.") and address.endswith(".2")
    assert len({*one.addresses.values(), *other.addresses.values()}) == 4
    facts = json.loads((folder_of(one) / "instance.json").read_text())
    assert facts == {"addresses": one.addresses, "address": address, "user_plane": False}
    assert echoes(shared, "b", address)


def test_only_the_owner_can_read_a_configuration_or_call_the_agent(shared, cloud):
    server = cloud.ensure_server(spec("a", config={"password": "secret"}))
    for path in [folder_of(server) / "config.json", shared.folder / "agent.sock"]:
        assert stat.S_IMODE(path.stat().st_mode) == 0o600


def test_asking_again_or_at_once_gives_the_same_boot(cloud):
    with ThreadPoolExecutor(4) as pool:
        first, *others = pool.map(cloud.ensure_server, [spec("a")] * 4)
    assert others == [first] * 3
    assert cloud.servers() == {"a": first}


def test_a_dead_server_takes_its_children_along_and_restarts_with_the_current_configuration(cloud):
    before = cloud.ensure_server(spec("a", command=["sh", "-c", WITH_CHILDREN], config={"rate": 1}))
    children = [pid_of(before, "child"), pid_of(before, "daemon")]
    bystander = cloud.ensure_server(spec("b"))
    os.kill(pid_of(before), signal.SIGKILL)
    eventually(lambda: cloud.servers()["a"].state == "down" and not any(map(is_alive, children)))
    assert "signal 9" in cloud.servers()["a"].reason
    assert is_alive(pid_of(bystander))

    after = cloud.ensure_server(spec("a", config={"rate": 2}))
    assert (after.state, after.addresses) == ("running", before.addresses)
    assert after.boot_id != before.boot_id
    config = json.loads((folder_of(after) / "config.json").read_text())
    assert (config["role"], config["rate"]) == ("plugin", 2)


@pytest.mark.parametrize(
    ("command", "fault", "words"),
    [
        (["sh", "-c", "echo no licence >&2; exit 3"], PassingFault, r"(?s)status 3.*no licence"),
        (["no-such-program"], PassingFault, "no-such-program"),
        ("sleep 1", PermanentFault, "list of strings"),
    ],
)
def test_a_failed_boot_says_why(cloud, command, fault, words):
    with pytest.raises(fault, match=words):
        cloud.ensure_server(spec("a", command=command))
    assert cloud.servers()["a"].state == "down"


def test_a_boot_that_hangs_delays_no_other_and_gives_way_to_deletion(cloud):
    with ThreadPoolExecutor(1) as pool:
        boot = pool.submit(cloud.ensure_server, spec("stuck", command=["sh", "-c", "sleep 600"]))
        stuck = eventually(lambda: (s := cloud.servers().get("stuck")) and s.state == "booting" and s)
        assert cloud.ensure_server(spec("quick")).state == "running"
        cloud.delete_server("stuck")
        with pytest.raises(PassingFault, match="deleted while it booted"):
            boot.result()
    assert list(cloud.servers()) == ["quick"]
    assert not folder_of(stuck).exists()
    cloud.delete_server("stuck")


def test_a_server_moves_to_other_networks_and_keeps_its_address_in_those_that_stay(cloud):
    before = cloud.ensure_server(spec("a", "ran", "core"))
    after = cloud.ensure_server(spec("a", "core", "vault"))
    assert list(after.addresses) == ["core", "vault"]
    assert after.addresses["core"] == before.addresses["core"]
    assert after.boot_id != before.boot_id


def test_gateways_fill_the_least_used_node_until_the_cloud_is_full(cloud):
    nodes = [cloud.ensure_server(spec(f"u{number}", role="spgwu")).node for number in range(5)]
    assert nodes == ["small", "large", "large", "small", "large"]
    with pytest.raises(PassingFault, match="no room for 2 vCPU and 2048 MB"):
        cloud.ensure_server(spec("u5", role="spgwu", flavor="unheard-of"))
    assert "u5" not in cloud.servers()
    assert cloud.ensure_server(spec("u0", role="spgwu")).node == "small"
    cloud.ensure_server(spec("control", role="spgwc"))
    assert [node.used for node in cloud.nodes()] == [Size(4, 4096), Size(6, 6144)]
    cloud.delete_server("u1")
    assert cloud.ensure_server(spec("u5", role="spgwu")).node == "large"


def test_a_server_goes_to_its_node_or_zone(cloud):
    assert cloud.ensure_server(spec("a", role="spgwu", node="large")).node == "large"
    assert cloud.ensure_server(spec("b", role="spgwu", zone="core")).node == "large"
    with pytest.raises(PermanentFault, match=r"no compute node huge.*small \(zone edge\)"):
        cloud.ensure_server(spec("c", node="huge"))


def test_a_node_that_does_not_bind_is_taken_unless_it_is_full_or_lost(cloud):
    nodes = [
        cloud.ensure_server(spec(f"u{number}", role="spgwu", node=wish, node_binds=False)).node
        for number, wish in enumerate(["small", "small", "small", "lost"])
    ]
    assert nodes == ["small", "small", "large", "large"]


def test_a_published_port_is_kept_while_it_is_free(cloud):
    def after_a_kill():
        os.kill(pid_of(cloud.servers()["nssf"]), signal.SIGKILL)
        eventually(lambda: cloud.servers()["nssf"].state == "down" and not is_alive(pid_of(first)))

    nssf = spec("nssf", role="nssf", command=ECHO, published={"grpc": 50051})
    first = cloud.ensure_server(nssf)
    after_a_kill()
    assert cloud.ensure_server(nssf).endpoints == first.endpoints
    after_a_kill()
    with socket.create_server(("127.0.0.1", int(first.endpoints["grpc"].split(":")[1]))):
        assert cloud.ensure_server(nssf).endpoints != first.endpoints


@pytest.mark.parametrize("name", ["", "..", "a/b", ".hidden", "x" * 201])
def test_a_name_that_is_no_folder_name_is_refused(cloud, name):
    with pytest.raises(PermanentFault, match="cannot name a server"):
        cloud.ensure_server(spec(name))


@pytest.mark.parametrize(
    ("cidr", "words"),
    [("10.0.5.128/25", "overlaps 10.0.5.0/24"), ("10.9.0.1/24", "not an IPv4"), ("10.9.0.0/31", "no room")],
)
def test_a_bad_network_is_refused(cloud, cidr, words):
    with pytest.raises(PermanentFault, match=words):
        cloud.ensure_network(NetworkSpec("new", cidr))


def test_a_network_comes_before_its_servers_and_goes_after_them(cloud):
    with pytest.raises(Waiting, match="tiny does not exist"):
        cloud.ensure_server(spec("a", "tiny"))
    cloud.ensure_network(NetworkSpec("tiny", "10.9.0.0/30"))
    cloud.ensure_server(spec("a", "tiny"))
    with pytest.raises(PassingFault, match="no free address"):
        cloud.ensure_server(spec("b", "tiny"))
    with pytest.raises(PermanentFault, match="while it has servers: a"):
        cloud.ensure_network(NetworkSpec("tiny", "10.9.0.0/24"))
    with pytest.raises(Waiting, match="still has servers: a"):
        cloud.delete_network("tiny")
    cloud.delete_server("a")
    cloud.delete_network("tiny")
    cloud.delete_network("tiny")
