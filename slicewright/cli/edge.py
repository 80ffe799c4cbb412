"""move, chain and delay."""

from typing import Annotated, Any

import typer

from slicewright.cli.output import AsJson, print_json, printable, progress
from slicewright.client import Client, connect
from slicewright.errors import Failure
from user_files import InputError, Problem

app = typer.Typer()
chain = typer.Typer(help="Start and stop a contract's on-demand functions.", no_args_is_help=True)
app.add_typer(chain, name="chain")

Wait = Annotated[bool, typer.Option("--wait", help="Return once it is in force.")]


@app.command()
def move(
    replica: str,
    site: Annotated[str | None, typer.Argument(show_default=False)] = None,
    release: Annotated[bool, typer.Option("--release", help="Hand it back to the latency policy.")] = False,
    wait: Wait = False,
    as_json: AsJson = False,
) -> None:
    """Move a gateway to another site, with its sessions, and keep it there."""
    if release == (site is not None):
        raise InputError([Problem("give either a SITE or --release")])
    with connect() as client:
        answer = client.request("POST", "move", {"replica": replica, "site": site})
        if wait and site:
            _await_arrival(client, replica, site)
    said = (
        f"{replica} {'is at' if wait else 'is on its way to'} {site}." if site else f"{replica} is released."
    )
    _show(answer, said, as_json)


@chain.command()
def start(service: str, function: str, wait: Wait = False, as_json: AsJson = False) -> None:
    """Put a function into the path. It leaves again when it is idle."""
    with connect() as client:
        answer = client.request("PUT", "chain", {"service": service, "function": function})
        if wait:
            _await_settled(client)
    _show(
        answer,
        f"{function} {'joins' if answer['changed'] else 'is already in'} the chain of {service}.",
        as_json,
    )


@chain.command()
def stop(service: str, function: str, wait: Wait = False, as_json: AsJson = False) -> None:
    """Take a function out of the path."""
    with connect() as client:
        answer = client.request("DELETE", "chain", service=service, function=function)
        if wait:
            _await_settled(client)
    _show(
        answer,
        f"{function} {'leaves' if answer['changed'] else 'was not in'} the chain of {service}.",
        as_json,
    )


@app.command()
def delay(round_trip: Annotated[str, typer.Argument(help="Such as 100ms.")], as_json: AsJson = False) -> None:
    """Set what the testbed's link between edge and core adds to a round trip."""
    from slice_control.durations import parse_ms

    try:
        ms = 0.0 if round_trip == "0" else parse_ms(round_trip)
    except ValueError as error:
        raise InputError([Problem(str(error))]) from error
    with connect() as client:
        answer = client.request("PUT", "testbed/delay", {"delay_ms": ms})
    _show(answer, f"The link between edge and core adds {ms:g} ms to a round trip.", as_json)


def _await_arrival(client: Client, name: str, site: str) -> None:
    """A cloud's refusal is tried again for ever, so it ends the wait."""
    with progress(f"Moving {printable(name)}") as tell:
        status = client.get("status")
        while not any(
            r["name"] == name and r["site"] == site for s in status["services"] for r in s["replicas"]
        ):
            own = [
                each for each in status["pending"] if (each["kind"], each["name"]) == ("VSPGWUTenant", name)
            ]
            if not own:
                raise Failure(
                    f"{name} has not moved" + ("" if status["running"] else ": Slicewright is not running")
                )
            if own[0]["state"] != "waiting":
                raise Failure(f"{name} serves on where it was: {own[0]['reason']}")
            tell(own[0]["reason"])
            status = client.get("status", after=status["revision"])


def _await_settled(client: Client) -> None:
    from slicewright.lifecycle import await_settled

    with progress("Waiting") as tell:
        await_settled(client, progress=tell)


def _show(answer: Any, sentence: str, as_json: bool) -> None:
    if as_json:
        print_json(answer)
    else:
        print(printable(sentence))
