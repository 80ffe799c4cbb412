"""status and events."""

import time
from collections.abc import Iterator
from typing import Annotated, Any

import typer

from slicewright.cli.output import AsJson, mbps, print_json, print_table, printable, progress
from slicewright.client import connect
from slicewright.home import Home

app = typer.Typer()


@app.command()
def status(
    watch: Annotated[bool, typer.Option("--watch", "-w", help="Keep it up to date until Ctrl-C.")] = False,
    as_json: AsJson = False,
) -> None:
    """Show the services, their gateways and whatever is wrong."""
    if watch:
        from slicewright.cli.watch import watch_status

        watch_status(as_json)
        return
    with connect() as client:
        (print_json if as_json else show_status)(client.get("status"))


@app.command()
def doctor(as_json: AsJson = False) -> None:
    """Check each outside system, and say how to mend what fails."""
    from slicewright.doctor import examine

    findings = []
    with progress("Checking") as tell:
        for finding in examine(Home()):
            tell(finding.subject)
            findings.append(finding)
    if as_json:
        print_json({"checks": [vars(finding) for finding in findings]})
    else:
        for finding in findings:
            print(printable(f"{finding.verdict:8}{finding.subject:16}{finding.detail}"))
            if finding.remedy:
                print(printable(f"{'':24}To mend it: {finding.remedy}"))
    if any(finding.verdict == "failed" for finding in findings):
        raise typer.Exit(1)


@app.command()
def events(
    limit: Annotated[int, typer.Option("--limit", "-n", min=1, max=10_000, help="How many.")] = 100,
    after: Annotated[int, typer.Option(min=0, help="Those after this id, not the newest.")] = 0,
    subject: Annotated[str | None, typer.Option(help="Only those about this name.")] = None,
    as_json: AsJson = False,
) -> None:
    """Show what has happened, oldest first."""
    with connect() as client:
        answer = client.get("events", limit=limit, after=after, subject=subject)
    if as_json:
        print_json(answer)
        return
    rows = [
        (time.strftime("%F %T", time.localtime(each["time"])), each["kind"], each["actor"], each["message"])
        for each in answer["events"]
    ]
    print_table(["Time", "Event", "By", "What"], rows)


def show_status(status: dict[str, Any]) -> None:
    for line in remarks(status):
        print(printable(line))
    if status["services"]:
        print_table(COLUMNS, rows(status))
    else:
        print("No contracts yet. Add some with `slicewright apply FILE`.")
    for line in paths(status):
        print(printable(line))
    if endpoints := [f"{name} {where}" for name, where in status["endpoints"].items() if where]:
        print("\n" + "   ".join(endpoints), flush=True)


def remarks(status: dict[str, Any]) -> list[str]:
    lines = [
        f"{each['state']}: {each['kind']} {each['name']}: {each['reason']}" for each in status["pending"]
    ]
    lines += [
        f"{plane['name']} needs another replica, but {plane['shortage']}"
        for service in status["services"]
        for plane in service["planes"]
        if plane["shortage"]
    ]
    lines += [
        f"{plane['name']} is over its latency budget: {plane['latency_fault']}"
        for service in status["services"]
        for plane in service["planes"]
        if plane["latency_fault"]
    ]
    if not status["running"]:
        lines.append("Slicewright is not running. Start it with `slicewright up`.")
    if not status["cloud"].get("user_plane", True):
        lines.append("The testbed is on loopback, with signalling only: no packets flow.")
        lines += [f"  missing: {what}" for what in status["cloud"]["missing"]]
    return lines


def paths(status: dict[str, Any]) -> Iterator[str]:
    """What stands between each service's UEs and the data network, besides the gateway."""
    for service in status["services"]:
        if breakout := service["breakout"]:
            planes = (
                ", ".join(plane["name"] for plane in service["planes"] if plane["broken_out"]) or "no plane"
            )
            yield f"{service['name']}: breakout is {breakout['state']}, and in use for {planes}"
        if service["chain"]:
            functions = (f"{each['function']} ({each['state']})" for each in service["chain"])
            yield f"{service['name']}: chain {' > '.join(functions)}"


COLUMNS = ["Service", "SPGW-C", "Replica", "SPGW-U", ">Up/down Mb/s", "State", ">Load", ">UEs", "Site", ">ms"]


def rows(status: dict[str, Any]) -> list[list[object]]:
    shown: list[list[object]] = []
    for service in status["services"]:
        planes = {plane["name"]: plane for plane in service["planes"]}
        lead = [service["name"], service["spgwc"]]
        if not service["replicas"]:
            shown.append([*lead, None, None, None, service["state"], None, None, None, None])
        for replica in service["replicas"]:
            plane, load = planes[replica["plane"]], replica["utilization"]
            rates = f"{mbps(plane['uprate_bps'])}/{mbps(plane['downrate_bps'])}"
            figures = [None if load is None else f"{load:.0%}", replica["sessions"], replica["site"]]
            figures.append(None if replica["round_trip_ms"] is None else f"{replica['round_trip_ms']:.1f}")
            shown.append([*lead, replica["name"], replica["address"], rates, _state(replica), *figures])
            lead = ["", ""]
    return shown


def _state(replica: dict[str, Any]) -> str:
    marks = {
        "draining": replica["draining"],
        "disabled": not replica["selectable"],
        "spare": replica["spare"],
        "saturated": replica["saturated"],
    }
    special = [mark for mark, holds in marks.items() if holds]
    return special[0] if special and replica["state"] == "ready" else str(replica["state"])
