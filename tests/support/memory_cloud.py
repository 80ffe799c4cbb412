"""An in-memory cloud and fabric, for the tests of several orchestrators and for benchmarks/scale.py.

Its servers are entries in a dict, and boot at once. It lives in the process that serves it, and orchestrators
reach it over a Unix socket, so it outlives them as a real cloud does. The NSSF is real, and so is Ansible;
the task that would configure a gateway does nothing.

`python -m tests.support.memory_cloud SOCKET` is `slicewright up` on this cloud.
"""

import itertools
import os
import secrets
import shlex
import signal
import subprocess
import sys
import threading
from contextlib import contextmanager, suppress
from ipaddress import ip_address
from multiprocessing.connection import Client, Listener
from pathlib import Path
from types import SimpleNamespace

from model_store import require_lease
from synchronizers.backends import ComputeNode, Server, Size

# Ansible's modules run as usual, but there is no stand-in for `-m local_testbed.standins` to configure.
INTERPRETER = f'#!/bin/sh\n[ "$1" = -m ] || exec {shlex.quote(sys.executable)} "$@"\n'


class MemoryCloud:
    def __init__(self, folder, nssf_endpoint):
        python = folder / "python"
        python.write_text(INTERPRETER)
        python.chmod(0o700)
        self._inventory = {
            "ansible_connection": "local",
            "ansible_python_interpreter": str(python),
            "instance_dir": str(folder),
        }
        self.running = {}
        self.booted_by = {}
        """The pid of the orchestrator that asked, by server."""
        self.before_boot = lambda spec, pid: None
        self._nssf_endpoint = nssf_endpoint
        self._hosts = itertools.count(2)
        self._version = 0
        self._lock = threading.Lock()

    def ensure_server(self, spec, pid):
        self.before_boot(spec, pid)
        with self._lock:
            if spec.name not in self.running:
                host = ip_address("10.0.0.0") + next(self._hosts)
                self.running[spec.name] = Server(
                    spec.name,
                    "running",
                    secrets.token_hex(8),
                    {name: str(host + (index << 20)) for index, name in enumerate(spec.networks)},
                    node="memory",
                    endpoints={"grpc": self._nssf_endpoint} if spec.role == "nssf" else {},
                    inventory=self._inventory,
                )
                self.booted_by[spec.name] = pid
                self._version += 1
            return self.running[spec.name]

    def delete_server(self, name):
        with self._lock:
            self.running.pop(name, None)
            self.booted_by.pop(name, None)
            self._version += 1

    def list_since(self, version):
        with self._lock:
            return self._version, None if version == self._version else dict(self.running)


@contextmanager
def serving(cloud, socket_path):
    def answer(connection):
        with connection, suppress(EOFError, OSError):
            while True:
                method, arguments = connection.recv()
                try:
                    connection.send(getattr(cloud, method)(*arguments))
                except Exception as fault:
                    connection.send(fault)

    def accept():
        with suppress(OSError):
            while True:
                threading.Thread(target=answer, args=(listener.accept(),), daemon=True).start()

    with Listener(str(socket_path), backlog=128) as listener:
        threading.Thread(target=accept, daemon=True).start()
        yield cloud


class RemoteCloud:
    """An orchestrator's end, as both its cloud and its fabric."""

    poll_interval = 1.0

    def __init__(self, socket_path):
        self._socket_path = socket_path
        self._listing = -1, {}

    def ensure_server(self, spec):
        return self._call("ensure_server", spec, os.getpid())

    def delete_server(self, name):
        self._call("delete_server", name)

    def servers(self):
        known = self._listing
        version, servers = self._call("list_since", known[0])
        self._listing = listing = known if servers is None else (version, servers)
        return listing[1]

    def nodes(self):
        return [ComputeNode("memory", Size(1e6, 1e9), Size(0, 0))]

    def flavor(self, name):
        return Size(2, 4096)

    def _nothing_to_do(self, _):
        pass

    ensure_network = delete_network = wire = plug = unplug = _nothing_to_do

    def _call(self, method, *arguments):
        require_lease()
        with Client(self._socket_path) as connection:
            connection.send((method, arguments))
            answer = connection.recv()
        if isinstance(answer, Exception):
            raise answer
        return answer


def spawn_orchestrator(home, socket_path):
    with (home.path / "orchestrator.out").open("a") as output:
        return subprocess.Popen(
            [sys.executable, "-m", __spec__.name, str(socket_path)],
            env=os.environ | {"SLICEWRIGHT_HOME": str(home.path)},
            cwd=Path(__file__).parents[2],
            stdout=output,
            stderr=output,
        )


def main():
    from slice_control.core_network import ensure_core
    from slicewright.daemon import running
    from slicewright.deployment import Deployment
    from slicewright.home import Home

    store = Deployment(Home()).store
    store.edit(ensure_core)
    store.close()
    del store
    cloud = RemoteCloud(sys.argv[1])
    infrastructure = SimpleNamespace(
        cloud=cloud,
        fabric=cloud,
        testbed=None,
        start=lambda: None,
        stop=lambda: None,
        describe=lambda: {"kind": "memory", "user_plane": False, "rootless": False, "missing": []},
    )
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt), running(Home(), infrastructure):
        threading.Event().wait()


if __name__ == "__main__":
    main()
