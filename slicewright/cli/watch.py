"""`status --watch`."""

import json
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from rich.console import Group
from rich.live import Live
from rich.text import Text

from slicewright.cli.output import printable, table
from slicewright.cli.status import COLUMNS, remarks, rows, show_status
from slicewright.client import connect
from slicewright.errors import Failure

RECENT_EVENTS = 6
SHORTEST_PAUSE = 0.25


def watch_status(as_json: bool) -> None:
    """A terminal gets one picture, redrawn. A pipe gets each new state: with `as_json`, a line each."""
    with suppress(KeyboardInterrupt):
        if sys.stdout.isatty() and not as_json:
            with Live(auto_refresh=False) as live:
                for status, events in _looks():
                    live.update(_picture(status, events), refresh=True)
        shown = None
        for status, _ in _looks():
            if isinstance(status, Failure):
                print(f"warning: {status}", file=sys.stderr)
            elif shown != (shown := status | {"monitor": None}):
                print(json.dumps(status, ensure_ascii=False)) if as_json else show_status(status)
                sys.stdout.flush()


def _looks() -> Iterator[tuple[dict[str, Any] | Failure, list[dict[str, Any]]]]:
    revision = None
    while True:
        try:
            with connect() as client:  # Anew each time: the orchestrator may stop, or come back elsewhere.
                status = client.get("status", after=revision)
                events = client.get("events", limit=RECENT_EVENTS)["events"]
        except Failure as failure:
            yield failure, []
            time.sleep(1)
        else:
            revision = status["revision"]
            yield status, events
            time.sleep(SHORTEST_PAUSE)


def _picture(status: dict[str, Any] | Failure, events: list[dict[str, Any]]) -> Group:
    if isinstance(status, Failure):
        return Group(Text(printable(status), "red"))
    told = [f"{time.strftime('%T', time.localtime(each['time']))}  {each['message']}" for each in events]
    return Group(
        *(Text(printable(remark), "yellow") for remark in remarks(status)),
        table(COLUMNS, rows(status)),
        Text(),
        *(Text(printable(line), "dim", no_wrap=True, overflow="ellipsis") for line in told),
    )
