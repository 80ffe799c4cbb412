"""Testbeds that are stopped whatever the test does."""

import contextlib
from pathlib import Path

from local_testbed.testbed import Testbed
from tests.support import guests
from tests.support.system import missing


@contextlib.contextmanager
def started(folder, mode="auto", **settings):
    """With the networks of `guests`. Any mode but loopback must give a user plane."""
    testbed = Testbed(folder, mode=mode, **settings)
    try:
        if lacking := testbed.start().missing:
            missing("; ".join(lacking))
        guests.lay_out(testbed)
        yield testbed
    finally:
        testbed.stop()


def is_alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def processes_naming(folder):
    """Command lines by process id, found without the testbed's own records."""
    found = {}
    for entry in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            line = (entry / "cmdline").read_bytes().replace(b"\0", b" ").decode(errors="replace")
            if str(folder) in line or (entry / "cwd").readlink().is_relative_to(folder):
                found[int(entry.name)] = line
    return found


def pid_running(program, folder):
    [pid] = [pid for pid, line in processes_naming(folder).items() if program in line]
    return pid
