"""select and release."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Any

import typer

from nssf_vnf.identifiers import parse_imsi
from slicewright.cli.output import AsJson, mbps, print_json, printable
from slicewright.client import connect
from slicewright.errors import Failure
from user_files import InputError, Problem

app = typer.Typer()


def _imsi(text: str) -> str:
    try:
        return parse_imsi(text)
    except ValueError as error:
        raise InputError([Problem(str(error))]) from error


Imsi = Annotated[str, typer.Argument(metavar="IMSI", callback=_imsi)]
Apn = Annotated[str | None, typer.Option(help="The APN that the UE asks for.")]


@app.command()
def select(
    imsi: Imsi,
    apn: Apn = None,
    explain: Annotated[bool, typer.Option("--explain", help="Only say where it would go, and why.")] = False,
    as_json: AsJson = False,
) -> None:
    """Ask the NSSF which gateways serve a subscriber. A refusal exits 1."""
    with refusal_shown(imsi, as_json), connect() as client:
        answer = client.request("POST", "explain" if explain else "select", {"imsi": imsi, "apn": apn})
        if explain and answer["refused"]:
            raise Failure(answer["reason"])
        show_selection(answer["selection"] if explain else answer, as_json)


@app.command()
def release(imsi: Imsi, apn: Apn = None, as_json: AsJson = False) -> None:
    """Have the NSSF forget a subscriber's gateways."""
    with connect() as client:
        answer = client.request("POST", "release", {"imsi": imsi, "apn": apn})
    if as_json:
        print_json(answer)
    else:
        print(f"{imsi} is released." if answer["released"] else f"{imsi} had no gateway.")


@contextmanager
def refusal_shown(imsi: str, as_json: bool) -> Iterator[None]:
    """A script that asked for JSON gets the reason as JSON too."""
    try:
        yield
    except Failure as failure:
        if as_json:
            print_json({"imsi": imsi, "reason": str(failure)})
        raise


def show_selection(selection: dict[str, Any], as_json: bool) -> None:
    if as_json:
        print_json(selection)
        return
    lines = {
        "IMSI": selection["imsi"],
        "Slice": f"{selection['service']}, plane {selection['plane']}",
        "Gateways": f"SPGW-C {selection['spgwc']}, SPGW-U {selection['spgwu']}",
        "Rates": f"{mbps(selection['uprate_bps'])} Mb/s up, {mbps(selection['downrate_bps'])} Mb/s down",
        "Address": selection.get("address"),
        "Reason": selection["reason"],
    }
    for label, text in lines.items():
        if text:
            print(f"{label:9} {printable(text)}")
