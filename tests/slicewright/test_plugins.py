"""The example service, installed as its own distribution."""

import os
import shutil
import subprocess
import sys
from contextlib import closing

import pytest
import requests

from slicewright.deployment import Deployment
from slicewright.errors import Failure
from slicewright.home import Home
from slicewright.plugins import installed_schema
from tests.support.cli import EXAMPLES, running
from tests.support.system import eventually
from xproto.generated.models_pb2 import Flavor, Image

NOTICE = "{{ 7 * 7 }} $(id) ${HOME} 'é' \"\\n\""


@pytest.fixture
def portal(tmp_path, monkeypatch):
    source = shutil.copytree(EXAMPLES / "portal", tmp_path / "source")
    install = [sys.executable, "-m", "pip", "install", "--no-index", "--no-build-isolation", "--target"]
    subprocess.run([*install, tmp_path / "site", source], check=True, capture_output=True)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "site"), prepend=os.pathsep)


@pytest.mark.integration
def test_an_installed_service_gets_storage_rest_tosca_status_and_its_playbook(portal, tmp_path):
    recipe = EXAMPLES / "portal/portal.tosca.yaml"
    with running(tmp_path, recipe) as slicewright, requests.Session() as http:
        http.trust_env = False
        api, login = slicewright.api, {"Authorization": f"Bearer {slicewright.home.token()}"}
        tenants = f"{api.url}/xosapi/v1/portal/portaltenants"
        states = {each["name"]: each["state"] for each in api.get("status")["functions"]}
        assert states["welcome"] == "ready"
        (tenant,) = http.get(tenants, headers=login).json()["items"]
        assert http.get(tenant["url"]).text == "Welcome to the network"

        assert http.put(f"{tenants}/{tenant['id']}", json={"notice": NOTICE}, headers=login).ok
        eventually(lambda: http.get(tenant["url"]).text == NOTICE)
        assert http.get(f"{tenants}/{tenant['id']}", headers=login).json()["boot_id"] == tenant["boot_id"]

        exported = api.get("export", format="tosca")
        assert "tosca.nodes.PortalTenant" in exported
        assert api.request("POST", "apply", exported)["changes"] == []

        # A recipe on a network whose core is running, and a list of subscribers, both reach the NSSF.
        slicewright.run("apply", EXAMPLES / "thesis.tosca.yaml")
        slicewright.run("subscribers", "import", EXAMPLES / "subscribers.csv", "--wait")
        assert [each["state"] for each in slicewright.replicas().values()] == ["ready"] * 6
        assert slicewright.json("select", "001020000000011")["plane"] == "web3"

        slicewright.run("delete", recipe, "--wait")
        assert not [
            command for command in slicewright.processes().values() if "server.py" in " ".join(command)
        ]


def announce(site, target, monkeypatch, group="models"):
    (folder := site / "broken-1.dist-info").mkdir()
    (folder / "METADATA").write_text("Name: broken\nVersion: 1\n")
    (folder / "entry_points.txt").write_text(f"[slicewright.{group}]\nbroken = {target}\n")
    monkeypatch.syspath_prepend(site)


def test_a_plugins_warnings_are_logged(tmp_path, monkeypatch, caplog):
    (tmp_path / "careless").mkdir()
    (tmp_path / "careless/a.xproto").write_text("message A (XOSBase) { optional bool b = 100; }")
    announce(tmp_path, "careless", monkeypatch)
    assert "A" in installed_schema()
    assert "a.xproto:1:37: number 100 is outside" in caplog.text


@pytest.mark.parametrize(
    ("package", "cause"), [("no_such_package", "cannot load"), ("json", "no .xproto file")]
)
def test_a_broken_plugin_is_named(tmp_path, monkeypatch, package, cause):
    announce(tmp_path, package, monkeypatch)
    with pytest.raises(Failure, match=f"the plugin broken .*{cause}"):
        installed_schema()


def test_a_synchronizer_that_cannot_be_loaded_is_named(tmp_path, monkeypatch):
    announce(tmp_path, "json:Missing", monkeypatch, "synchronizers")
    with pytest.raises(Failure, match="the plugin broken cannot load the synchronizer json:Missing"):
        Deployment(Home(tmp_path / "home"))


def test_an_edit_that_a_plugin_watches_leaves_its_objects_pending(tmp_path, monkeypatch):
    (tmp_path / "watchful.py").write_text("class Flavors: kind, watches = 'Flavor', ('Image',)")
    announce(tmp_path, "watchful:Flavors", monkeypatch, "synchronizers")
    with closing(Deployment(Home(tmp_path / "home")).store) as store:
        store.edit(lambda tx: tx.create(Flavor(name="small")))
        watched = store.edit(lambda tx: tx.create(Image(name="new")))
        store.edit(lambda tx: tx.create(Flavor(name="large")))
        assert store.snapshot().first(Flavor, name="small").revision == watched.revision
