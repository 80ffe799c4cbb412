"""The stand-in eNB's UEs, on whichever cloud it runs."""

import json
import os
import signal
import subprocess
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from model_store import ModelStore
from slicewright.deployment import Deployment
from slicewright.errors import Failure
from slicewright.home import Home
from slicewright.infrastructure import Infrastructure
from synchronizers.backends import Cloud
from synchronizers.faults import Fault
from synchronizers.services.core import EnbSynchronizer
from user_files.problems import refusal
from xproto.generated.models_pb2 import DataNetworkTenant, VBBUTenant

PATIENCE = 60.0
MAX_LOADS, MAX_LOAD_SECONDS = 8, 600


@dataclass(frozen=True)
class UeLoad:
    direction: str
    running: bool
    seconds_left: int
    error: str | None


class _Load:
    """One iperf3 run in the background. It ends by itself even if this process dies."""

    def __init__(self, command: list[str], seconds: int, direction: str) -> None:
        self._direction, self._ends = direction, time.monotonic() + seconds
        self._error: str | None = None
        self._process = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            start_new_session=True,
        )
        self._watcher = threading.Thread(target=self._watch, name="ue-load", daemon=True)
        self._watcher.start()

    def state(self) -> UeLoad:
        running = self._watcher.is_alive()
        left = max(0, round(self._ends - time.monotonic())) if running else 0
        return UeLoad(self._direction, running, left, self._error)

    def stop(self) -> None:
        if self._process.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self._watcher.join(PATIENCE)

    def _watch(self) -> None:
        output, errors = self._process.communicate()
        try:
            _answer(self._process.returncode, output, errors)
        except Failure as failure:
            self._error = str(failure)


class Ues:
    def __init__(self, store: ModelStore, cloud: Cloud) -> None:
        self._store, self._cloud = store, cloud
        self._loads: dict[str, _Load] = {}
        self._loads_lock = threading.RLock()

    def attach(self, imsi: str, apn: str | None = None) -> dict[str, Any]:
        return self._ask("attach", imsi, *_options(apn=apn))

    def detach(self, imsi: str, apn: str | None = None) -> dict[str, Any]:
        self.stop_load(imsi)
        return self._ask("detach", imsi, *_options(apn=apn))

    def attached(self) -> list[dict[str, Any]]:
        return list(self._ask("list")["ues"])

    def detach_all(self) -> None:
        for imsi in list(self._loads):  # First, as the eNB may not answer.
            self.stop_load(imsi)
        for imsi in {ue["imsi"] for ue in self.attached()}:
            self.detach(imsi)

    def speed(
        self,
        imsi: str,
        seconds: int,
        direction: str = "both",
        rate: int | None = None,
        apn: str | None = None,
        server: str | None = None,
    ) -> dict[str, Any]:
        """`server` names a data network; the first one if left out."""
        address = self._server_address(server) if server else None
        options = _options(seconds=seconds, direction=direction, rate=rate, apn=apn, server=address)
        return self._ask("speed", imsi, *options, patience=PATIENCE + 2 * seconds)

    def start_load(self, imsi: str, seconds: int, direction: str = "down") -> UeLoad:
        """Like `speed`, in the background, on the UE's first session."""
        session = next((ue for ue in self.attached() if ue["imsi"] == imsi), None)
        if session is None:
            raise Failure(f"{imsi} is not attached")
        options = _options(seconds=seconds, direction=direction, apn=session["apn"])
        command = self._command("speed", imsi, *options)
        with self._loads_lock:
            self.stop_load(imsi)
            if sum(load.state().running for load in self._loads.values()) >= MAX_LOADS:
                raise Failure(f"{MAX_LOADS} UEs are under load; stop one first")
            self._loads[imsi] = load = _Load(command, seconds, direction)
        return load.state()

    def stop_load(self, imsi: str) -> None:
        with self._loads_lock:
            if load := self._loads.pop(imsi, None):
                load.stop()

    def load_of(self, imsi: str) -> UeLoad | None:
        load = self._loads.get(imsi)
        return load.state() if load else None

    def command(self, imsi: str, argv: list[str]) -> list[str]:
        """The command line that runs `argv` in the UE."""
        return self._command("exec", imsi, "--", *argv)

    def watch_command(self, imsi: str, seconds: int, apn: str | None = None) -> list[str]:
        """The command line that writes the data network's video, as the UE gets it, to standard output."""
        return self._command("watch", imsi, *_options(seconds=seconds, apn=apn))

    def _server_address(self, name: str) -> str:
        servers = {each.name: each.address for each in self._store.snapshot().all(DataNetworkTenant)}
        if name not in servers:
            raise refusal(f"there is no server {name!r}; there are: {', '.join(servers) or 'none'}")
        if not servers[name]:
            raise Failure(f"{name} is not running; see `slicewright status`")
        return str(servers[name])

    def _command(self, *arguments: str) -> list[str]:
        enb = self._store.snapshot().first(VBBUTenant)
        try:
            server = enb and self._cloud.servers().get(EnbSynchronizer.server_name(enb))
            if not server or server.state != "running":
                raise Failure("the eNB is not running; see `slicewright status`")
            python, folder = server.inventory["ansible_python_interpreter"], server.inventory["instance_dir"]
            return self._cloud.command(
                server.name, [python, "-m", "local_testbed.standins", "ue", folder, *arguments]
            )
        except Fault as fault:
            raise Failure(f"cannot reach the eNB: {fault}") from fault

    def _ask(self, *arguments: str, patience: float = PATIENCE) -> dict[str, Any]:
        command = self._command(*arguments)
        try:
            done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=patience)
        except subprocess.TimeoutExpired as error:
            raise Failure(f"the eNB did not answer within {patience:g} s") from error
        return _answer(done.returncode, done.stdout, done.stderr)


def open_ues(home: Home) -> Ues:
    """They can be used while the orchestrator is down, as long as the eNB runs."""
    deployment = Deployment(home)
    return Ues(deployment.store, Infrastructure(home, deployment.settings).cloud)


def _answer(code: int, output: bytes, errors: bytes) -> dict[str, Any]:
    try:
        answer: dict[str, Any] = json.loads(output)
    except ValueError as error:
        raise Failure(f"the eNB failed: {errors.decode(errors='replace').strip()[-500:]}") from error
    if code:
        raise Failure(answer["error"])
    return answer


def _options(**values: object) -> list[str]:
    return [f"--{name}={value}" for name, value in values.items() if value is not None]
