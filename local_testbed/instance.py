"""One server's folder and process."""

import os
import secrets
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TypeVar

from local_testbed.files import last_lines, write_json
from local_testbed.loopback import LOCALHOST
from local_testbed.namespaces import Namespace
from local_testbed.processes import Family
from local_testbed.relay import CONNECT_SECONDS, Relay
from synchronizers.backends import ServerSpec, ServerState
from synchronizers.faults import PassingFault, PermanentFault

BOOT_SECONDS = 60
NSSF = "nssf"
"""Its process runs in the host's namespace, where real MMEs and AMFs reach it at full speed."""

T = TypeVar("T")


class Instance:
    def __init__(self, folder: Path, family: Family) -> None:
        self.folder = folder
        self.lock = threading.Lock()
        """Held by whoever changes the instance."""
        self.doomed = False
        """Set, without the lock, to make a boot give way to a deletion."""
        self.namespace: Namespace | None = None
        self.state: ServerState = "down"
        self.reason = "not started since the testbed was"
        self.boot_id = ""
        self._family = family
        self._part = f"server-{folder.name}"
        self._relays: list[Relay] = []
        self._watcher: threading.Thread | None = None
        self._transition = threading.Lock()

    def boot(self, spec: ServerSpec, addresses: Mapping[str, str], ports: Mapping[str, int]) -> None:
        """Start the halted instance and wait until it is ready. `ports` are on the host's loopback."""
        self.state, self.reason, self.boot_id = "booting", "", secrets.token_hex(8)
        try:
            argv = self._prepare(spec, addresses, ports)
            for name, port in spec.published.items():
                self._publish(spec.role, (addresses[spec.networks[0]], port), (LOCALHOST, ports[name]))
            self._spawn(argv, on_host=spec.role == NSSF)
            self._await_ready()
        except (OSError, PassingFault, PermanentFault) as error:
            self.halt()
            self.reason = str(error)
            fault = PermanentFault if isinstance(error, PermanentFault) else PassingFault
            raise fault(f"{spec.label} did not start: {error}") from error

    def halt(self) -> None:
        if self._watcher:
            if self._watcher.is_alive():
                self._family.end(self._part)
            self._watcher.join()
            self._watcher = None
        while self._relays:
            self._relays.pop().close()
        self.state = "down"

    def _prepare(self, spec: ServerSpec, addresses: Mapping[str, str], ports: Mapping[str, int]) -> list[str]:
        config = {"role": spec.role, **spec.config}
        argv = [sys.executable, "-m", "local_testbed.standins", "run", str(self.folder)]
        if spec.role == NSSF:
            config |= {name: f"{LOCALHOST}:{port}" for name, port in ports.items()}
            config |= {"state_dir": str(self.folder), "ready_file": str(self.folder / "ready")}
            argv = [sys.executable, "-m", "nssf_vnf", str(self.folder / "config.json")]
        if (command := config.get("command")) is not None:
            if not (isinstance(command, list) and command and all(isinstance(word, str) for word in command)):
                raise PermanentFault("its `command` must be a list of strings")
            argv = [*command, str(self.folder)]
        facts = {
            "addresses": addresses,
            "address": addresses[spec.networks[0]],
            "user_plane": self.namespace is not None,
        }
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        (self.folder / "ready").unlink(missing_ok=True)
        write_json(self.folder / "config.json", config)
        write_json(self.folder / "instance.json", facts)
        return argv

    def _publish(self, role: str, inner: tuple[str, int], outer: tuple[str, int]) -> None:
        """The process listens on one side, and a relay stands in for it on the other."""
        if role == NSSF:
            listener = self._inside(lambda: socket.create_server(inner))
            relay = Relay(listener, lambda: socket.create_connection(outer, CONNECT_SECONDS))
        else:
            listener = socket.create_server(outer)
            relay = Relay(
                listener, lambda: self._inside(lambda: socket.create_connection(inner, CONNECT_SECONDS))
            )
        self._relays.append(relay)

    def _spawn(self, argv: list[str], *, on_host: bool) -> None:
        def spawn() -> subprocess.Popen[bytes]:
            return self._family.spawn(self._part, argv, self.folder / "log")

        child = spawn() if on_host else self._inside(spawn)
        self._watcher = threading.Thread(target=self._watch, args=[child], daemon=True)
        self._watcher.start()

    def _watch(self, child: subprocess.Popen[bytes]) -> None:
        # Left unreaped, it keeps its session's id from being reused while its children are sought.
        ending = os.waitid(os.P_PID, child.pid, os.WEXITED | os.WNOWAIT)
        assert ending
        how = "exited with status" if ending.si_code == os.CLD_EXITED else "was ended by signal"
        with self._transition:
            self.state, self.reason = "down", f"its process {how} {ending.si_status}"
        self._family.end(self._part)
        child.wait()

    def _await_ready(self) -> None:
        deadline = time.monotonic() + BOOT_SECONDS
        while not self.doomed:
            with self._transition:
                if self.state == "booting" and (self.folder / "ready").exists():
                    self.state = "running"
                    return
            if self.state == "down" or time.monotonic() > deadline:
                cause = self.reason or f"it was not ready within {BOOT_SECONDS} s"
                raise PassingFault(f"{cause}; its log ends:\n{last_lines(self.folder / 'log')}")
            time.sleep(0.005)
        raise PassingFault("it was deleted while it booted")

    def _inside(self, work: Callable[[], T]) -> T:
        return self.namespace.run(work) if self.namespace else work()
