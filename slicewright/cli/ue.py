"""ue: the stand-in eNB's UEs."""

import os
import sys
from typing import TYPE_CHECKING, Annotated

import typer

from slicewright.cli.output import AsJson, print_json, print_table, progress
from slicewright.cli.selection import Apn, Imsi, refusal_shown, show_selection
from slicewright.home import Home
from user_files import InputError, Problem

if TYPE_CHECKING:
    from slicewright.ues import Ues

app = typer.Typer(help="Attach and use a testbed UE.", no_args_is_help=True)


def _ues() -> "Ues":
    from slicewright.ues import open_ues

    return open_ues(Home())


@app.command()
def attach(imsi: Imsi, apn: Apn = None, as_json: AsJson = False) -> None:
    """Attach a UE, and show its slice and address."""
    with refusal_shown(imsi, as_json):
        show_selection(_ues().attach(imsi, apn), as_json)


@app.command()
def detach(imsi: Imsi, apn: Apn = None, as_json: AsJson = False) -> None:
    """End a UE's session."""
    answer = _ues().detach(imsi, apn)
    if as_json:
        print_json(answer)
    else:
        print(f"{imsi} is detached.")


@app.command("list")
def list_ues(as_json: AsJson = False) -> None:
    """Show the attached UEs."""
    ues = _ues().attached()
    if as_json:
        print_json({"ues": ues})
        return
    columns = ["IMSI", "APN", "Service", "Plane", "SPGW-U", "Address", "Interface"]
    print_table(columns, [[ue[column.lower().replace("-", "")] for column in columns] for ue in ues])


@app.command("exec")
def execute(imsi: Imsi, command: Annotated[list[str], typer.Argument(metavar="-- CMD...")]) -> None:
    """Run a command in a UE."""
    argv = _ues().command(imsi, command)
    os.execvp(argv[0], argv)


@app.command()
def speed(
    imsi: Imsi,
    seconds: Annotated[int, typer.Option(min=1, max=3600, help="How long, each way.")] = 3,
    apn: Apn = None,
    as_json: AsJson = False,
    server: Annotated[
        str | None, typer.Option(help="The other end, such as sgi-edge. Else the one in the core.")
    ] = None,
) -> None:
    """Measure a UE's rates with iperf3, through its slice."""
    with progress("Measuring"):
        rates = _ues().speed(imsi, seconds, apn=apn, server=server)
    if as_json:
        print_json(rates)
    else:
        print(f"{rates['up_bps'] / 1e6:.2f} Mb/s up, {rates['down_bps'] / 1e6:.2f} Mb/s down")


@app.command()
def watch(
    imsi: Imsi,
    seconds: Annotated[int, typer.Option(min=1, max=86_400, help="How long.")] = 600,
    apn: Apn = None,
) -> None:
    """Write the data network's video, as the UE gets it, to standard output."""
    if sys.stdout.isatty():
        raise InputError(
            [Problem(f"the video needs a player or a file: slicewright ue watch {imsi} | ffplay -")]
        )
    argv = _ues().watch_command(imsi, seconds, apn)
    os.execvp(argv[0], argv)
