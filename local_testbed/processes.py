"""Start the testbed's processes so that they can be found again, and end those and no others.

A process is known by its id and start time, since ids are reused. Its descendants are known by its
session or, where they left that, by two variables that they inherit.
"""

import contextlib
import json
import os
import signal
import subprocess
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from local_testbed.files import write_json
from synchronizers.faults import PassingFault

FOLDER_VARIABLE = "LOCAL_TESTBED_FOLDER"
PART_VARIABLE = "LOCAL_TESTBED_PART"
GRACE_SECONDS = 3
KILL_SECONDS = 30


class Process(NamedTuple):
    pid: int
    started: int
    session: int

    def alive(self) -> bool:
        now = look_up(self.pid)
        return now is not None and now.started == self.started

    def send(self, number: signal.Signals) -> None:
        if self.alive():
            with contextlib.suppress(ProcessLookupError):
                os.kill(self.pid, number)


def look_up(pid: int, *, zombies: bool = False) -> Process | None:
    try:
        fields = Path(f"/proc/{pid}/stat").read_bytes().rpartition(b")")[2].split()
    except OSError:
        return None
    # A zombie's sockets stay open until its last thread has gone.
    if not fields or (fields[0] in b"ZX" and int(fields[17]) <= 1 and not zombies):
        return None
    return Process(pid, started=int(fields[19]), session=int(fields[3]))


class Family:
    """All processes of the testbed in one folder. A part is one daemon or server with its descendants."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._records = folder / "processes"
        # Records from before a reboot, or in a copy of the folder, describe other people's processes.
        self._scope = f"{Path('/proc/sys/kernel/random/boot_id').read_text().strip()} {folder}"

    def environment(self, part: str) -> dict[str, str]:
        return {**os.environ, FOLDER_VARIABLE: str(self._folder), PART_VARIABLE: part}

    def spawn(
        self, part: str, argv: Sequence[str], log: Path, variables: Mapping[str, str] | None = None
    ) -> subprocess.Popen[bytes]:
        with contextlib.suppress(FileNotFoundError):
            log.replace(log.with_name(f"{log.name}.1"))
        with log.open("ab") as output:
            child = subprocess.Popen(
                argv,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                cwd=log.parent,
                env={**self.environment(part), **(variables or {})},
                start_new_session=True,
            )
        try:
            self.record(part, child.pid)
        except OSError:
            child.kill()
            child.wait()
            raise
        return child

    def record(self, part: str, pid: int) -> None:
        self._records.mkdir(exist_ok=True)
        write_json(self._records / part, [self._scope, look_up(pid, zombies=True)])

    def leader(self, part: str) -> Process | None:
        """The part's first process, if it still holds its id, be it as a zombie."""
        try:
            scope, fields = json.loads((self._records / part).read_bytes())
            process = Process(*fields)
        except (OSError, ValueError, TypeError):
            return None
        return process if scope == self._scope and look_up(process.pid, zombies=True) == process else None

    def end(self, part: str | None = None) -> None:
        """End one part, or all, and wait until nothing of it runs."""
        parts = [part] if part else [record.name for record in self._records.glob("[!.]*")]
        number, patience = signal.SIGTERM, GRACE_SECONDS
        sessions: set[int] = set()
        while members := self._members(parts, part, sessions):
            for process in members:
                process.send(number)
                process.send(signal.SIGCONT)
            if not _ended(members, patience) and number == signal.SIGKILL:
                stuck = [process.pid for process in members if process.alive()]
                raise PassingFault(f"the testbed's processes {stuck} did not end when killed")
            number, patience = signal.SIGKILL, KILL_SECONDS
        for name in parts:
            (self._records / name).unlink(missing_ok=True)

    def _members(self, parts: Iterable[str], only: str | None, sessions: set[int]) -> list[Process]:
        marks = {os.fsencode(f"{FOLDER_VARIABLE}={self._folder}")}
        if only:
            marks.add(os.fsencode(f"{PART_VARIABLE}={only}"))
        everyone = list(_everyone())
        sessions.update(leader.session for leader in map(self.leader, parts) if leader)
        sessions.discard(os.getsid(0))
        return [p for p in everyone if p.session in sessions or marks <= _environment(p)]


def _everyone() -> Iterator[Process]:
    for entry in os.scandir("/proc"):
        if entry.name.isdigit() and int(entry.name) != os.getpid() and (process := look_up(int(entry.name))):
            yield process


def _environment(process: Process) -> set[bytes]:
    try:
        return set(Path(f"/proc/{process.pid}/environ").read_bytes().split(b"\0"))
    except OSError:
        return set()


def _ended(processes: Sequence[Process], seconds: float) -> bool:
    deadline = time.monotonic() + seconds
    while any(process.alive() for process in processes):
        if time.monotonic() > deadline:
            return False
        time.sleep(0.01)
    return True


def run_tool(*argv: str, feed: str = "", variables: Mapping[str, str] | None = None) -> str:
    try:
        done = subprocess.run(
            argv,
            input=feed,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=30,
            env={**os.environ, **(variables or {})},
        )
    except subprocess.TimeoutExpired as error:
        raise PassingFault(f"{argv[0]} gave no answer in {error.timeout:.0f} s") from error
    if done.returncode:
        raise PassingFault(f"{argv[0]} failed: {done.stderr.strip()}")
    return done.stdout
