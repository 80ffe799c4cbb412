"""The folder that holds one Slicewright's state, and how its running orchestrator is found."""

import fcntl
import os
import secrets
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from slicewright.errors import Failure


def write_private(path: Path, text: str) -> None:
    """Replace a file in one step, readable by its owner alone."""
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", dir=path.parent, delete=False) as draft:
        draft.write(text)
    Path(draft.name).replace(path)


class Home:
    def __init__(self, path: Path | None = None) -> None:
        state = Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local/state")
        self.path = Path(path or os.environ.get("SLICEWRIGHT_HOME") or state / "slicewright").absolute()
        self.settings_file = self.path / "settings.yaml"
        self.log_file = self.path / "orchestrator.log"
        self.url_file = self.path / "api-url"
        self.testbed = self.path / "testbed"
        self._lock_file = self.path / "orchestrator.pid"

    def create(self) -> None:
        self.path.mkdir(mode=0o700, parents=True, exist_ok=True)

    def token(self) -> str:
        """The operator's bearer token, made on first use."""
        file = self.path / "token"
        if not file.exists():
            self.create()
            with tempfile.NamedTemporaryFile("w", dir=self.path) as draft:
                draft.write(secrets.token_urlsafe(32) + "\n")
                draft.flush()
                with suppress(FileExistsError):  # Another process was first, and its token stands.
                    file.hardlink_to(draft.name)
        return file.read_text().strip()

    @contextmanager
    def occupied(self) -> Iterator[None]:
        """Be this home's one orchestrator."""
        self.create()
        with self._lock_file.open("a") as lock:
            deadline = time.monotonic() + 1.0  # `pid` holds the lock for an instant.
            while not _try_lock(lock.fileno(), fcntl.LOCK_EX):
                if time.monotonic() > deadline:
                    raise Failure(f"Slicewright is already running in {self.path}")
                time.sleep(0.02)
            self.url_file.unlink(missing_ok=True)
            lock.truncate(0)
            print(os.getpid(), file=lock, flush=True)
            try:
                yield
            finally:
                self.url_file.unlink(missing_ok=True)
                lock.truncate(0)

    def pid(self) -> int | None:
        """Of the running orchestrator. The lock, not the number, says that it lives."""
        try:
            with self._lock_file.open() as lock:
                if _try_lock(lock.fileno(), fcntl.LOCK_SH):
                    return None
                return int(lock.read() or 0) or None
        except (FileNotFoundError, NotADirectoryError):
            return None

    def api_url(self) -> str | None:
        """Of the running orchestrator, once it listens."""
        try:
            return self.url_file.read_text().strip() if self.pid() else None
        except FileNotFoundError:
            return None


def _try_lock(descriptor: int, mode: int) -> bool:
    try:
        fcntl.flock(descriptor, mode | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True
