"""Deployments on the test cloud, and a look at what they leave there that does not rely on their code."""

import os
import secrets
import time
from contextlib import contextmanager
from functools import cache

import pytest
from sqlalchemy import create_engine, text

from synchronizers.backends import ServerSpec
from synchronizers.faults import Waiting
from synchronizers.openstack.cloud import OpenStackCloud
from synchronizers.openstack.identity import Identity, load_identity
from synchronizers.openstack.options import Options
from tests.support import system
from tests.support.cli import Slicewright

IMAGE = "slicewright-standins"
IDLE = ["sh", "-c", 'touch "$0/ready"; exec sleep 3600']
NEUTRON_KINDS = ("ports", "routers", "subnets", "networks", "security-groups", "qos/policies")


def require_cloud():
    if "SLICEWRIGHT_TEST_MYSQL" not in os.environ:
        pytest.skip("needs the test cloud: make test-openstack")


def eventually(condition, timeout=300, what=None):
    """With pauses, as each look costs the cloud time that it needs for the work."""
    return system.eventually(lambda: condition() or time.sleep(1), timeout, what or condition)


def patiently(call):
    """As the engine does."""

    def attempt():
        try:
            return [call()]
        except Waiting:
            return None

    return eventually(attempt)[0]


@cache
def connect(cloud="admin"):
    require_cloud()
    import openstack

    return openstack.connect(cloud)


def spec(name, *networks, role="plugin", config=(), image=IMAGE, flavor="m1.tiny", **more):
    return ServerSpec(name, name, role, networks, {"command": IDLE, **dict(config)}, image, flavor, **more)


def servers(mark, cloud="admin", **filters):
    # Before microversion 2.26 Nova ignores the tags, and lists every server.
    answer = connect(cloud).compute.get("/servers", params={"tags": mark, **filters}, microversion="2.26")
    return answer.json()["servers"]


def holdings(mark, cloud="admin"):
    """By kind, all that carries the mark in any way. Kinds with none are left out."""
    connection = connect(cloud)
    found = {"servers": servers(mark, cloud)}
    for kind in NEUTRON_KINDS:
        listed = connection.network.get(f"/{kind}").json()[kind.rpartition("/")[2].replace("-", "_")]
        found[kind] = [each for each in listed if mark in (each["description"], *each.get("tags", ()))]
    return {kind: each for kind, each in found.items() if each}


def names(mark, cloud="admin"):
    return {kind: sorted(each["name"] for each in found) for kind, found in holdings(mark, cloud).items()}


def migrations(server_id):
    return connect().compute.get("/os-migrations", params={"instance_uuid": server_id}).json()["migrations"]


@contextmanager
def spoiled_migration(server_id, how):
    """See docs/test-cloud.md for the ways."""
    compute, path = connect().compute, f"/servers/{server_id}/metadata"
    compute.post(path, json={"metadata": {"test-cloud:migration": how}}).raise_for_status()
    try:
        yield
    finally:
        # Nova refuses while it has the server in hand.
        eventually(lambda: compute.delete(f"{path}/test-cloud:migration").status_code != 409)


def purge(mark, cloud="admin"):
    connection, found = connect(cloud), holdings(mark, cloud)
    for server in found.pop("servers", ()):
        connection.compute.delete_server(server["id"])
    eventually(lambda: not servers(mark, cloud))
    for router in found.get("routers", ()):
        for port in connection.network.ports(device_id=router["id"]):
            connection.network.remove_interface_from_router(router["id"], port_id=port.id)
    for kind, resources in found.items():
        for each in resources:
            connection.network.delete(f"/{kind}/{each['id']}")


def open_cloud(folder, identity, cloud="admin", **options):
    usual = {"management_network": "management", "poll_interval": 1, "core_zone": "core"}
    return OpenStackCloud(Options(cloud, **usual | options), identity, folder)


@contextmanager
def bare_cloud(folder, cloud="admin", **options):
    """The back end alone, with no orchestrator."""
    require_cloud()
    identity = Identity()
    try:
        yield open_cloud(folder, identity, cloud, **options)
    finally:
        purge(identity.mark, cloud)


@contextmanager
def hss_database():
    server, name = os.environ["SLICEWRIGHT_TEST_MYSQL"], f"hss_{secrets.token_hex(4)}"
    engine = create_engine(server)
    with engine.begin() as connection:
        connection.execute(text(f"CREATE DATABASE {name}"))
    try:
        yield f"{server}/{name}"
    finally:
        with engine.begin() as connection:
            connection.execute(text(f"DROP DATABASE {name}"))
        engine.dispose()


@contextmanager
def deployment(folder, openstack=(), **settings):
    """A home on the test cloud, not yet up. It has `mark` and `hss`."""
    require_cloud()
    section = {"cloud": "admin", "management_network": "management", "core_flavor": "m1.tiny"}
    section |= {"core_zone": "core", "poll_interval": 2, **dict(openstack)}
    with hss_database() as hss:
        settings = {"hss_database": hss, "cloud": {"kind": "openstack", "openstack": section}, **settings}
        slicewright = Slicewright(folder, settings)
        slicewright.hss = hss
        slicewright.mark = load_identity(f"sqlite:///{slicewright.home.path / 'models.db'}").mark
        try:
            yield slicewright
        finally:
            slicewright.run("down")
            purge(slicewright.mark, section["cloud"])
