"""What the demo's scenes act on, and how they speak."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from slicewright.cli.output import print_table
from slicewright.client import Client
from slicewright.ues import Ues


@dataclass
class Stage:
    client: Client
    ues: Ues
    silent: bool
    user_plane: bool = True
    figures: dict[str, Any] = field(default_factory=dict)
    """All that was measured, for `--json`."""
    _scenes: int = 0

    def scene(self, title: str) -> None:
        self._scenes += 1
        self.say(f"\n{self._scenes}. {title}\n")

    def say(self, text: str) -> None:
        if not self.silent:
            print(text, flush=True)

    def show(self, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        if not self.silent:
            print_table(columns, rows)
