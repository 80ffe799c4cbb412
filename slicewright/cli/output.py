"""How commands show things: results on standard output, progress on standard error."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Annotated, Any

import typer

AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]

STATE_STYLES = {"ready": "green", "waiting": "yellow", "retrying": "red", "error": "red", "saturated": "red"}


def print_json(value: Any) -> None:
    print(json.dumps(value, indent=2, ensure_ascii=False))


def note(message: str) -> None:
    print(message, file=sys.stderr)


def mbps(bps: float) -> str:
    return f"{bps / 1e6:.6f}".rstrip("0").rstrip(".")


def printable(value: object) -> str:
    """A user's text must not steer the terminal."""
    return "-" if value is None else "".join(c if c.isprintable() else repr(c)[1:-1] for c in str(value))


def table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> Any:
    """A Rich table. A column whose name starts with `>` is aligned right."""
    from rich import box
    from rich.table import Table
    from rich.text import Text

    shown = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for column in columns:
        shown.add_column(
            column.lstrip(">"), justify="right" if column[:1] == ">" else "left", overflow="fold"
        )
    for row in rows:
        shown.add_row(*(Text(printable(cell), STATE_STYLES.get(str(cell), "")) for cell in row))
    return shown


def print_table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    from rich.console import Console

    # A pipe has no width to fit into.
    Console(width=None if sys.stdout.isatty() else 1000).print(table(columns, rows))


@contextmanager
def progress(heading: str) -> Iterator[Callable[[str], None]]:
    """A spinner on a terminal; elsewhere a line now and then."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.text import Text

        with Console(stderr=True).status(heading) as spinner:
            yield lambda detail: spinner.update(Text(f"{heading}: {printable(detail)}"))
        return
    import time

    last = time.monotonic()

    def tell(detail: str) -> None:
        nonlocal last
        if time.monotonic() - last > 5:
            last = time.monotonic()
            note(f"{heading}: {printable(detail)}")

    yield tell
