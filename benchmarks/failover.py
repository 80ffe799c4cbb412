"""How soon an orchestrator is replaced, and what leases cost one that is alone.

It runs on MariaDB and an IN-MEMORY CLOUD: `python -m benchmarks.failover`.
"""

import signal
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from benchmarks.harness import Verdicts, cpu_seconds
from benchmarks.scale import IDLE_SECONDS, contracts, seconds_to_enact
from tests.support.fleet import Fleet, Member, fleet
from tests.support.mariadb import MariaDB
from tests.support.system import eventually

PLANES = 10


def seconds_until(condition: Callable[[], object]) -> float:
    started = time.monotonic()
    eventually(condition, 120)
    return time.monotonic() - started


def measure(rig: Fleet, verdicts: Verdicts) -> None:
    first = rig.add()
    seconds_to_enact(first.api, contracts(PLANES))
    leases = len(rig.leases())

    def holds_all(member: Member) -> Callable[[], bool]:
        return lambda: list(rig.leases().values()) == [member] * leases

    def await_both() -> None:
        eventually(lambda: len(set(rig.leases().values())) == 2, 120)

    time.sleep(3)  # The last Ansible run is still ending.
    before = cpu_seconds(first.process.pid)
    time.sleep(IDLE_SECONDS)
    idle = 100 * (cpu_seconds(first.process.pid) - before) / IDLE_SECONDS
    verdicts.at_most("idle when alone, % of a core", idle, 2)

    first.kill()
    first.start()
    api = first.api
    settling = seconds_until(lambda: api.get("status")["settled"])
    verdicts.at_most("settled after kill -9, s from listening again", settling, 2)

    second = rig.add()
    await_both()
    first.process.send_signal(signal.SIGSTOP)
    verdicts.at_most("a frozen one replaced, s", seconds_until(holds_all(second)), 15)
    first.process.send_signal(signal.SIGCONT)
    await_both()
    second.kill()
    verdicts.at_most("a dead one replaced, s", seconds_until(holds_all(first)), 15)


def main() -> None:
    verdicts = Verdicts()
    with tempfile.TemporaryDirectory() as folder:
        database = MariaDB(Path(folder))
        database.start()
        try:
            with fleet(Path(folder), database.new_database()) as rig:
                measure(rig, verdicts)
        finally:
            database.stop()
    sys.exit(verdicts.missed)


if __name__ == "__main__":
    main()
