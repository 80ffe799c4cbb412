"""Start, await and restart the cloud's processes."""

import os
import signal
import socket
import subprocess
import threading
import time
from contextlib import suppress

PATIENCE = 600


class Failure(Exception):
    pass


def listening(address):
    def probe():
        with socket.socket(socket.AF_INET if isinstance(address, int) else socket.AF_UNIX) as client:
            return not client.connect_ex(("127.0.0.1", address) if isinstance(address, int) else str(address))

    return probe


class Service:
    """`ready` is a function, a text to find in the log, or None for a job that must run to its end."""

    def __init__(self, log, command, ready, environment):
        self.log, self.command, self.ready, self.environment = log, command, ready, environment

    def start(self):
        with self.log.open("ab") as log:
            self._log_start = log.tell()
            self._process = subprocess.Popen(
                self.command, env=self.environment, stdout=log, stderr=log, start_new_session=True
            )

    def wait(self):
        deadline = time.monotonic() + PATIENCE
        while not self._is_ready():
            if self._process.returncode is not None or time.monotonic() > deadline:
                raise Failure(f"{self.log.stem} failed; its log ends:\n{self._output()[-3000:]}")
            time.sleep(0.1)

    def kill(self):
        if self._process.poll() is None:
            os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()

    def _is_ready(self):
        status = self._process.poll()
        if self.ready is None:
            return status == 0
        return status is None and (self.ready() if callable(self.ready) else self.ready in self._output())

    def _output(self):
        return self.log.read_bytes()[self._log_start :].decode(errors="replace")


class Supervisor:
    def __init__(self, logs):
        self._logs = logs
        self._services = {}

    def start(self, name, command, ready=None, **environment):
        """Return once the process serves or, if it is a job, has ended well."""
        service = Service(self._logs / f"{name}.log", command, ready, os.environ | environment)
        if ready:
            self._services[name] = service
        service.start()
        service.wait()

    def restart(self, names):
        if unknown := set(names) - set(self._services):
            raise Failure(f"no service {', '.join(unknown)}; there are {', '.join(sorted(self._services))}")
        for name in names:
            self._services[name].kill()
            self._services[name].start()
        for name in names:
            self._services[name].wait()

    def serve(self, listener):
        """Restart the services that each client names."""
        while True:
            connection, _ = listener.accept()
            threading.Thread(target=self._answer, args=[connection]).start()

    def _answer(self, connection):
        with suppress(OSError), connection, connection.makefile() as stream:
            try:
                self.restart(stream.readline().split())
            except Failure as failure:
                connection.sendall(str(failure).encode())
            else:
                connection.sendall(b"done")
