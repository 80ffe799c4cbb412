"""User data. The test cloud runs it; these are the cases that it does not meet."""

import base64
import json
import shlex
import subprocess

import pytest
import yaml

from synchronizers.backends import ServerSpec
from synchronizers.faults import PermanentFault
from synchronizers.openstack import guest
from synchronizers.openstack.identity import Identity
from synchronizers.openstack.networks import Network
from synchronizers.openstack.options import Options
from synchronizers.openstack.ssh import Ssh
from tests.support.system import require


def spec(role="spgwu", config=(), **more):
    return ServerSpec("one", "one", role, ("spgwu", "sgi"), dict(config), "image", "flavor", **more)


def network(number):
    return Network("", "", f"10.0.{number}.0/24", f"10.0.{number}.1", None, True)


def files(spec, python="python"):
    text = base64.b64decode(
        guest.user_data(spec, {"spgwu": "10.0.9.2"}, "true\n", Identity(), python)
    ).decode()
    assert text.startswith("#cloud-config\n")
    written = yaml.safe_load(text)["write_files"]
    assert {each["permissions"] for each in written} == {"0600", "0700"}
    return {each["path"].rpartition("/")[2]: base64.b64decode(each["content"]).decode() for each in written}


def test_nothing_is_started_on_an_oai_image():
    assert files(spec()).keys() - files(spec(software="oai")).keys() == {"run"}


def test_users_text_stays_text():
    config = {"service": "{{ x }}\n$(id) é 🚀", "command": ["a b", "$(id)", "'"]}
    written = files(spec(config=config))
    assert json.loads(written["config.json"]) == {"role": "spgwu", **config}
    assert shlex.split(written["run"].splitlines()[-1])[1:5] == [*config["command"], guest.FOLDER]


def test_the_scripts_pass_shellcheck():
    written = files(spec())
    for script in (written["run"], written["slicewright"], guest.await_ready(1)[-1]):
        done = subprocess.run(
            [require("shellcheck"), "-s", "sh", "-"], input=script, text=True, capture_output=True
        )
        assert done.returncode == 0, done.stdout


@pytest.mark.parametrize(
    ("config", "words"), [({"command": "ls"}, "list of strings"), ({"x": "y" * 50_000}, "Nova takes")]
)
def test_a_configuration_that_cannot_boot_is_refused(config, words):
    with pytest.raises(PermanentFault, match=words):
        files(spec(config=config))


def test_the_default_route_is_the_management_networks():
    script = guest.routes(spec(), {"enb": network(5), "spgwu": network(9), "sgi": network(10)}, network(99))
    assert script.splitlines() == [
        "ip route replace 10.0.5.0/24 via 10.0.9.1",
        "ip route del default via 10.0.9.1 2>/dev/null",
        "ip route del default via 10.0.10.1 2>/dev/null",
        "ip route replace default via 10.0.99.1",
    ]


def test_another_user_than_root_goes_through_sudo(tmp_path):
    ssh = Ssh(tmp_path, Identity(), Options("cloud", "management", ssh_user="debian"))
    assert ssh.command("one", "127.0.0.1", ["id", "a b"])[-5:] == [
        "-l",
        "debian",
        "--",
        "127.0.0.1",
        "sudo -n -- id 'a b'",
    ]
    assert ssh.inventory("one", "127.0.0.1")["ansible_become"] == "true"
    assert {path.stat().st_mode & 0o077 for path in tmp_path.rglob("*")} == {0}
