"""Keeps the changes that the database does not have yet, in memory and in a local file.

A change is written to the file before its answer is sent, so it outlives a killed process.
It is not synced to the disk: a power cut loses what had not reached the database.
"""

import fcntl
import logging
import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import orjson

log = logging.getLogger(__name__)

ANY_REPLICA = ""


class Change(NamedTuple):
    """An assignment, or with no plane and replica a release.

    It holds only if the database has the UE on the replica that it `replaces`, or on none.
    """

    imsi: str
    service: str
    plane: str | None
    replica: str | None
    at: float
    replaces: str | None = None


def _open_private(path: Path) -> int:
    return os.open(path, os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o600)


def _read(path: Path) -> dict[tuple[str, str], Change]:
    changes = {}
    if path.exists():
        with path.open("rb") as lines:
            for line in filter(bytes.strip, lines):
                try:
                    changes.update({(row[0], row[1]): Change(*row) for row in orjson.loads(line)})
                except (ValueError, TypeError, LookupError):
                    log.warning("skipped a torn line of %s", path)
    return changes


class Journal:
    """Two generations: the changes on their way to the database, and those made since. Not thread-safe."""

    def __init__(self, folder: Path) -> None:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        self._lock = _open_private(folder / "nssf.lock")
        try:
            fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            os.close(self._lock)
            raise OSError(f"another NSSF is using {folder}") from None
        self._recent_path = folder / "journal-v1.jsonl"
        self._sending_path = folder / "journal-v1.sending.jsonl"
        self._sending = _read(self._sending_path)
        self._recent = _read(self._recent_path)
        self._file = _open_private(self._recent_path)
        self._unwritten: list[Change] = []
        self._failing = self._is_stuck = False

    def __len__(self) -> int:
        return len(self._recent) + len(self._sending)

    def add(self, change: Change) -> None:
        key = change.imsi, change.service
        if (earlier := self._recent.get(key)) and change.replaces != ANY_REPLICA:
            change = change._replace(replaces=earlier.replaces)  # The database never sees the earlier.
        self._recent[key] = change
        self._unwritten.append(change)

    def overrule(self, recorded: Change) -> None:
        """Put what the database has in place of our changes to that UE."""
        for part in (self._sending, self._recent):
            part.pop((recorded.imsi, recorded.service), None)
        self.add(recorded._replace(replaces=recorded.replica))

    def flush(self) -> None:
        """Write what was added as one line. A full disk costs durability, not answers."""
        if not self._unwritten:
            return
        # The newline comes first, so that a torn line cannot spoil the next.
        line = b"\n" + orjson.dumps(self._unwritten, default=tuple)
        self._unwritten.clear()
        try:
            while line:
                line = line[os.write(self._file, line) :]
            self._failing = False
        except OSError as error:
            if not self._failing:
                log.error("cannot write %s: %s", self._recent_path, error)
            self._failing = True

    def pending(self, imsi: str, service: str) -> list[Change]:
        return [held for part in (self._sending, self._recent) if (held := part.get((imsi, service)))]

    def changes(self) -> list[Change]:
        return [*self._sending.values(), *self._recent.values()]

    def take(self) -> list[Change]:
        """The changes to send next; the same ones until `confirm` is called."""
        if self._recent and not self._sending:
            self._rotate()
            self._sending, self._recent = self._recent, {}
        return list(self._sending.values())

    def confirm(self) -> None:
        self._sending = {}
        with suppress(OSError):  # The next rotation reports it.
            self._sending_path.unlink(missing_ok=True)
            if self._is_stuck and not self._recent:
                os.ftruncate(self._file, 0)  # The database has all that it holds.

    def close(self) -> None:
        os.close(self._file)
        os.close(self._lock)

    def _rotate(self) -> None:
        """If it fails, both generations share a file. The database must get them all the more."""
        try:
            self._recent_path.touch(0o600)  # In case someone has cleared the folder.
            self._recent_path.replace(self._sending_path)
            previous, self._file = self._file, _open_private(self._recent_path)
            os.close(previous)
            self._is_stuck = False
        except OSError as error:
            if not self._is_stuck:
                log.error("cannot rotate %s: %s", self._recent_path, error)
            self._is_stuck = True
