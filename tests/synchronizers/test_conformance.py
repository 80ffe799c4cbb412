"""What every cloud and fabric must do. The tests share three servers, and leave them as they found them."""

import itertools
import json
import socket
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from ipaddress import ip_address, ip_network

import pytest

from slicewright.settings.cloud import CloudSettings
from synchronizers.backends import Cloud, Fabric, NetworkSpec, ServerSpec
from synchronizers.faults import PassingFault, PermanentFault, Waiting
from synchronizers.openstack.fabric import NeutronFabric
from synchronizers.openstack.inventory import NeutronInventory
from synchronizers.openstack.options import Options
from synchronizers.vtn import VtnFabric
from tests.support import on_openstack, testbeds, vtn_double
from tests.support.guests import NETWORKS
from tests.support.on_openstack import patiently
from tests.support.system import eventually

pytestmark = [pytest.mark.integration, pytest.mark.timeout(600)]

PORT = 7000
LISTEN = f"""
import os, pathlib, socket, sys
listener = socket.create_server(("", {PORT}))
pathlib.Path(sys.argv[1], "listener").write_text(os.urandom(8).hex())
pathlib.Path(sys.argv[1], "ready").touch()
while True:
    with listener.accept()[0] as link:
        link.sendall(b"hello")
"""
CONNECT = f"""
import socket, sys
try:
    print(socket.create_connection((sys.argv[1], {PORT}), float(sys.argv[2])).recv(5).decode())
except OSError:
    print("nothing")
"""
NAMES = [network.name for network in NETWORKS]


@dataclass
class Site:
    cloud: Cloud
    fabric: Fabric
    python: str
    reaches: Callable | None = None
    """For a fabric that carries no packets."""

    def spec(self, name, *networks, **more):
        config = {"command": [self.python, "-c", LISTEN], "text": "{{ é }} $(id) '\""}
        spec = ServerSpec(name, name, "plugin", networks or (name,), config, on_openstack.IMAGE, "m1.tiny")
        return replace(spec, **{"published": {"hello": PORT}} | more)

    def boot(self, spec):
        server = patiently(lambda: self.cloud.ensure_server(spec))
        self.fabric.plug(server)
        return server

    def remove(self, name):
        patiently(lambda: self.cloud.delete_server(name))
        patiently(lambda: self.fabric.unplug(name))

    def run(self, name, *argv):
        return subprocess.run(self.cloud.command(name, argv), capture_output=True, text=True, timeout=120)

    def connects(self, source, target, patience):
        if self.reaches:
            return self.reaches(*(next(iter(each.addresses.values())) for each in (source, target)))
        address = next(iter(target.addresses.values()))
        answer = self.run(source.name, self.python, "-c", CONNECT, address, str(patience))
        assert answer.stdout in ("hello\n", "nothing\n"), answer.stderr
        return answer.stdout == "hello\n"

    def assert_links(self, *links):
        """A fabric may take a moment. Once what must pass does, the rest must not."""
        servers, allowed = self.cloud.servers(), {*links, *(link[::-1] for link in links)}

        def open_pairs():
            pairs = list(itertools.permutations(NAMES, 2))
            with ThreadPoolExecutor(len(pairs)) as pool:
                found = pool.map(
                    lambda p: self.connects(*map(servers.get, p), 10 if p in allowed else 1), pairs
                )
                return set(itertools.compress(pairs, found))

        eventually(lambda: open_pairs() == allowed, 90, f"just {sorted(allowed)} are open")


def local(folder):
    with testbeds.started(folder, nodes=CloudSettings().testbed.compute_nodes()) as testbed:
        yield Site(testbed.cloud, testbed.fabric, sys.executable)


def neutron(folder):
    with on_openstack.bare_cloud(folder) as cloud:
        yield Site(cloud, NeutronFabric(cloud.networks), Options.python)


def vtn(folder):
    with on_openstack.bare_cloud(folder, fabric_isolates=True) as cloud, vtn_double.VtnDouble() as onos:
        fabric = VtnFabric(onos.url, vtn_double.USER, vtn_double.PASSWORD, NeutronInventory(cloud))
        yield Site(cloud, fabric, Options.python, onos.store.reaches)


@pytest.fixture(
    scope="module",
    params=[local, *(pytest.param(each, marks=pytest.mark.openstack) for each in (neutron, vtn))],
)
def site(request, tmp_path_factory):
    for site in request.param(tmp_path_factory.mktemp("conformance") / "a folder, 100%"):
        with ThreadPoolExecutor(len(NAMES)) as pool:
            list(pool.map(site.cloud.ensure_network, NETWORKS))
            site.fabric.wire(NETWORKS)
            list(pool.map(site.boot, map(site.spec, NAMES)))
        yield site


def test_a_second_pass_changes_nothing(site):
    before = site.cloud.servers()
    assert sorted(before) == sorted(NAMES)
    for network in NETWORKS:
        site.cloud.ensure_network(network)
        server = site.boot(site.spec(network.name, label="renamed 🚀"))
        assert server == before[network.name]
        assert server.state == "running"
        subnet = ip_network(network.cidr)
        assert subnet[1] < ip_address(server.addresses[network.name]) < subnet[-1]
    site.fabric.wire(NETWORKS)
    assert site.cloud.servers() == before
    assert len({server.boot_id for server in before.values()}) == len(NAMES)


def test_a_server_has_its_configuration_and_keeps_it_private(site):
    server = site.cloud.servers()["ran"]
    folder = server.inventory["instance_dir"]
    config = json.loads(site.run("ran", "cat", f"{folder}/config.json").stdout)
    assert config == {"role": "plugin", **site.spec("ran").config}
    facts = json.loads(site.run("ran", "cat", f"{folder}/instance.json").stdout)
    assert facts == {"addresses": server.addresses, "address": server.addresses["ran"], "user_plane": True}
    assert site.run("ran", "stat", "-c%a", f"{folder}/config.json").stdout == "600\n"


def test_a_command_gets_its_words_as_they_are_and_gives_its_status(site):
    words = ["two words", "$HOME", "'", "", "-o", ";"]
    done = site.run("ran", "sh", "-c", 'printf "%s|" "$(id -u)" "$@"; exit 7', "sh", *words)
    assert (done.returncode, done.stdout.split("|")[:-1]) == (7, ["0", *words])
    with pytest.raises(PermanentFault, match="no server nobody"):
        site.cloud.command("nobody", ["true"])


def test_the_operator_reaches_a_published_port(site):
    host, port = site.cloud.servers()["vault"].endpoints["hello"].split(":")
    with socket.create_connection((host, int(port)), 30) as link:
        assert link.recv(5) == b"hello"


def test_traffic_follows_the_graph_as_it_changes(site):
    site.assert_links(("ran", "core"), ("core", "vault"))
    ran, core, vault = NETWORKS
    try:
        site.fabric.wire(
            [replace(ran, reaches=frozenset({"vault"})), replace(core, reaches=frozenset()), vault]
        )
        site.assert_links(("ran", "vault"))
        site.fabric.wire([])
        site.assert_links()
    finally:
        site.fabric.wire(NETWORKS)
    site.assert_links(("ran", "core"), ("core", "vault"))


def test_a_network_and_a_server_come_and_go(site):
    extra = NetworkSpec("extra", "10.0.30.0/24")
    site.cloud.ensure_network(extra)
    site.fabric.wire([*NETWORKS, extra])
    server = site.boot(site.spec("passing", "ran", "extra"))
    assert list(server.addresses) == ["ran", "extra"]
    eventually(lambda: site.connects(server, site.cloud.servers()["ran"], 10), 90)
    eventually(lambda: site.connects(site.cloud.servers()["core"], server, 10), 90)
    with pytest.raises((Waiting, PassingFault), match="passing"):
        site.cloud.delete_network("extra")
    for _ in range(2):
        site.remove("passing")
        site.fabric.wire(NETWORKS)
        site.cloud.delete_network("extra")
    assert sorted(site.cloud.servers()) == sorted(NAMES)


def test_a_server_moves_to_another_zone_and_back_as_it_is(site):
    before = site.cloud.servers()["core"]
    other = min({node.zone for node in site.cloud.nodes()} - {before.zone})
    assert site.boot(site.spec("core", zone=other)) == before, "only move_server moves it"
    with pytest.raises((PassingFault, PermanentFault), match="atlantis"):
        site.cloud.move_server("core", "atlantis")
    with pytest.raises((Waiting, PassingFault, PermanentFault), match="nobody"):
        site.cloud.move_server("nobody", other)
    process = site.run("core", "cat", f"{before.inventory['instance_dir']}/listener").stdout
    assert process
    zones = {node.name: node.zone for node in site.cloud.nodes()}
    for zone in other, other, before.zone:
        moved = patiently(partial(site.cloud.move_server, "core", zone))
        site.fabric.plug(moved)
        assert (moved.zone, zones[moved.node], moved.state) == (zone, zone, "running")
        assert (moved.addresses, moved.boot_id) == (before.addresses, before.boot_id)
        assert site.cloud.servers()["core"] == moved
        eventually(partial(site.connects, site.cloud.servers()["ran"], moved, 10), 90)
    assert site.run("core", "cat", f"{before.inventory['instance_dir']}/listener").stdout == process


@pytest.mark.parametrize(
    ("change", "fault", "words"),
    [
        ({"networks": ("nowhere",)}, Waiting, "nowhere"),
        ({"networks": ()}, PermanentFault, "at least one network"),
        ({"networks": ("ran", "ran")}, PermanentFault, "only once"),
        ({"name": "../x"}, PermanentFault, "cannot name a server"),
        ({"node": "no-such-node"}, (PassingFault, PermanentFault), "no compute node no-such-node"),
    ],
)
def test_a_server_that_cannot_be_says_why_and_leaves_nothing(site, change, fault, words):
    with pytest.raises(fault, match=words):
        site.cloud.ensure_server(replace(site.spec("impossible", "ran"), **change))
    assert sorted(site.cloud.servers()) == sorted(NAMES)


def test_a_server_starts_elsewhere_if_its_node_is_lost_and_does_not_bind(site):
    try:
        server = site.boot(site.spec("twin", "ran", node="no-such-node", node_binds=False))
        assert server.node in {node.name for node in site.cloud.nodes()}
    finally:
        site.remove("twin")


def test_it_knows_its_nodes_and_flavors(site):
    nodes = {node.name: node for node in site.cloud.nodes()}
    assert {server.node for server in site.cloud.servers().values()} <= nodes.keys()
    assert all(node.total.vcpus > 0 and node.total.ram_mb > 0 for node in nodes.values())
    size = site.cloud.flavor("m1.medium")
    assert (size.vcpus, size.ram_mb) == (2, 2048)
