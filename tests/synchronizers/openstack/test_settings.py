import json

import pytest

from slicewright.home import Home
from slicewright.infrastructure import Infrastructure
from slicewright.settings import load_settings
from user_files import InputError

pytestmark = pytest.mark.filterwarnings("ignore:::openstack")

OPENSTACK = {"kind": "openstack", "openstack": {"cloud": "lab", "management_network": "management"}}
VTN = {"fabric": "vtn", "vtn": {"url": "http://127.0.0.1:8181", "username": "onos", "password": "hunter2"}}
MYSQL = "mysql://hss:hunter2@db.invalid/hss"


@pytest.fixture
def infrastructure(tmp_path, monkeypatch):
    """Making one sends nothing."""
    (tmp_path / "clouds.yaml").write_text("clouds: {lab: {auth_type: none}}")
    monkeypatch.setenv("OS_CLIENT_CONFIG_FILE", str(tmp_path / "clouds.yaml"))

    def make(**settings):
        home = Home(tmp_path)
        home.settings_file.write_text(json.dumps(settings))
        return Infrastructure(home, load_settings(home))

    return make


def test_the_settings_choose_the_fabric_and_the_tag_stays(infrastructure):
    neutron, vtn = (infrastructure(cloud=OPENSTACK | more, hss_database=MYSQL) for more in ({}, VTN))
    assert [type(each.fabric).__name__ for each in (neutron, vtn)] == ["NeutronFabric", "VtnFabric"]
    assert neutron.describe()["tag"] == vtn.describe()["tag"]
    assert neutron.testbed is None


@pytest.mark.parametrize(
    "url",
    [
        None,
        "sqlite:////tmp/hss.db",
        *(MYSQL.replace("db.invalid", host) for host in ("localhost", "127.0.0.1", "[::1]", "")),
    ],
)
def test_a_database_that_the_nssf_cannot_reach_is_refused(infrastructure, url):
    with pytest.raises(InputError, match=r"settings\.yaml: hss_database: .*mysql://USER") as caught:
        infrastructure(cloud=OPENSTACK, **({"hss_database": url} if url else {}))
    assert "hunter2" not in str(caught.value)


@pytest.mark.parametrize(
    ("cloud", "words"),
    [
        ({"kind": "openstack"}, "needs the section openstack"),
        ({"openstack": OPENSTACK["openstack"]}, "add kind: openstack"),
        (OPENSTACK | {"fabric": "vtn"}, "the section vtn"),
        (VTN, "needs kind: openstack"),
        (OPENSTACK | {"openstack": {"cloud": "lab"}}, "management_network"),
        (
            OPENSTACK | {"openstack": {"cloud": "lob", "management_network": "m"}},
            "cannot take lob from clouds",
        ),
    ],
)
def test_settings_that_do_not_fit_together_are_refused(infrastructure, cloud, words):
    with pytest.raises(InputError, match=words) as caught:
        infrastructure(cloud=cloud, hss_database=MYSQL)
    assert "hunter2" not in str(caught.value)
