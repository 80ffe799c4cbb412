"""Each fault as a context: it holds while inside, and is lifted on the way out."""

import errno
import signal
import time
from contextlib import contextmanager

from tests.faults.plan import SIGNALS

CALL_PATIENCE = 4
RESTART_PATIENCE = 6
"""The other faults wait so long for a new orchestrator, so that it starts among them."""


def inject(rig, fault):
    """The context yields the server that it harms, if it harms one."""
    if fault.target == "disk":
        return _full_disk(rig)
    if fault.action not in SIGNALS:
        return _trouble(rig, fault)
    if fault.target == "orchestrator":
        return _child(rig.orchestrator, fault, lambda: rig.start_orchestrator(RESTART_PATIENCE))
    if fault.target == "database":
        return _child(rig.mariadb.process, fault, rig.mariadb.start)
    return _server(rig, fault)


def sleep_until(moment):
    time.sleep(max(0, moment - time.monotonic()))


@contextmanager
def _trouble(rig, fault):
    """If no call has met it by its end, it waits a while for one, and then lasts its length again."""
    before = rig.trouble.hits()[str(fault)]
    rig.trouble.begin(fault.target, fault.action)
    yield
    deadline = time.monotonic() + CALL_PATIENCE
    while rig.trouble.hits()[str(fault)] == before and time.monotonic() < deadline:
        time.sleep(0.05)
        if rig.trouble.hits()[str(fault)] > before:
            time.sleep(fault.ends - fault.begins)
    rig.trouble.end(fault.target)


@contextmanager
def _child(process, fault, restart):
    if fault.action == "kill":
        process.kill()
        process.wait()
        yield
        restart()
    else:
        process.send_signal(signal.SIGSTOP)
        yield
        process.send_signal(signal.SIGCONT)


@contextmanager
def _server(rig, fault):
    """One that is killed is for the orchestrator to bring back."""
    running = [(each, process) for each in rig.instances(fault.target) if (process := rig.process_of(each))]
    if not running:  # A function is there only while its contract is.
        yield
        return
    instance, process = running[fault.pick % len(running)]
    process.send(signal.SIGKILL if fault.action == "kill" else signal.SIGSTOP)
    yield instance
    process.send(signal.SIGCONT)


@contextmanager
def _full_disk(rig):
    assert rig.home.path.is_mount(), "only a disk of the run's own may be filled"
    ballast = rig.home.path / "ballast"
    with ballast.open("wb", buffering=0) as stream:
        try:
            while stream.write(bytes(1 << 20)):
                pass
        except OSError as error:
            if error.errno != errno.ENOSPC:
                raise
    yield
    ballast.unlink()
