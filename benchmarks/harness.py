"""What the benchmarks share."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from slicewright import lifecycle
from slicewright.client import Client
from slicewright.home import Home

EXAMPLES = Path(__file__).parents[1] / "examples"


@contextmanager
def network(contracts: str, settings: str | None = None) -> Iterator[tuple[Home, Client]]:
    """A running Slicewright in a home of its own, with these contracts in force."""
    with tempfile.TemporaryDirectory(prefix="slicewright-benchmark-") as folder:
        home = Home(Path(folder))
        if settings:
            home.settings_file.write_text(settings)
        try:
            client = lifecycle.start_detached(home)
            client.request("POST", "apply", contracts)
            lifecycle.await_settled(client)
            yield home, client
        finally:
            lifecycle.stop(home)


def cpu_seconds(pid: int) -> float:
    """With those of the children that it has waited for."""
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return sum(map(int, fields[11:15])) / os.sysconf("SC_CLK_TCK")


def resident_mb(pid: int) -> float:
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


class Verdicts:
    """Prints each figure beside its target, and remembers whether any was missed."""

    def __init__(self) -> None:
        self.missed = False

    def at_most(self, what: str, value: float, target: float) -> None:
        self._judge(what, value, f"at most {target:,g}", value <= target)

    def at_least(self, what: str, value: float, target: float) -> None:
        self._judge(what, value, f"at least {target:,g}", value >= target)

    def _judge(self, what: str, value: float, target: str, met: bool) -> None:
        print(f"{what}: {value:,.2f} (target {target}: {'met' if met else 'MISSED'})", flush=True)
        self.missed |= not met
