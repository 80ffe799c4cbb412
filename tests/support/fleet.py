"""Orchestrators in processes and homes of their own, on one database and one in-memory cloud."""

import json
import tempfile
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from model_store import ModelStore, roster
from slicewright.client import Client
from slicewright.home import Home
from tests.support.memory_cloud import MemoryCloud, serving, spawn_orchestrator
from tests.support.nssf import running_nssf, two_services
from tests.support.system import eventually


class Member:
    def __init__(self, folder, socket_path, settings):
        self.home, self._socket_path = Home(folder), socket_path
        self.home.create()
        self.home.settings_file.write_text(json.dumps(settings))
        self.start()

    def start(self):
        self.process = spawn_orchestrator(self.home, self._socket_path)

    def kill(self):
        self.process.kill()
        self.process.wait()

    @property
    def api(self):
        eventually(lambda: self.home.api_url() or self.process.poll() is not None, 120, "it listens")
        assert self.process.poll() is None, (self.home.path / "orchestrator.out").read_text()
        return Client(self.home.api_url(), self.home.token())


class Fleet:
    def __init__(self, folder, database, stack):
        self.folder, self.database, self._stack = folder, database, stack
        self.nssf = stack.enter_context(running_nssf(folder / "nssf", two_services()))
        self._socket_path = Path(stack.enter_context(tempfile.TemporaryDirectory()), "cloud")
        self.cloud = stack.enter_context(serving(MemoryCloud(folder, self.nssf.target), self._socket_path))
        self.store = stack.enter_context(closing(ModelStore(database)))
        self.members = []

    def add(self, database=None, **settings):
        shared = {"database": database or self.database, "hss_database": self.nssf.database}
        settings = {**shared, "monitor": {"source": "none"}, **settings}
        member = Member(self.folder / f"home{len(self.members)}", self._socket_path, settings)
        self._stack.callback(member.kill)
        self.members.append(member)
        return member

    def leases(self):
        """The member that holds each."""
        with self.store.database.transaction() as sql:
            seen = roster.read(sql)
        by_home = {str(member.home.path.resolve()): member for member in self.members}
        return {lease: by_home[seen.names[each].partition(":")[2]] for lease, each in seen.holders.items()}


@contextmanager
def fleet(folder, database):
    with ExitStack() as stack:
        yield Fleet(folder, database, stack)
