"""check, apply, export and delete."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from slicewright.cli.output import AsJson, mbps, note, print_json, print_table, printable, progress
from slicewright.client import Client, connect
from slicewright.lifecycle import SETTLE_PATIENCE, await_settled
from user_files import read_text

app = typer.Typer()

File = Annotated[
    str, typer.Argument(metavar="FILE", help="Contracts or a TOSCA recipe, or - for standard input.")
]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Show the changes, and make none.")]
Wait = Annotated[bool, typer.Option("--wait", help="Return once the changes are in force.")]
Timeout = Annotated[float, typer.Option(min=0, help="Seconds to wait at most.")]

SIGNS = {"create": "+", "update": "~", "delete": "-"}
TELLING_FIELDS = (
    "contract",
    "plane",
    "number",
    "site",
    "latency_ms",
    "breakout",
    "uprate",
    "downrate",
    "default_contract",
    "imsi_digits",
    "subscriber_service",
    "provider_service",
)


class Format(StrEnum):
    contracts = "contracts"
    json = "json"
    tosca = "tosca"


@app.command()
def check(file: File, as_json: AsJson = False) -> None:
    """Read a contract file or a TOSCA recipe, with nothing running."""
    from slicewright.operator_files import check_file

    contracts, recipe = check_file(read_text(file), file)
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
    if rows:
        print_table(["Service", "Plane", ">Up Mb/s", ">Down Mb/s", "Replicas"], rows)
        print()
    nodes = f" Nodes: {len(recipe.nodes)}." if recipe else ""
    print(f"{printable(file)} is sound.{nodes} Subscriber entries: {len(contracts.subscribers or ())}.")


@app.command()
def apply(
    file: File,
    dry_run: DryRun = False,
    wait: Wait = False,
    prune: Annotated[bool, typer.Option("--prune", help="Delete the contracts that FILE lacks.")] = False,
    timeout: Timeout = SETTLE_PATIENCE,
    as_json: AsJson = False,
) -> None:
    """Show and make the changes that a contract file or a TOSCA recipe calls for."""
    text = read_text(file)
    with connect() as client:
        applied = client.request("POST", "apply", text, name=file, dry_run=dry_run, prune=prune)
        conclude(client, applied, timeout if wait else None, as_json)


@app.command()
def delete(
    names: Annotated[list[str], typer.Argument(metavar="CONTRACT... | FILE")],
    dry_run: DryRun = False,
    wait: Wait = False,
    timeout: Timeout = SETTLE_PATIENCE,
    as_json: AsJson = False,
) -> None:
    """Delete contracts with their gateways, or what a contract file or a TOSCA recipe describes."""
    with connect() as client:
        if len(names) == 1 and _means_a_file(client, names[0]):
            applied = client.request("POST", "delete", read_text(names[0]), name=names[0], dry_run=dry_run)
        else:
            applied = client.request("DELETE", "contracts", name=names, dry_run=dry_run)
        conclude(client, applied, timeout if wait else None, as_json)


def _means_a_file(client: Client, word: str) -> bool:
    """A contract's name wins, so that a stray file of that name deletes nothing."""
    if any(each["name"] == word for each in client.get("contracts")["contracts"]):
        return False
    return word == "-" or "/" in word or word.endswith((".yaml", ".yml", ".json")) or Path(word).is_file()


@app.command()
def export(
    form: Annotated[Format, typer.Option("--format", case_sensitive=False)] = Format.contracts,
    subscribers: Annotated[bool, typer.Option(help="Include the subscriber entries.")] = True,
    as_json: Annotated[bool, typer.Option("--json", help="The same as --format json.")] = False,
) -> None:
    """Write the stored state as a file that `apply` takes back."""
    if as_json and form == Format.tosca:
        raise typer.BadParameter("a recipe is written as YAML", param_hint="--json")
    with connect() as client:
        exported = client.get("export", format="json" if as_json else form.value, subscribers=subscribers)
        if subscribers and not (stored := client.get("subscribers/count"))["in_export"]:
            many = f"{stored['entries']:,} subscriber entries"
            note(f"warning: {many} do not fit this file; save them with `slicewright subscribers export`")
    if isinstance(exported, str):
        print(exported, end="")
    else:
        print_json(exported)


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
