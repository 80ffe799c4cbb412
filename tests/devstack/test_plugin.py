"""Every phase of the plugin, with a real MariaDB and a real `slicewright up`. DevStack and pip are played."""

import getpass
import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from nssf_vnf.sql import Connection, DatabaseError
from slicewright.home import Home
from slicewright.settings import load_settings
from tests.support import vtn_double
from tests.support.system import free_port, require

pytestmark = pytest.mark.integration

DOUBLE = Path(__file__).with_name("devstack.sh")
REPOSITORY = DOUBLE.parents[2]
STACK = [f"stack {phase}" for phase in ("pre-install", "install", "post-config", "extra", "test-config")]

# The tests' own Python, but for making an environment and installing into it.
PYTHON = f"""#!/bin/bash
case "$1 $2" in
    "-m venv") mkdir -p "$3/bin"; cp "$0" "$3/bin/python" ;;
    "-m pip") echo "$*" >>"$DEST/calls"
              printf '#!/bin/sh\\nexec "%s" -m slicewright "$@"\\n' "$0" >"${{0%/*}}/slicewright"
              chmod +x "${{0%/*}}/slicewright" ;;
    *) exec {shlex.quote(sys.executable)} "$@" ;;
esac
"""


class DevStack:
    def __init__(self, folder, mariadb):
        self.dest, self.mariadb = folder, mariadb
        self.home = Home(folder / "data/slicewright/home")
        self.command = folder / "command"
        (folder / "slicewright").symlink_to(REPOSITORY)
        (folder / "python").write_text(PYTHON)
        (folder / "python").chmod(0o755)
        login = {"auth_url": f"http://127.0.0.1:{free_port()}", "username": "admin", "password": "x"}
        (folder / "clouds.yaml").write_text(json.dumps({"clouds": {"devstack-admin": {"auth": login}}}))

    def write_local_conf(self, sample, **variables):
        variables = {
            "DATABASE_PASSWORD": "",
            "SLICEWRIGHT_PYTHON": self.dest / "python",
            "SLICEWRIGHT_COMMAND": self.command,
            "SLICEWRIGHT_API_PORT": free_port(),
            "SLICEWRIGHT_SFLOW_PORT": free_port(),
            "SLICEWRIGHT_TIMEOUT": 60,
            **variables,
        }
        lines = [f"{name}={shlex.quote(str(value))}\n" for name, value in variables.items()]
        (self.dest / "local.conf").write_text((REPOSITORY / "devstack" / sample).read_text() + "".join(lines))

    def run(self, *phases, status=0):
        environment = {
            "PATH": os.environ["PATH"],
            "HOME": self.dest,
            "DEST": self.dest,
            "DATA_DIR": self.dest / "data",
            "STACK_USER": getpass.getuser(),
            "HOST_IP": "devstack.invalid",
            "DATABASE_TYPE": "mysql",
            "DATABASE_USER": "root",
            "MYSQL_HOST": "127.0.0.1",
            "MYSQL_TCP_PORT": str(self.mariadb.port),
            "OS_CLIENT_CONFIG_FILE": self.dest / "clouds.yaml",
        }
        command = ["bash", DOUBLE, self.dest / "local.conf", *phases]
        done = subprocess.run(command, env=environment, cwd=self.dest, capture_output=True, text=True)
        assert done.returncode == status, done.stderr[-3000:]
        return done.stdout + done.stderr

    def calls(self):
        return (self.dest / "calls").read_text()


@pytest.fixture
def devstack(tmp_path, mariadb):
    require("mysql"), require("curl")
    devstack = DevStack(tmp_path, mariadb)
    yield devstack
    if devstack.home.pid():
        devstack.run("unstack")


def test_stack_unstack_and_clean(devstack, tmp_path):
    (tmp_path / "an image").touch()
    devstack.write_local_conf("local.conf.sample", SLICEWRIGHT_IMAGE_FILE=tmp_path / "an image")
    trace = devstack.run(*STACK)
    settings = load_settings(devstack.home)
    assert (settings.cloud.kind, settings.cloud.fabric) == ("openstack", "neutron")
    assert devstack.home.api_url() == f"http://127.0.0.1:{settings.api.port}"
    assert f"--editable {tmp_path}/slicewright" in devstack.calls()
    assert f"--file {tmp_path}/an image slicewright-standins" in devstack.calls()
    assert f'targets="127.0.0.1:{settings.monitor.port}"' in devstack.calls()

    # The NSSF's server learns this URL, which must open nothing but its own database.
    hss = Connection(settings.hss_database.replace("devstack.invalid", "127.0.0.1"))
    hss.run("CREATE TABLE probe (x int)")
    with pytest.raises(DatabaseError, match="denied"):
        hss.run("SHOW TABLES FROM slicewright")
    assert devstack.home.settings_file.stat().st_mode & 0o077 == 0
    for url in (settings.database, settings.hss_database):
        assert url.split(":")[2].partition("@")[0] not in trace

    assert "[WARNING]" not in devstack.run("unstack")
    assert devstack.home.pid() is None
    assert devstack.calls().endswith("clear bridge br-int sflow\n")
    devstack.run("unstack", "clean", "unstack", "clean")
    assert not devstack.command.exists()
    assert not list((tmp_path / "data").iterdir())


def test_an_existing_onos_is_checked_and_its_password_stays_text_and_secret(devstack, monkeypatch):
    monkeypatch.setattr(vtn_double, "PASSWORD", password := "s3cret \"'$(id) #: \\é")
    with vtn_double.VtnDouble() as vtn:
        devstack.write_local_conf("local.conf.onos.sample", SLICEWRIGHT_ONOS_URL=vtn.url)
        assert "[ERROR] No VTN answers" in devstack.run(*STACK, status=1)
        devstack.write_local_conf(
            "local.conf.onos.sample", SLICEWRIGHT_ONOS_URL=vtn.url, SLICEWRIGHT_ONOS_PASSWORD=password
        )
        assert "s3cret" not in devstack.run(*STACK[:3])
    cloud = load_settings(devstack.home).cloud
    assert (cloud.fabric, cloud.vtn.url, cloud.vtn.password.get_secret_value()) == ("vtn", vtn.url, password)


@pytest.mark.parametrize(
    ("variables", "cause"),
    [
        ({"SLICEWRIGHT_PYTHON": "false"}, "[ERROR] Slicewright needs Python 3.11"),
        ({"DATABASE_TYPE": "postgresql"}, "[ERROR] Slicewright needs MySQL"),
        ({"SLICEWRIGHT_CONTRACTS": "absent.yaml"}, "[ERROR] SLICEWRIGHT_CONTRACTS: cannot read"),
        ({"SLICEWRIGHT_SOFTWARE": "other"}, "software must be"),
        ({"DATABASE_PASSWORD": "wrong"}, "Access denied"),
    ],
)
def test_a_bad_setting_stops_the_stack(devstack, variables, cause):
    devstack.write_local_conf("local.conf.sample", **variables)
    assert cause in devstack.run(*STACK, status=1)


def test_a_disabled_service_does_nothing(devstack):
    devstack.write_local_conf("local.conf.sample", DISABLED_SERVICES=" slicewright ")
    devstack.run(*STACK, "unstack", "clean")
    assert not (devstack.dest / "calls").exists()


def test_shellcheck():
    scripts = ["devstack/plugin.sh", "devstack/settings", "devstack/lib/slicewright", DOUBLE]
    command = [require("shellcheck"), "--exclude=SC1091", *scripts]
    done = subprocess.run(command, cwd=REPOSITORY, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
