"""The command line. Each command imports what it needs as it runs, so that `--help` is instant."""

import io
import sys
from typing import Annotated

import typer

from slicewright.cli import (
    backup,
    contracts,
    edge,
    nssf,
    plan,
    running,
    selection,
    status,
    subscribers,
    ue,
    users,
    xproto,
)
from slicewright.errors import Failure
from user_files import InputError

app = typer.Typer(
    help="A network-slice orchestrator for mobile cores. State is kept under $SLICEWRIGHT_HOME.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for module in (running, contracts, status, selection, edge, nssf, backup):
    app.add_typer(module.app)
for group in (ue, subscribers, users, xproto, plan):
    app.add_typer(group.app, name=group.__name__.rpartition(".")[2])


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"slicewright {version('slicewright')}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass


def main() -> None:
    """Exit with 0 when done, 1 when it failed, and 2 for bad input."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # Exports and JSON are UTF-8, whatever the locale.
    try:
        app(prog_name="slicewright")
    except (InputError, Failure, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
