"""Real packets through a real Open vSwitch."""

import itertools
import os
import re
import signal
import socket
import struct
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest

from synchronizers.faults import PermanentFault
from tests.support.guests import ECHO, NETWORKS, PORT, echoes, inside, pid_of, spec
from tests.support.system import eventually, require
from tests.support.testbeds import pid_running, started

pytestmark = pytest.mark.integration

ADDRESSES = {"ran": "10.0.5.2", "core": "10.0.6.2", "vault": "10.0.8.18"}
SEND_DATAGRAM = """
import socket, sys
with socket.socket(type=socket.SOCK_DGRAM) as sender:
    sender.bind((sys.argv[1], 0))
    sender.sendto(sys.argv[1].encode(), (sys.argv[2], 7001))
"""
FIRST_DATAGRAM = """
import socket
with socket.socket(type=socket.SOCK_DGRAM) as receiver:
    receiver.bind(("", 7001))
    receiver.settimeout(60)
    print(flush=True)
    print(receiver.recv(100).decode())
"""


@pytest.fixture(scope="module")
def testbed(tmp_path_factory):
    require("ping")
    # Longer than a socket's path may be, and with characters that Open vSwitch's options give a meaning.
    with started(tmp_path_factory.mktemp("fabric") / ("long, long: " * 10 + "path")) as testbed:
        for name in ADDRESSES:
            testbed.fabric.plug(testbed.cloud.ensure_server(spec(name, name, command=ECHO)))
        yield testbed


def pings(testbed, name, address, patience=20):
    return inside(testbed, name, require("ping"), "-c1", f"-W{patience}", address).returncode == 0


def assert_reachable(testbed, *links):
    allowed = {*links, *((other, one) for one, other in links)}

    def answered(pair):
        return pings(testbed, pair[0], ADDRESSES[pair[1]], patience=20 if pair in allowed else 1)

    pairs = list(itertools.permutations(ADDRESSES, 2))
    with ThreadPoolExecutor(len(pairs)) as pool:
        assert set(itertools.compress(pairs, pool.map(answered, pairs))) == allowed


def test_reachability_follows_the_graph_as_it_changes(testbed):
    assert_reachable(testbed, ("ran", "core"), ("core", "vault"))
    try:
        testbed.fabric.wire([replace(NETWORKS[0], reaches=frozenset({"vault", "not yet there"}))])
        assert_reachable(testbed, ("ran", "vault"))
    finally:
        testbed.fabric.wire(NETWORKS)


def test_tcp_passes_within_a_network_across_networks_and_by_a_second_interface(testbed):
    server = testbed.cloud.ensure_server(spec("two-legs", "ran", "vault"))
    assert server.addresses == {"ran": "10.0.5.3", "vault": "10.0.8.19"}
    assert all(echoes(testbed, "two-legs", address) for address in ADDRESSES.values())
    testbed.cloud.delete_server("two-legs")
    testbed.fabric.unplug("two-legs")
    assert not pings(testbed, "ran", "10.0.5.3", patience=1)


def test_a_packet_from_an_address_that_was_not_leased_is_dropped(testbed):
    command = testbed.cloud.command("core", [sys.executable, "-c", FIRST_DATAGRAM])
    assert pings(testbed, "ran", ADDRESSES["core"])  # So that neither datagram waits for ARP.
    inside(testbed, "ran", require("ip"), "address", "add", "10.0.5.77/32", "dev", "lo").check_returncode()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as receiver:
        receiver.stdout.readline()
        for source in ["10.0.5.77", ADDRESSES["ran"]]:
            sent = inside(testbed, "ran", sys.executable, "-c", SEND_DATAGRAM, source, ADDRESSES["core"])
            assert sent.returncode == 0
        assert receiver.stdout.read().strip() == ADDRESSES["ran"]


def test_servers_that_come_and_go_at_once_cost_running_traffic_no_packet(testbed):
    # With -w it goes on until it has 150 replies, where -W would give up on the last ones if they are late.
    ping = [require("ping"), "-i0.01", "-c150", "-w60", ADDRESSES["core"]]
    names = [f"passing-{number}" for number in range(6)]
    with (
        subprocess.Popen(testbed.cloud.command("ran", ping), stdout=subprocess.PIPE, text=True) as traffic,
        ThreadPoolExecutor(len(names)) as pool,
    ):
        servers = list(pool.map(lambda name: testbed.cloud.ensure_server(spec(name, "core")), names))
        addresses = {server.addresses["core"] for server in servers}
        assert len(addresses) == len(names)
        assert all(pings(testbed, "ran", address) for address in addresses)
        list(pool.map(testbed.cloud.delete_server, names))
        answered = re.findall(r"bytes from .* icmp_seq=(\d+)", traffic.stdout.read())
        assert set(map(int, answered)) >= set(range(1, 151))


def test_a_killed_process_comes_back_in_the_same_namespace(testbed):
    before = testbed.cloud.servers()["core"]
    namespace = inside(testbed, "core", "readlink", "/proc/self/ns/net").stdout
    os.kill(pid_of(before), signal.SIGKILL)
    eventually(lambda: testbed.cloud.servers()["core"].state == "down")
    after = testbed.cloud.ensure_server(spec("core", "core", command=ECHO))
    assert after.addresses == before.addresses
    assert inside(testbed, "core", "readlink", "/proc/self/ns/net").stdout == namespace
    assert echoes(testbed, "ran", ADDRESSES["core"])


def test_the_nssf_listens_on_the_host_and_is_reached_through_its_port(testbed):
    nssf = testbed.cloud.ensure_server(
        spec("nssf", "core", role="nssf", command=ECHO, published={"grpc": 50051})
    )
    assert Path(f"/proc/{pid_of(nssf)}/ns/net").samefile("/proc/self/ns/net")
    assert_echo_on_host(nssf.endpoints["grpc"])
    assert echoes(testbed, "ran", nssf.addresses["core"], 50051)
    testbed.cloud.delete_server("nssf")


def test_a_port_that_another_role_publishes_is_reached_from_the_host(testbed):
    server = testbed.cloud.ensure_server(spec("plugin", "core", command=ECHO, published={"api": PORT}))
    assert_echo_on_host(server.endpoints["api"])
    testbed.cloud.delete_server("plugin")


def assert_echo_on_host(endpoint):
    host, port = endpoint.split(":")
    with socket.create_connection((host, int(port)), 20) as link:
        link.sendall(b"hello")
        link.shutdown(socket.SHUT_WR)
        assert link.makefile("rb").read() == b"hello"


def test_sflow_reaches_the_host_at_the_rate_last_asked_for(testbed):
    def carries_a_ping_sampled_at(rate):
        inside(testbed, "ran", require("ping"), "-c20", "-i0.002", ADDRESSES["core"])
        datagram = collector.recv(65535)
        version, _, agent, kind, _, rate_used = struct.unpack_from("!II4s16xIQ4xI", datagram)
        assert (version, socket.inet_ntoa(agent)) == (5, agent_address)
        return kind == 1 and rate_used == rate and socket.inet_aton(ADDRESSES["core"]) in datagram

    with socket.socket(type=socket.SOCK_DGRAM) as collector:
        collector.bind(("127.0.0.1", 0))
        collector.settimeout(30)
        try:
            agent_address = testbed.fabric.sample(collector.getsockname(), 1)
            eventually(lambda: carries_a_ping_sampled_at(1))
            agent_address = testbed.fabric.sample(collector.getsockname(), 2)
            eventually(lambda: carries_a_ping_sampled_at(2))
        finally:
            testbed.fabric.sample(collector.getsockname(), 2**30, polling=0)


def test_sflow_is_refused_for_a_target_off_the_host_or_a_rate_of_zero(testbed):
    with pytest.raises(PermanentFault, match="only to a port of 127"):
        testbed.fabric.sample((ADDRESSES["core"], 6343), 16)
    with socket.socket(type=socket.SOCK_DGRAM) as collector:
        collector.bind(("127.0.0.1", 0))
        with pytest.raises(PermanentFault, match="rate >= 1"):
            testbed.fabric.sample(collector.getsockname(), 0)


@pytest.mark.parametrize("daemon", ["ovs-vswitchd", "ovsdb-server"])
def test_a_killed_switch_comes_back_with_its_ports_and_rules(testbed, daemon):
    os.kill(pid_running(daemon, testbed.folder), signal.SIGKILL)
    eventually(lambda: pings(testbed, "ran", ADDRESSES["core"], patience=1))
    testbed.cloud.ensure_server(spec(f"after-{daemon}", "core"))
    assert echoes(testbed, f"after-{daemon}", ADDRESSES["vault"])
