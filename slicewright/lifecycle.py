"""Starting an orchestrator in the background, waiting for it to settle, and stopping it."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from slicewright.client import Client
from slicewright.errors import Failure
from slicewright.home import Home
from user_files import InputError, Problem

START_PATIENCE = 120.0
STOP_PATIENCE = 60.0
SETTLE_PATIENCE = 600.0


def start_detached(home: Home) -> Client:
    """Return once it listens."""
    home.create()
    output = home.path / "orchestrator.out"
    with output.open("w") as stream:
        child = subprocess.Popen(
            [sys.executable, "-m", "slicewright", "up", "--quiet"],
            stdin=subprocess.DEVNULL,
            stdout=stream,
            stderr=stream,
            cwd=home.path,
            env=os.environ | {"SLICEWRIGHT_HOME": str(home.path)},
            start_new_session=True,
        )
    deadline = time.monotonic() + START_PATIENCE
    while not (url := home.api_url()):
        if child.poll() is not None:
            cause = output.read_text().strip().removeprefix("error: ") or "the orchestrator ended at once"
            raise InputError([Problem(cause)]) if child.returncode == 2 else Failure(cause)
        if time.monotonic() > deadline:
            child.terminate()
            raise Failure(f"the orchestrator did not start within {START_PATIENCE:g} s; see {home.log_file}")
        time.sleep(0.03)
    return Client(url, home.token())


def await_settled(
    client: Client, timeout: float = SETTLE_PATIENCE, progress: Callable[[str], None] = lambda _: None
) -> dict[str, Any]:
    """Return the status once all that the models ask for is in force."""
    deadline = time.monotonic() + timeout
    status: dict[str, Any] = client.get("status", brief=True)
    while True:
        if status["settled"]:
            status = dict(client.get("status"))
            if status["settled"]:
                return status
        if not status["running"]:
            raise Failure("Slicewright is not running; start it with `slicewright up`")
        pending = status["pending"]
        broken = [each for each in pending if each["state"] == "error"]
        if broken or time.monotonic() > deadline:
            lines = [f"  {each['kind']} {each['name']}: {each['reason']}" for each in broken or pending]
            heading = "this cannot be put in force:" if broken else f"not in force after {timeout:g} s:"
            raise Failure("\n".join([heading, *lines]))
        worst = max(pending, key=lambda each: each["state"] == "retrying")
        progress(f"{len(pending)} to go; {worst['kind']} {worst['name']}: {worst['reason']}")
        time.sleep(min(len(pending) / 1000, 1.0))  # Asking must not take the time of the work that we await.
        status = client.get("status", after=status["revision"], timeout=0.25, brief=True)


def testbed_runs(home: Home) -> bool:
    from local_testbed.testbed import Testbed

    return Testbed(home.testbed).running()


def stop(home: Home) -> bool:
    """End the orchestrator and the testbed, and say whether either ran."""
    from local_testbed.testbed import Testbed

    testbed = Testbed(home.testbed)
    pid = home.pid()
    ran = pid is not None or testbed.running()
    for how in (signal.SIGTERM, signal.SIGKILL):
        if pid and home.pid() == pid:
            with suppress(ProcessLookupError):
                os.kill(pid, how)
                os.kill(pid, signal.SIGCONT)
            deadline = time.monotonic() + STOP_PATIENCE
            while home.pid() == pid and time.monotonic() < deadline:
                time.sleep(0.03)
    testbed.stop()
    return ran
