"""The test cloud does what the other tests rely on."""

import base64
import os
import subprocess
import sys
import uuid
from contextlib import ExitStack

import openstack
import pymysql
import pytest
import sqlalchemy
import yaml

from tests.support.openstack_cloud import control
from tests.support.openstack_cloud.layout import OUTER_ADDRESS, State
from tests.support.system import eventually

pytestmark = [pytest.mark.openstack, pytest.mark.timeout(600)]

LISTEN = "import http.server as h; h.test(h.SimpleHTTPRequestHandler, port=8000, bind='0.0.0.0')"
CONNECT = "python3 -c 'import socket, sys; socket.create_connection((sys.argv[1], int(sys.argv[2])), 2)'"


class Tenant:
    """Makes things as a plain member, and removes them afterwards."""

    def __init__(self, folder, cleanup):
        self.cloud, self.folder, self.cleanup = openstack.connect("demo"), folder, cleanup
        self.network, self.compute = self.cloud.network, self.cloud.compute
        for name in "login", "host":
            subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", folder / name], check=True)
        (folder / "known_hosts").write_text(f"* {(folder / 'host.pub').read_text()}")
        public_key = (folder / "login.pub").read_text()
        self.key = self.make(self.compute, "keypair", name=uuid.uuid4().hex, public_key=public_key)
        self.ssh_group = self.group()
        self.allow(self.ssh_group, 22, 22, remote_ip_prefix=f"{OUTER_ADDRESS}/32")

    def make(self, service, kind, **fields):
        made = getattr(service, f"create_{kind}")(**fields)
        self.cleanup.callback(getattr(service, f"delete_{kind}"), made)
        return made

    def group(self):
        return self.make(self.network, "security_group", name="itself")

    def allow(self, group, low, high, **remote):
        ports = {"protocol": "tcp", "port_range_min": low, "port_range_max": high}
        return self.network.create_security_group_rule(
            security_group_id=group.id, direction="ingress", **ports, **remote
        )

    def subnet(self, cidr):
        network = self.make(self.network, "network", name="itself")
        pool = [{"start": cidr.replace("0/24", "10"), "end": cidr.replace("0/24", "99")}]
        return self.network.create_subnet(
            network_id=network.id, cidr=cidr, ip_version=4, allocation_pools=pool
        )

    def port(self, network_id, group):
        return self.make(self.network, "port", network_id=network_id, security_group_ids=[group.id])

    def boot(self, *ports, **config):
        management = self.port(self.network.find_network("management").id, self.ssh_group)
        config["ssh_keys"] = {"ed25519_private": (self.folder / "host").read_text()}
        server = self.compute.create_server(
            name="itself",
            image_id=self.cloud.image.find_image("slicewright-standins").id,
            flavor_id=self.compute.find_flavor("m1.tiny").id,
            key_name=self.key.name,
            networks=[{"port": port.id} for port in (management, *ports)],
            user_data=base64.b64encode(f"#cloud-config\n{yaml.safe_dump(config)}".encode()).decode(),
        )
        self.cleanup.callback(self.compute.wait_for_delete, server, interval=1)
        self.cleanup.callback(self.compute.delete_server, server)
        return Guest(self, server.id, address(management))


class Guest:
    def __init__(self, tenant, server_id, host):
        self.id, self._compute = server_id, tenant.compute
        options = f"UserKnownHostsFile={tenant.folder}/known_hosts", "BatchMode=yes", "ConnectTimeout=20"
        self._ssh = ["ssh", "-F", "none", "-i", tenant.folder / "login", *(f"-o{o}" for o in options)]
        self._ssh.append(f"root@{host}")

    def run(self, command):
        """The command's output, or None if it failed."""
        done = subprocess.run([*self._ssh, command], capture_output=True, text=True)
        return None if done.returncode else done.stdout.strip()

    def reaches(self, host, port):
        answer = self.run(f"{CONNECT} {host} {port} && echo yes || echo no")
        assert answer, "SSH failed"
        return answer == "yes"

    def await_status(self, status):
        server = self._compute.get_server(self.id)
        self._compute.wait_for_server(server, status, interval=1, wait=180)

    def await_boot(self):
        self.await_status("ACTIVE")
        eventually(lambda: self.run("ls /var/lib/cloud/instance/boot-finished"), 90, "the server boots")


def address(port):
    return port.fixed_ips[0]["ip_address"]


@pytest.fixture
def tenant(tmp_path):
    if "SLICEWRIGHT_TEST_CLOUD" not in os.environ:
        pytest.skip("needs the test cloud: make test-openstack")
    with ExitStack() as cleanup:
        yield Tenant(tmp_path, cleanup)


def test_a_server_runs_its_user_data_and_survives_what_a_real_one_does(tenant):
    content = base64.b64encode("é".encode()).decode()
    guest = tenant.boot(
        write_files=[{"path": "/etc/itself", "content": content, "encoding": "b64", "permissions": "0640"}],
        bootcmd=["echo boot >>/var/log/itself"],
        runcmd=[["sh", "-c", "echo once >>/var/log/itself"], "sleep 900 & echo $! >/run/sleeper"],
    )
    guest.await_boot()
    assert guest.run("stat -c %a /etc/itself; cat /etc/itself").split() == ["640", "é"]
    assert not os.path.lexists("/etc/itself")
    assert (
        guest.run("/opt/slicewright/bin/python -c 'import sys, slicewright; print(sys.prefix)'") == sys.prefix
    )
    url = sqlalchemy.make_url(os.environ["SLICEWRIGHT_TEST_MYSQL"])
    pymysql.connect(**url.translate_connect_args(username="user")).close()
    assert guest.reaches(url.host, url.port)

    control.restart(State.current(), openstack.connect("admin").compute.get_server(guest.id).compute_host)
    assert guest.run("cat /proc/$(cat /run/sleeper)/comm") == "sleep"

    port = tenant.port(tenant.subnet("10.250.0.0/24").network_id, tenant.ssh_group)
    tenant.compute.create_server_interface(guest.id, port_id=port.id)
    assert address(port) in guest.run("ip address show eth1")
    assert tenant.network.get_port(port).status == "ACTIVE"
    tenant.network.delete_port(port)
    eventually(lambda: guest.run("ls /sys/class/net") == "eth0\nlo", 60, "the deleted port goes")

    tenant.compute.reboot_server(guest.id, "SOFT")
    guest.await_boot()
    assert guest.run("test ! -e /run/sleeper && cat /var/log/itself").split() == ["boot", "once", "boot"]


def test_packets_obey_networks_routers_and_security_groups(tenant):
    near, far, twin = map(tenant.subnet, ["10.251.1.0/24", "10.251.2.0/24", "10.251.1.0/24"])
    clients, servers = tenant.group(), tenant.group()
    client_port, server_port = tenant.port(near.network_id, clients), tenant.port(far.network_id, servers)
    twin_port = tenant.make(
        tenant.network,
        "port",
        network_id=twin.network_id,
        fixed_ips=[{"ip_address": "10.251.1.1"}],
        is_port_security_enabled=False,
    )
    client = tenant.boot(client_port)
    server = tenant.boot(server_port, runcmd=[f'python3 -c "{LISTEN}" &'])
    stranger = tenant.boot(twin_port)
    for guest in client, server, stranger:
        guest.await_boot()
    target = address(server_port)
    eventually(lambda: server.reaches(target, 8000), what="the server listens")
    rule = tenant.allow(servers, 7990, 8003, remote_group_id=clients.id)
    assert not client.reaches("10.251.1.1", 22), "another network with the same addresses"
    assert not client.reaches(target, 8000), "no router"

    router = tenant.make(tenant.network, "router", name="itself")
    for subnet in near, far:
        tenant.network.add_interface_to_router(router, subnet.id)
        tenant.cleanup.callback(tenant.network.remove_interface_from_router, router, subnet.id)
    eventually(lambda: client.reaches(target, 8000), what="packets cross the router")
    assert not client.reaches(target, 22), "outside the rule's range"

    tenant.network.update_port(client_port, security_group_ids=[tenant.ssh_group.id])
    assert not client.reaches(target, 8000), "no longer in the remote group"
    tenant.network.delete_security_group_rule(rule)
    tenant.allow(servers, 8000, 8000, remote_ip_prefix=near.cidr)
    eventually(lambda: client.reaches(target, 8000), what="the prefix is let in")

    other = "10.251.1.254"
    client.run(f"ip address add {other} dev eth1 && ip route add {target} via {near.gateway_ip} src {other}")
    assert not client.reaches(target, 8000), "a source address that is not the port's"
    tenant.network.update_port(client_port, allowed_address_pairs=[{"ip_address": other}])
    eventually(lambda: client.reaches(target, 8000), what="the allowed pair passes")
