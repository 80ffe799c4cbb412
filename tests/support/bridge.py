"""Compiles and drives tests/mme_bridge/caller.c, a plain C user of the MME bridge."""

import os
import shlex
import subprocess
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from tests.support.system import require

SOURCE = Path(__file__).parents[1] / "mme_bridge" / "caller.c"
PATIENT_MS = 30_000  # for tests that are not about the deadline


class Reply(NamedTuple):
    status: int
    milliseconds: float
    reason: str
    details: list[str]


def compile_caller(library, source=SOURCE):
    """Build it as the manual tells users to, with nothing but pkg-config's flags."""
    query = [require("pkg-config"), "--cflags", "--libs", "slicewright-mme"]
    flags = subprocess.check_output(query, env={"PKG_CONFIG_PATH": str(library.parent)})
    program = library.parent / source.stem
    command = [require("cc"), "-Wall", "-Wextra", "-Werror", "-pthread", source, "-o", program]
    subprocess.run([*command, *shlex.split(os.fsdecode(flags))], check=True)
    return program


@contextmanager
def running_caller(program, target, deadline_ms=PATIENT_MS, environment=None):
    """Yield a function that sends one command. The program must end cleanly, even without a close."""

    def call(*words):
        process.stdin.write(b"\t".join(map(os.fsencode, words)) + b"\n")
        process.stdin.flush()
        line = process.stdout.readline().decode(errors="replace")
        assert line, f"the caller ended with {process.wait()}"
        status, milliseconds, reason, *details = line.rstrip("\n").split("\t")
        return Reply(int(status), float(milliseconds), reason, details)

    command = [program, target, str(deadline_ms)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, env=environment or {}, cwd=program.parent, **pipes) as process:
        try:
            yield call
            process.stdin.close()
            assert process.wait(60) == 0
        finally:
            process.kill()
