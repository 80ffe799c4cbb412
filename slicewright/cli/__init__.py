"""The command line. Each command imports what it needs as it runs, so that `--help` is instant."""

import sys
from typing import Annotated

import typer

from slicewright.cli import contracts, running, selection, status, ue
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
for module in (running, contracts, status, selection):
    app.add_typer(module.app)
app.add_typer(ue.app, name="ue")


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
    try:
        app(prog_name="slicewright")
    except (InputError, Failure, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
