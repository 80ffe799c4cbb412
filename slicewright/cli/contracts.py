"""check, apply, export and delete."""

from typing import Annotated, Any

import typer

from slicewright.cli.output import AsJson, mbps, note, print_json, print_table, printable, progress
from slicewright.client import Client, connect
from slicewright.lifecycle import SETTLE_PATIENCE, await_settled
from user_files import read_text

app = typer.Typer()

File = Annotated[str, typer.Argument(metavar="FILE", help="A contract file, or - for standard input.")]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Show the changes, and make none.")]
Wait = Annotated[bool, typer.Option("--wait", help="Return once the changes are in force.")]
Timeout = Annotated[float, typer.Option(min=0, help="Seconds to wait at most.")]

SIGNS = {"create": "+", "update": "~", "delete": "-"}
TELLING_FIELDS = ("contract", "plane", "number", "uprate", "downrate", "default_contract", "imsi_digits")


@app.command()
def check(file: File, as_json: AsJson = False) -> None:
    """Read a contract file, with nothing running."""
    from slice_control.contract_file import read_contracts

    contracts = read_contracts(read_text(file), file)
    contracts.check_references({})
    if as_json:
        print_json(contracts.to_json())
        return
    rows = [
        (
            service,
            name,
            mbps(plane.uprate_bps),
            mbps(plane.downrate_bps),
            f"{plane.replicas.min}-{plane.replicas.max}",
        )
        for service, contract in contracts.contracts.items()
        for name, plane in contract.planes.items()
    ]
    print_table(["Service", "Plane", ">Up Mb/s", ">Down Mb/s", "Replicas"], rows)
    print(f"\n{file} is sound. Subscriber entries: {len(contracts.subscribers or ())}.")


@app.command()
def apply(
    file: File,
    dry_run: DryRun = False,
    wait: Wait = False,
    prune: Annotated[bool, typer.Option("--prune", help="Delete the contracts that FILE lacks.")] = False,
    timeout: Timeout = SETTLE_PATIENCE,
    as_json: AsJson = False,
) -> None:
    """Show and make the changes that a contract file calls for."""
    text = read_text(file)
    with connect() as client:
        applied = client.request("POST", "apply", text, name=file, dry_run=dry_run, prune=prune)
        conclude(client, applied, timeout if wait else None, as_json)


@app.command()
def delete(
    names: Annotated[list[str], typer.Argument(metavar="CONTRACT...")],
    dry_run: DryRun = False,
    wait: Wait = False,
    timeout: Timeout = SETTLE_PATIENCE,
    as_json: AsJson = False,
) -> None:
    """Delete contracts, with their gateways."""
    with connect() as client:
        applied = client.request("DELETE", "contracts", name=names, dry_run=dry_run)
        conclude(client, applied, timeout if wait else None, as_json)


@app.command()
def export() -> None:
    """Write the stored contracts as a contract file."""
    with connect() as client:
        print(client.get("export"), end="")


def conclude(client: Client, applied: dict[str, Any], timeout: float | None, as_json: bool) -> None:
    """Show an edit's changes, and wait for them if there is a timeout."""
    if as_json:
        print_json(applied)
    else:
        show_changes(applied)
    if applied["dry_run"]:
        return
    if timeout is not None:
        with progress("Putting it in force") as tell:
            await_settled(client, timeout, tell)
    elif applied["changes"] and not applied["running"]:
        note("Stored. It comes into force with `slicewright up`.")


def show_changes(applied: dict[str, Any]) -> None:
    changes = applied["changes"]
    for change in changes:
        details = [
            f"{name} {_value(name, old)} -> {_value(name, new)}"
            if old is not None
            else f"{name} {_value(name, new)}"
            for name, (old, new) in change["fields"].items()
            if change["action"] != "create" or name in TELLING_FIELDS
        ]
        line = f"{SIGNS[change['action']]} {change['kind']} {change['name']}"
        print(printable(f"{line}: {', '.join(details)}" if details else line))
    count = f"{len(changes)} change{'s' * (len(changes) != 1)}"
    print(
        f"{count}{' (dry run: none was made)' * applied['dry_run']}." if changes else "No changes.",
        flush=True,
    )


def _value(name: str, value: Any) -> str:
    if value is not None and name in ("uprate", "downrate", "capacity"):
        return f"{mbps(value * 1e6)} Mb/s"
    return "none" if value is None else str(value).lower() if isinstance(value, bool) else str(value)
