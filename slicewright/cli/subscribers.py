"""subscribers import and export."""

from typing import Annotated

import typer

from slicewright.cli.contracts import DryRun, Timeout, Wait, conclude
from slicewright.cli.output import AsJson, progress
from slicewright.client import Client, connect
from slicewright.lifecycle import SETTLE_PATIENCE
from user_files import read_text

app = typer.Typer(help="Which subscribers get which service, as CSV.", no_args_is_help=True)

LONG_FILE = 10_000  # Lines.


@app.command("import")
def import_(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="CSV with imsi, service and optionally plane, or -.")
    ],
    replace: Annotated[bool, typer.Option("--replace", help="Drop the entries that FILE lacks.")] = False,
    dry_run: DryRun = False,
    wait: Wait = False,
    timeout: Timeout = SETTLE_PATIENCE,
    as_json: AsJson = False,
) -> None:
    """Add FILE's rows to the stored entries: all of them, or none."""
    text = read_text(file)
    with connect() as client:
        if text.count("\n") > LONG_FILE:
            _check_with_a_bar(client, text, file)
        with progress("Comparing" if dry_run else "Storing"):
            applied = client.request("POST", "subscribers", text, name=file, dry_run=dry_run, replace=replace)
        conclude(client, applied, timeout if wait else None, as_json)


@app.command()
def export() -> None:
    """Write the stored entries as CSV."""
    with connect() as client:
        print(client.get("subscribers"), end="")


def _check_with_a_bar(client: Client, text: str, name: str) -> None:
    """Here the rows can be counted as they are read, and a faulty file is never sent."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress

    from slice_control.subscribers import read_subscribers

    contracts = client.get("contracts")["contracts"]
    known = {each["name"]: each["contract"]["planes"] for each in contracts}
    with Progress(
        "Checking", BarColumn(), MofNCompleteColumn(), "lines", console=Console(stderr=True)
    ) as bar:
        task = bar.add_task("", total=text.count("\n"))
        read_subscribers(text, name, known, lambda done, total: bar.update(task, completed=done, total=total))
