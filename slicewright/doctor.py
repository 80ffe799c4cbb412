"""Checks each outside system that the settings name, by using it."""

import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import requests

from local_testbed.testbed import Testbed
from mme_bridge.build import BuildError, build
from model_store import ModelStore, StoreError
from nssf_vnf.client import NssfUnavailable
from nssf_vnf.sql import Connection, DatabaseError
from nssf_vnf.table import SliceTable
from slice_control.nssf_link import NssfLink
from slice_control.provisioning.resources import free_slots
from slicewright.client import Client
from slicewright.errors import Failure
from slicewright.home import Home
from slicewright.infrastructure import Infrastructure
from slicewright.settings import Settings, load_settings
from synchronizers.ansible import Ansible
from synchronizers.faults import Fault
from synchronizers.vtn.records import Records
from user_files import InputError

SFLOW_PATIENCE = 5.0

_FAULTS = (
    *(Failure, InputError, StoreError, DatabaseError, BuildError, NssfUnavailable),
    *(Fault, OSError, ValueError),
)


@dataclass(frozen=True)
class Finding:
    subject: str
    verdict: Literal["ok", "warning", "failed"]
    detail: str
    remedy: str = ""


class _Limited(Exception):
    """It works, but not in full."""


def examine(home: Home) -> Iterator[Finding]:
    home.create()
    try:
        settings = load_settings(home)
    except InputError as error:
        yield Finding("Settings", "failed", str(error), "edit the file; docs/reference.md lists the keys")
        return
    yield Finding(
        "Settings", "ok", str(home.settings_file) if home.settings_file.exists() else "all defaults"
    )
    for subject, check, remedy in _Checks(home, settings).all():
        try:
            yield Finding(subject, "ok", check())
        except _Limited as limit:
            yield Finding(subject, "warning", str(limit), remedy)
        except _FAULTS as fault:
            yield Finding(subject, "failed", str(fault), remedy)


@dataclass
class _Checks:
    home: Home
    settings: Settings

    def all(self) -> Iterator[tuple[str, Callable[[], str], str]]:
        grants = "start the server, create the database, and grant the user in `{}` all on it"
        yield "Model store", self.model_store, grants.format("database")
        yield "HSS database", self.hss_database, grants.format("hss_database")
        yield "Ansible", self.ansible, "install Slicewright again, into a virtual environment of its own"
        if self.settings.cloud.kind == "local":
            yield "C bridge", self.bridge, "install gcc, libc6-dev and python3-dev"
            yield "Testbed", self.testbed, "get what is named, as root; `make install` installs the packages"
        else:
            yield "OpenStack", self.openstack, "check clouds.yaml and `cloud`; see docs/openstack.md"
        if self.settings.cloud.fabric == "vtn":
            yield "ONOS VTN", self.vtn, "check `cloud.vtn`, and that org.opencord.vtn is active"
        if self.settings.monitor.source == "sflow-rt":
            yield "sFlow-RT", self.sflow_rt, "check `monitor.sflow_rt`, and point the switches' sFlow at it"
        if self.home.api_url() is None:
            yield (
                "Orchestrator",
                self.orchestrator,
                "run `slicewright up`; the NSSF and sFlow are checked then",
            )
            return
        yield "Orchestrator", self.orchestrator, f"see `slicewright status` and {self.home.log_file}"
        yield "NSSF", self.nssf, "see `slicewright status`; it must reach the HSS database"
        if self.settings.monitor.source == "sflow":
            yield (
                "sFlow",
                self.sflow,
                "run playbooks/sflow.yml on the nodes, and list them in `monitor.agents`",
            )

    def model_store(self) -> str:
        with closing(ModelStore(self.settings.database)) as store:
            return f"answers, at revision {store.snapshot().revision}"

    def hss_database(self) -> str:
        with closing(Connection(self.settings.hss_database, create=True)) as connection:
            list(connection.rows("SELECT 1"))
        return "answers"

    def ansible(self) -> str:
        with tempfile.TemporaryDirectory() as folder, closing(Ansible(Path(folder))) as ansible:
            table = Path(folder, "table.json")
            table.write_text(SliceTable(()).to_json())
            local = {"ansible_connection": "local", "ansible_python_interpreter": sys.executable}
            scratch = {"database": f"sqlite:///{folder}/scratch.db", "table_file": str(table)}
            ansible.run("slice_table.yml", "scratch", local | scratch)
        return "pushes a slice table into a scratch database"

    def bridge(self) -> str:
        with tempfile.TemporaryDirectory() as folder:
            build(Path(folder))
        return "compiles"

    def testbed(self) -> str:
        with tempfile.TemporaryDirectory() as folder:
            testbed = Testbed(Path(folder), mode=self.settings.cloud.testbed.mode)
            try:
                found = testbed.start()
            finally:
                testbed.stop()
        if found.missing:
            raise _Limited(f"signalling only, on loopback: {'; '.join(found.missing)}")
        if not found.user_plane:
            return "signalling only, as the settings ask"
        return f"namespaces and Open vSwitch work{', without root' if found.rootless else ''}"

    def openstack(self) -> str:
        from synchronizers.openstack.catalog import Catalog
        from synchronizers.openstack.cloud import OpenStackCloud

        cloud, wanted = Infrastructure(self.home, self.settings).cloud, self.settings.cloud
        assert isinstance(cloud, OpenStackCloud) and wanted.openstack
        catalog = Catalog(cloud.api)
        catalog.image(wanted.image, catalog.flavor(wanted.flavor))
        if wanted.openstack.key_name:
            catalog.require_key(wanted.openstack.key_name)
        slots = sum(free_slots(node, cloud.flavor(wanted.flavor)) for node in cloud.nodes())
        if not slots:
            raise _Limited("there is no room for another gateway")
        return f"has the image and the flavor, and room for {slots} more gateways"

    def vtn(self) -> str:
        vtn = self.settings.cloud.vtn
        assert vtn
        records = Records(vtn.url, vtn.username, vtn.password.get_secret_value(), "ServiceNetwork")
        return f"answers, with {len(records.all())} service networks"

    def sflow_rt(self) -> str:
        with requests.Session() as session:
            session.trust_env = False
            reply = session.get(f"{self.settings.monitor.sflow_rt.rstrip('/')}/agents/json", timeout=5)
        reply.raise_for_status()
        if not reply.json():
            raise _Limited("it answers, but hears no agent")
        return f"hears {len(reply.json())} agents"

    def orchestrator(self) -> str:
        if self.home.api_url() is None:
            raise _Limited("not running")
        faults = [each for each in self._client().get("status")["pending"] if each["state"] != "waiting"]
        if faults:
            raise Failure(
                "; ".join(f"{each['kind']} {each['name']}: {each['reason']}" for each in faults[:3])
            )
        return f"answers at {self.home.api_url()}"

    def nssf(self) -> str:
        with closing(ModelStore(self.settings.database)) as store, closing(NssfLink(timeout=5)) as link:
            version = link.client(store.snapshot()).state().version
        if not version:
            raise _Limited("it answers, but has no slice table yet")
        return f"answers from version {version} of the slice table"

    def sflow(self) -> str:
        client, deadline = self._client(), time.monotonic() + SFLOW_PATIENCE
        before = now = client.get("status")["monitor"]["sflow"]
        while now.get("datagrams") == before.get("datagrams"):
            if time.monotonic() > deadline:
                strangers = now.get("from_unknown_agents", 0) - before.get("from_unknown_agents", 0)
                raise _Limited(
                    f"none was taken in {SFLOW_PATIENCE:g} s, and {strangers} came from unknown agents"
                )
            time.sleep(0.2)
            now = client.get("status")["monitor"]["sflow"]
        return "datagrams arrive"

    def _client(self) -> Client:
        return Client(self.home.api_url() or "", self.home.token(), self.home)
