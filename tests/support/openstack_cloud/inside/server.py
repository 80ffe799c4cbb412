"""A server as its host sees it: a folder and, while it runs, a process and a network namespace."""

import itertools
import json
import shutil
import subprocess
import time
from contextlib import suppress

import psutil

from ..layout import SCRATCH, inside
from . import wiring

SERVERS = SCRATCH / "servers"


class Server:
    def __init__(self, uuid):
        self.uuid = uuid
        self.folder = SERVERS / uuid
        self.console = self.folder / "console.log"

    @classmethod
    def all(cls):
        return [cls(folder.name) for folder in SERVERS.glob("*")]

    @property
    def host(self):
        return self._read("host")

    @host.setter
    def host(self, name):
        self._write("host", name)

    def create(self, host, metadata):
        self.folder.mkdir(parents=True)
        self.console.touch()
        self._write("metadata", metadata)
        self.host = host

    def delete(self):
        if self.folder.exists():
            self.stop()
            shutil.rmtree(self.folder)

    def is_running(self):
        return self._process() is not None

    def start(self, ports):
        self.stop()
        wiring.add_namespace(self.uuid)
        for port in ports:
            self._plug(port)
        wiring.await_agent()
        enter = ["nsenter", f"--net={wiring.namespace_path(self.uuid)}"]
        isolate = ["unshare", "--mount", "--uts", "--ipc", "--pid", "--kill-child"]
        with self.console.open("ab") as console:
            process = subprocess.Popen(
                [*enter, *isolate, *inside("guest", self.folder)],
                stdin=subprocess.DEVNULL,
                stdout=console,
                stderr=console,
                start_new_session=True,
            )
        self._write("process", [process.pid, psutil.Process(process.pid).create_time()])

    def stop(self):
        # unshare ends only after its child, the server's init, and that only after all the others.
        while process := self._process():
            with suppress(psutil.NoSuchProcess):
                for init in process.children():
                    init.kill()
            time.sleep(0.02)
        for port_id in self._read("devices") or ():
            self.detach(port_id)
        wiring.delete_namespace(self.uuid)

    def attach(self, port):
        if self.is_running():
            self._plug(port)
            wiring.await_agent()

    def detach(self, port_id):
        if port_id in (self._read("devices") or ()):
            wiring.unplug(port_id)
            # Read afresh: another port may have come or gone meanwhile.
            devices = self._read("devices")
            devices.pop(port_id, None)
            self._write("devices", devices)
            wiring.await_agent()

    def _plug(self, port):
        devices = self._read("devices") or {}
        number = next(number for number in itertools.count() if f"eth{number}" not in devices.values())
        device = f"eth{number}"
        self._write("devices", devices | {port["id"]: device})
        wiring.plug(port["id"], port["mac"], port["mtu"], port["addresses"], self.uuid, device)
        for position, (destination, gateway) in enumerate(port["routes"]):
            # Of several routes to one place, the earliest device's wins.
            route = f"{destination} via {gateway} dev {device} onlink metric {number * 100 + position}"
            wiring.run("ip", "route", "add", *route.split(), namespace=self.uuid)

    def _process(self):
        if record := self._read("process"):
            with suppress(psutil.NoSuchProcess):
                process = psutil.Process(record[0])
                if abs(process.create_time() - record[1]) < 5 and process.status() != psutil.STATUS_ZOMBIE:
                    return process
        return None

    def _read(self, name):
        with suppress(FileNotFoundError):
            return json.loads((self.folder / f"{name}.json").read_text())
        return None

    def _write(self, name, value):
        draft = self.folder / f"{name}.draft"
        draft.write_text(json.dumps(value))
        draft.replace(draft.with_suffix(".json"))
