"""The system under test, and views of it that do not go through the orchestrator."""

import json
import os
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass

from local_testbed.ledger import Ledger
from local_testbed.processes import Family
from local_testbed.standins.control import SOCKET_NAME, Refusal
from local_testbed.testbed import Testbed
from nssf_vnf.client import NssfClient
from slicewright.client import Client
from slicewright.home import Home
from tests.faults.trouble import Trouble
from tests.support.cli import ROOT
from tests.support.mariadb import MariaDB
from tests.support.system import eventually
from tests.support.vtn_double import Status, VtnDouble

START_PATIENCE = 120


@dataclass(frozen=True)
class Instance:
    """A server, by the testbed's own files."""

    name: str
    role: str
    addresses: tuple[str, ...]
    config: dict


class TroubledVtn(VtnDouble):
    def __init__(self, trouble):
        super().__init__()
        self._trouble = trouble

    def __enter__(self):
        super().__enter__()
        self._server.handle_error = lambda *_: None  # A client that was killed breaks its connection.
        return self

    def answer(self, *request):
        with self._trouble.around("vtn", Status(503, "Service Unavailable")):
            return super().answer(*request)


class Rig:
    def __init__(self, folder, store, stops):
        self.folder = folder
        self.home = Home(folder / "home")
        self.home.create()
        self.testbed = Testbed(self.home.testbed)
        self.trouble = Trouble(folder)
        self.vtn = stops.enter_context(TroubledVtn(self.trouble))
        self.mariadb = self.orchestrator = None
        self.hss_database = f"sqlite:///{self.home.path / 'hss.db'}"
        settings = {"cloud": {"testbed": {"mode": "namespaces"}}, "scaling": {"drain_deadline": 0}}
        if store == "mariadb":
            (folder / "mariadb").mkdir()
            self.mariadb = MariaDB(folder / "mariadb")
            stops.callback(lambda: _end(self.mariadb.process))
            self.mariadb.start()
            self.hss_database = self.mariadb.new_database()
            settings |= {"database": self.mariadb.new_database(), "hss_database": self.hss_database}
        self.home.settings_file.write_text(json.dumps(settings))

        stops.callback(self.testbed.stop)
        stops.callback(lambda: _end(self.orchestrator))
        self.start_orchestrator(START_PATIENCE)
        self.url = self.home.api_url()
        assert self.url, (folder / "orchestrator.out").read_text()
        grpc = eventually(lambda: self.api.get("status")["endpoints"]["grpc"], START_PATIENCE, "an NSSF")
        self.nssf = stops.enter_context(NssfClient(grpc, timeout=5))

    @property
    def api(self):
        self.url = self.home.api_url() or self.url
        return Client(self.url, self.home.token())

    def start_orchestrator(self, patience):
        """Return once it serves or has given up, or after `patience` seconds."""
        with (self.folder / "orchestrator.out").open("a") as output:
            self.orchestrator = subprocess.Popen(
                [sys.executable, "-m", "tests.faults.orchestrator", self.folder, self.vtn.url],
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                cwd=ROOT,
                env=os.environ | {"SLICEWRIGHT_HOME": str(self.home.path)},
                start_new_session=True,
            )
        deadline = time.monotonic() + patience
        while not self.home.api_url() and self.orchestrator.poll() is None and time.monotonic() < deadline:
            time.sleep(0.03)

    def instances(self, *roles):
        books, found = Ledger(self.home.testbed / "ledger.json").books, []
        for name, lease in sorted(books.leases.items()):
            if lease.role in roles or not roles:
                config = {}
                with suppress(FileNotFoundError):
                    config = json.loads((self.instance_folder(name) / "config.json").read_text())
                addresses = books.addresses(lease, loopback=False).values()
                found.append(Instance(name, lease.role, tuple(addresses), config))
        return found

    def instance_folder(self, name):
        return self.home.testbed / "instances" / name

    def process_of(self, instance):
        """As the testbed recorded it, by id and start time, so it is never another's."""
        return Family(self.home.testbed.resolve()).leader(f"server-{instance.name}")

    def ask_enb(self, method, **arguments):
        """What `slicewright ue` does, without its second of start-up."""
        [enb] = self.instances("enb")
        folder = os.open(self.instance_folder(enb.name), os.O_PATH)
        try:
            with socket.socket(socket.AF_UNIX) as link, link.makefile("rb") as stream:
                link.connect(f"/proc/self/fd/{folder}/{SOCKET_NAME}")
                link.sendall(json.dumps([method, arguments]).encode() + b"\n")
                answer = json.loads(stream.readline())
        finally:
            os.close(folder)
        if "error" in answer:
            raise Refusal(answer["error"])
        return answer["result"]

    def ping(self, imsi, *options):
        """Start pinging the data network from a UE."""
        [enb] = self.instances("enb")
        place = self.ask_enb("enter", imsi=imsi, apn=None)
        argv = ["nsenter", f"--net={place['namespace']}", "ping", "-n", *options, place["server"]]
        command = self.testbed.cloud.command(enb.name, argv)
        return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)


def _end(process):
    process.kill()
    process.wait()


@contextmanager
def running_rig(folder, store):
    with ExitStack() as stops:
        yield Rig(folder, store, stops)
