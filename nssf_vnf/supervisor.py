"""Keeps the Nnssf process running. It is apart, as a busy HTTP server would starve gRPC of the GIL."""

import logging
import os
import signal
import sys
import time
from pathlib import Path

from nssf_vnf.nnssf.config import READY_FILE

log = logging.getLogger(__name__)

_STOP_SECONDS = 5.0
_FIRST_PAUSE, _LONGEST_PAUSE = 0.1, 10.0


class NnssfProcess:
    """The process ends by itself if ours is killed."""

    def __init__(self, config_file: Path, state_dir: Path) -> None:
        self.restarts = 0
        self._config_file = config_file.absolute()
        self._ready_file = state_dir / READY_FILE
        # That of a killed predecessor may hold the port for a moment yet.
        self._patient_until = time.monotonic() + _STOP_SECONDS if self._ready_file.exists() else 0.0
        self._has_listened = False
        self._pause = _FIRST_PAUSE
        self._start_at = 0.0
        self._pid: int | None = None

    def tend(self) -> bool:
        """Start it if that is due, and tell whether it listens. Raises OSError if the first start fails."""
        now = time.monotonic()
        if ending := self._ending():
            if not self._has_listened and now > self._patient_until:
                raise OSError(f"Nnssf did not start: its process {ending}")
            if now - self._start_at > _LONGEST_PAUSE:
                self._pause = _FIRST_PAUSE
            log.error("the Nnssf process %s; starting it again in %g s", ending, self._pause)
            self._start_at, self._pause = now + self._pause, min(2 * self._pause, _LONGEST_PAUSE)
            self.restarts += 1
        if self._pid is None and now >= self._start_at:
            self._start_at = now
            self._ready_file.unlink(missing_ok=True)
            command = [sys.executable, "-m", "nssf_vnf.nnssf", str(self._config_file)]
            environment = {**os.environ, "NSSF_PARENT_PID": str(os.getpid())}
            # Not subprocess, whose child would inherit our blocked signals.
            self._pid = os.posix_spawn(sys.executable, command, environment, setsigmask=())
        listens = self._pid is not None and self._ready_file.exists()
        self._has_listened |= listens
        return listens

    def stop(self) -> None:
        if self._pid is not None:
            os.kill(self._pid, signal.SIGTERM)
        deadline = time.monotonic() + _STOP_SECONDS
        while self._pid is not None:
            if time.monotonic() > deadline:
                os.kill(self._pid, signal.SIGKILL)
            time.sleep(0.01)
            self._ending()

    def _ending(self) -> str | None:
        if self._pid is None:
            return None
        ended, status = os.waitpid(self._pid, os.WNOHANG)
        if not ended:
            return None
        self._pid, code = None, os.waitstatus_to_exitcode(status)
        return f"exited with status {code}" if code >= 0 else f"was ended by signal {-code}"
