"""Runs playbooks. A run costs over a second, so requests that come together share one."""

import os
import shlex
import shutil
import signal
import sys
import tempfile
import threading
import time
from collections.abc import Mapping
from concurrent.futures import Future
from contextlib import suppress
from contextvars import Context, copy_context
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import ansible_runner
import yaml

import playbooks
from model_store import LeaseLost, require_lease
from synchronizers.faults import PassingFault

PLAYBOOKS = Path(playbooks.__file__).parent

TERMINATE_SECONDS = 3.0
GATHER_SECONDS = 0.02  # The passes that one edit wakes all arrive within this.
MOST_RUNS = 4
_PEEK_AT_EXIT = os.WEXITED | os.WNOHANG | os.WNOWAIT


@dataclass
class _Batch:
    hosts: dict[str, Mapping[str, Any]] = field(default_factory=dict)
    results: dict[str, Future[dict[str, Any]]] = field(default_factory=dict)
    callers: dict[str, Context] = field(default_factory=dict)

    def drop_lapsed(self) -> None:
        """A batch can wait long for its turn, and a peer may have done newer work meanwhile."""
        for host, caller in self.callers.items():
            try:
                caller.run(require_lease)
            except LeaseLost as lost:
                del self.hosts[host]
                self.settle(host, lost)

    def settle(self, host: str, result: dict[str, Any] | Exception) -> None:
        future = self.results.get(host)
        if future is None or future.done():
            return
        if isinstance(result, Exception):
            future.set_exception(result)
        else:
            future.set_result(result)


class Ansible:
    def __init__(self, work_dir: Path, timeout: float = 120.0) -> None:
        work_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
        for leftover in work_dir.glob(f"{tempfile.gettempprefix()}*"):  # A killed process's, with passwords.
            shutil.rmtree(leftover, ignore_errors=True)
        self.work_dir = work_dir
        self._timeout = timeout
        self._lock = threading.Lock()
        self._gathering: dict[Path, _Batch] = {}
        self._runs: set[threading.Thread] = set()
        self._slots = threading.Semaphore(MOST_RUNS)
        self._closed = False

    def run(self, playbook: str | Path, host: str, variables: Mapping[str, Any]) -> dict[str, Any]:
        """Play on one host, and return the result of the playbook's last task as soon as the host has it.

        `playbook` is a path, or the name of one of ours. No variable is ever read as a template.
        """
        require_lease()
        path = PLAYBOOKS / playbook
        result: Future[dict[str, Any]] = Future()
        with self._lock:
            batch = self._gathering.get(path)
            if batch is None or host in batch.hosts:
                batch = self._gathering[path] = _Batch()
                thread = threading.Thread(target=self._play, args=(path, batch), name="ansible", daemon=True)
                self._runs.add(thread)
                thread.start()
            batch.hosts[host], batch.results[host], batch.callers[host] = variables, result, copy_context()
        return result.result()

    def close(self) -> None:
        """Cancel what runs, and wait for it to end."""
        self._closed = True
        with self._lock:
            runs = list(self._runs)
        for thread in runs:
            thread.join()

    def _play(self, playbook: Path, batch: _Batch) -> None:
        time.sleep(GATHER_SECONDS)
        with self._slots:
            with self._lock:
                if self._gathering.get(playbook) is batch:
                    del self._gathering[playbook]
            batch.drop_lapsed()
            try:
                ending = "was cancelled" if self._closed or not batch.hosts else self._invoke(playbook, batch)
            except Exception as error:  # Whatever it was, the callers must not wait for ever.
                ending = f"could not run: {error}"
        for host in batch.hosts:
            batch.settle(host, PassingFault(f"the playbook {playbook.name} {ending}"))
        with self._lock:
            self._runs.discard(threading.current_thread())

    def _invoke(self, playbook: Path, batch: _Batch) -> str:
        """Settle each host that gets an answer, and say how the run ended for the others."""
        last_task = _last_task(playbook)
        command = ["-m", "ansible.cli.playbook", str(playbook)]
        remarks: list[str] = []

        def on_event(event: dict[str, Any]) -> bool:
            kind, data = event.get("event"), event.get("event_data", {})
            host, result = data.get("host", ""), data.get("res") or {}
            if kind in ("runner_on_failed", "runner_on_unreachable") and not data.get("ignore_errors"):
                cause = str(result.get("stderr") or result.get("msg") or result).strip()
                batch.settle(host, PassingFault(f"{data.get('task')}: {cause}"))
            elif kind in ("runner_on_ok", "runner_on_skipped") and data.get("task") == last_task:
                batch.settle(host, result)
            elif kind in ("verbose", "error") and event.get("stdout", "").strip():
                remarks.append(event["stdout"].strip())
            return False

        with tempfile.TemporaryDirectory(dir=self.work_dir, ignore_cleanup_errors=True) as folder:
            inventory = Path(folder, "hosts.yml")
            inventory.write_text(yaml.dump({"all": {"hosts": _as_data(batch.hosts)}}), "utf-8")
            # As a file, since `suppress_env_files` drops the argument. It is how often a stop is looked for.
            Path(folder, "env").mkdir()
            Path(folder, "env", "settings").write_text("pexpect_timeout: 0.25\n", "utf-8")
            run = ansible_runner.run(
                private_data_dir=folder,
                # By this very interpreter, whether or not its ansible-playbook is on the path.
                binary=sys.executable,
                cmdline=shlex.join([*command, "-i", str(inventory), f"--forks={min(len(batch.hosts), 16)}"]),
                envvars=_environment(Path(folder)),
                timeout=self._timeout,
                event_handler=on_event,
                cancel_callback=lambda: self._closed,
                suppress_env_files=True,
                quiet=True,
            )
        if run.status == "timeout":
            return f"did not end within {self._timeout:g} s"
        return f"ended {run.status} with no result: {' '.join(remarks)[-500:]}"


def _terminate(pid: int, **_: object) -> None:
    """The runner only sends SIGKILL, which Ansible cannot pass on to its workers' sessions."""
    with suppress(OSError):
        os.killpg(pid, signal.SIGTERM)
        deadline = time.monotonic() + TERMINATE_SECONDS
        with suppress(ChildProcessError):  # The runner, which reaps it, may have done so already.
            while time.monotonic() < deadline and not os.waitid(os.P_PID, pid, _PEEK_AT_EXIT):
                time.sleep(0.02)
        os.killpg(pid, signal.SIGKILL)


ansible_runner.Runner.handle_termination = staticmethod(_terminate)


@cache
def _last_task(playbook: Path) -> str:
    plays = yaml.load(playbook.read_text("utf-8"), yaml.BaseLoader)
    return str(plays[-1]["tasks"][-1]["name"])


class _Unsafe(str):
    """Ansible's word for text that it must not expand."""


yaml.add_representer(_Unsafe, lambda dumper, text: dumper.represent_scalar("!unsafe", str(text), style='"'))


def _as_data(value: Any) -> Any:
    if isinstance(value, str):
        return _Unsafe(value)
    if isinstance(value, Mapping):
        return {key: _as_data(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_as_data(item) for item in value]
    return value


def _environment(folder: Path) -> dict[str, str]:
    return {
        "LC_ALL": "C.UTF-8",
        "ANSIBLE_CONFIG": str(PLAYBOOKS / "ansible.cfg"),
        "ANSIBLE_HOME": str(folder / "home"),
        "ANSIBLE_LOCAL_TEMP": str(folder / "tmp"),
        "ANSIBLE_NOCOLOR": "1",
    }
