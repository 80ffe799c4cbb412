"""Start, adopt and stop the testbed that lives in a folder."""

import contextlib
import fcntl
import json
import os
import subprocess
import sys
import sysconfig
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from types import MappingProxyType
from typing import Any, Literal, get_args

from local_testbed import rpc
from local_testbed.backends import LocalCloud, LocalFabric
from local_testbed.files import last_lines, write_json
from local_testbed.placement import DEFAULT_NODES
from local_testbed.processes import Family
from synchronizers.backends import ComputeNode
from synchronizers.faults import PassingFault, PermanentFault

Mode = Literal["auto", "namespaces", "loopback"]
AGENT = "agent"
SESSION_FILE = "session.json"
"""The agent's settings. It exists from start to stop, which tells a dead agent from a stopped one."""


@dataclass(frozen=True)
class Capabilities:
    user_plane: bool
    """False on loopback, where there is signalling only."""
    rootless: bool
    """The namespaces belong to a user namespace of the testbed's own."""
    missing: tuple[str, ...]
    """What forced the fall back to loopback, and how to get it."""


class Testbed:
    """A handle on a detached agent, which owns the switch and the servers and outlives this process."""

    __test__ = False  # pytest would take the name for a test class.

    def __init__(
        self,
        folder: Path,
        *,
        mode: Mode = "auto",
        nodes: Sequence[ComputeNode] = DEFAULT_NODES,
        ports: Mapping[str, int] = MappingProxyType({}),
    ) -> None:
        if mode not in get_args(Mode):
            raise ValueError(f"the testbed's mode must be one of {', '.join(get_args(Mode))}, not {mode!r}")
        self.folder = folder.resolve()
        self.cloud = LocalCloud(self._call)
        self.fabric = LocalFabric(self._call)
        self._settings = {"mode": mode, "nodes": [asdict(node) for node in nodes], "ports": dict(ports)}
        self._family = Family(self.folder)
        self._started = False

    def start(self) -> Capabilities:
        """Start the testbed, or adopt the running one and give it these nodes and ports."""
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with self._locked():
            try:
                found = rpc.call(self.folder, "configure", **self._settings)
            except rpc.NoAgent:
                write_json(self.folder / SESSION_FILE, self._settings)
                try:
                    found = self._launch()
                except (PassingFault, PermanentFault):
                    (self.folder / SESSION_FILE).unlink()
                    raise
        self._started = True
        return Capabilities(found["user_plane"], found["rootless"], tuple(found["missing"]))

    def stop(self) -> None:
        """End every process of the testbed, and wait. Leases and the servers' folders stay."""
        with self._locked() if self.folder.is_dir() else contextlib.nullcontext():
            (self.folder / SESSION_FILE).unlink(missing_ok=True)
            self._end_all()

    def running(self) -> bool:
        agent = self._family.leader(AGENT)
        return agent is not None and agent.alive()

    def _call(self, method: str, /, **arguments: Any) -> Any:
        try:
            return rpc.call(self.folder, method, **arguments)
        except rpc.NoAgent:
            # Somebody who only looks must not set a dead testbed going.
            if not (self._started or method.startswith("ensure_")) or not self._revive():
                raise
        return rpc.call(self.folder, method, **arguments)

    def _revive(self) -> bool:
        if not self.folder.is_dir():
            return False
        with self._locked():
            if not (self.folder / SESSION_FILE).exists():
                return False
            try:
                rpc.call(self.folder, "nodes")
            except rpc.NoAgent:
                self._launch()
        return True

    def _launch(self) -> Any:
        self._end_all()
        log = self.folder / "agent.log"
        try:
            with log.open("ab") as errors:
                report = subprocess.run(
                    [sys.executable, "-m", "local_testbed.agent", str(self.folder)],
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.PIPE,
                    stderr=errors,
                    cwd="/",
                    env=self._agent_environment(),
                    start_new_session=True,
                    timeout=rpc.ANSWER_SECONDS,
                ).stdout
            return rpc.result_of(report)
        except (subprocess.TimeoutExpired, json.JSONDecodeError) as error:
            self._end_all()
            raise PassingFault(f"the testbed did not start; {log} ends:\n{last_lines(log)}") from error
        except BaseException:
            self._end_all()
            raise

    def _agent_environment(self) -> dict[str, str]:
        variables = self._family.environment(AGENT)
        # Debian leaves these out of an ordinary user's path.
        variables["PATH"] = os.pathsep.join([variables.get("PATH", os.defpath), "/usr/sbin", "/sbin"])
        # The agent and the servers work in other folders, and must still find this copy of the code.
        paths = [Path(path).resolve() for path in variables.get("PYTHONPATH", "").split(os.pathsep) if path]
        if (root := Path(__file__).resolve().parents[1]) != Path(sysconfig.get_path("purelib")).resolve():
            paths.insert(0, root)
        variables["PYTHONPATH"] = os.pathsep.join(map(str, paths))
        return variables

    def _end_all(self) -> None:
        self._family.end(AGENT)  # First, so that it starts nothing anew.
        self._family.end()
        (self.folder / rpc.SOCKET_NAME).unlink(missing_ok=True)

    @contextlib.contextmanager
    def _locked(self) -> Iterator[None]:
        with (self.folder / "lock").open("a") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            yield
