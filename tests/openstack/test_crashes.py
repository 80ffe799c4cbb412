"""kill -9 after each call that creates or deletes something."""

import subprocess
import sys
from collections import Counter

import pytest

from tests.support.cli import ROOT
from tests.support.on_openstack import bare_cloud, holdings, names

pytestmark = [pytest.mark.openstack, pytest.mark.timeout(900)]


def crash_through(verb, cloud, folder):
    """The calls after which a process was killed."""
    command = [
        sys.executable,
        "-m",
        "tests.support.crashing_openstack",
        verb,
        folder,
        *vars(cloud.identity).values(),
    ]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return Counter(done.stdout.splitlines())


def test_no_crash_leaves_a_duplicate_or_an_orphan(tmp_path):
    with bare_cloud(tmp_path) as cloud:
        mark = cloud.identity.mark
        steps = crash_through("create", cloud, tmp_path)
        creations = {"networks": 2, "subnets": 2, "routers": 1, "ports": 1, "servers": 1, "qos/policies": 1}
        assert {kind: steps[f"POST /{kind}"] for kind in creations} == creations
        assert names(mark) == {
            "servers": ["gateway"],
            "ports": ["gateway", "gateway@inner", "gateway@outer"],
            "networks": ["slicewright-inner", "slicewright-outer"],
            "subnets": ["slicewright-inner", "slicewright-outer"],
            "routers": ["slicewright"],
            "security-groups": [
                "slicewright-access",
                "slicewright-network-inner",
                "slicewright-network-outer",
            ],
            "qos/policies": ["gateway"],
        }
        held = holdings(mark)
        assert all(mark in each["tags"] for kind in held.keys() - {"servers"} for each in held[kind])
        assert cloud.servers()["gateway"].state == "running"

        steps = crash_through("delete", cloud, tmp_path)
        deletions = {"ports": 3, "networks": 2, "routers": 1, "security-groups": 3, "qos/policies": 1}
        assert {kind: steps[f"DELETE /{kind}/ID"] for kind in deletions} == deletions
        assert names(mark) == {}
