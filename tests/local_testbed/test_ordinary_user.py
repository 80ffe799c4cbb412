"""The testbed without root. Each run has a TUN device of its own, in a private mount namespace."""

import json
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from tests.support.system import missing, require
from tests.support.testbeds import processes_naming

pytestmark = pytest.mark.integration

NOBODY = 65534
PYTHON = "/usr/bin/python3"  # The tests' own may lie in root's home.
WITH_OWN_TUN = 'mount -t tmpfs -o mode=755 none /dev/net && mknod -m "$0" /dev/net/tun c 10 200 && exec "$@"'
SCENARIO = """
import dataclasses, json, pathlib
import guests
from local_testbed.testbed import Testbed

testbed = Testbed(pathlib.Path("home"))
try:
    report = dataclasses.asdict(testbed.start())
    guests.lay_out(testbed)
    testbed.cloud.ensure_server(guests.spec("a"))
    peer = testbed.cloud.ensure_server(guests.spec("b", "core", command=guests.ECHO))
    nssf = guests.spec("nssf", "core", role="nssf", command=guests.ECHO, published={"grpc": 50051})
    nssf = testbed.cloud.ensure_server(nssf)
    report["peer"] = guests.echoes(testbed, "a", peer.addresses["core"])
    report["nssf"] = guests.echoes(testbed, "a", nssf.addresses["core"], 50051)
    if report["user_plane"]:
        as_gateway = "ip tuntap add u0 mode tun && tc qdisc add dev u0 root htb && unshare --net true"
        done = guests.inside(testbed, "a", "sh", "-c", "PATH=$PATH:/usr/sbin:/sbin; " + as_gateway)
        report["root_inside"] = done.returncode == 0
finally:
    testbed.stop()
print(json.dumps(report))
"""


def as_ordinary_user(tun_mode):
    if os.geteuid():
        pytest.skip("as an ordinary user, every other test of the testbed is this test")
    require("ovs-vswitchd")
    private_mounts = [require("unshare"), "--mount", "--propagation=private"]
    if subprocess.run([*private_mounts, PYTHON, "-c", "import tomllib"], capture_output=True).returncode:
        missing(f"needs mount namespaces, and Python 3.11 or later at {PYTHON}")
    project = Path(__file__).parents[2]
    with tempfile.TemporaryDirectory() as name:  # pytest's own folders are closed to other users.
        folder = Path(name)
        for package in ["local_testbed", "synchronizers"]:
            shutil.copytree(project / package, folder / package, ignore=shutil.ignore_patterns("__pycache__"))
        shutil.copy(project / "tests/support/guests.py", folder)
        for path in [folder, *folder.rglob("*")]:
            os.chown(path, NOBODY, NOBODY)
        drop_root = [require("setpriv"), f"--reuid={NOBODY}", f"--regid={NOBODY}", "--clear-groups"]
        done = subprocess.run(
            [*private_mounts, "sh", "-c", WITH_OWN_TUN, tun_mode, *drop_root, PYTHON, "-c", SCENARIO],
            cwd=folder,
            env={"PATH": "/usr/bin:/bin"},
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr
        assert processes_naming(folder) == {}
    return json.loads(done.stdout)


def test_a_user_namespace_gives_the_whole_testbed():
    report = as_ordinary_user("666")
    if report["missing"]:
        missing("; ".join(report["missing"]))
    del report["missing"]
    assert report == dict.fromkeys(["user_plane", "rootless", "peer", "nssf", "root_inside"], True)


def test_a_closed_tun_device_gives_loopback_and_says_how_to_open_it():
    report = as_ordinary_user("600")
    [reason] = report.pop("missing")
    assert "/dev/net/tun cannot be used (Permission denied)" in reason and "chmod 666" in reason
    assert report == {"user_plane": False, "rootless": False, "peer": True, "nssf": True}
