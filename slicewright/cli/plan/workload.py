"""plan workload."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from slicewright.cli.output import AsJson, print_json, print_table
from slicewright.cli.plan.shared import (
    Plot,
    Seed,
    amount_option,
    figure,
    misuse,
    output_option,
    seconds_option,
    tell,
)
from user_files import read_text

if TYPE_CHECKING:
    from core_planner.workload.generator import Trace

_PACKET_ROWS = {
    "packet_rate": "Packets/s",
    "variance_coefficient": "Variance coefficient",
    "hurst": "Hurst parameter",
}
_SOURCES = {"formulas": "Formulas", "generated": "Generated", "fitted_laws": "Fitted laws", "trace": "Trace"}


def workload(
    file: Annotated[
        str | None,
        typer.Argument(metavar="[TRACE]", help="A CSV trace to estimate from, in place of the models."),
    ] = None,
    users: Annotated[int, typer.Option(min=0, max=10**10, help="How many people.")] = 10_000,
    machines: Annotated[int, typer.Option(min=0, max=10**10, help="How many sensors.")] = 0,
    model: Annotated[str, typer.Option(help="The people's apps: broadband or smartphone.")] = "broadband",
    timer: Annotated[float, seconds_option("The inactivity timer.")] = 10,
    session_interval: Annotated[float, seconds_option("From the start of one session to the next.")] = 1200,
    speed: Annotated[float, amount_option("The users' mean speed.", "M/S")] = 2.1,
    cell: Annotated[tuple[float, float], typer.Option(metavar="W H", help="A cell's sides in metres.")] = (
        138,
        129,
    ),
    tracking_area: Annotated[
        int, typer.Option(min=1, max=10_000, help="Cells along a tracking area's side.")
    ] = 10,
    density: Annotated[float, amount_option("Users a km², for the fitted laws.")] = 1000,
    generate: Annotated[bool, typer.Option("--generate", help="Generate a trace, and measure it.")] = False,
    duration: Annotated[float, seconds_option("The generated trace's length.")] = 3600,
    interval: Annotated[
        float | None, seconds_option("Count packets over this long; 1 s if generated.")
    ] = None,
    seed: Seed = 1,
    trace: Annotated[Path | None, output_option("Write the generated counts by interval as CSV.")] = None,
    events: Annotated[Path | None, output_option("Write every generated procedure as CSV.")] = None,
    plot: Plot = None,
    as_json: AsJson = False,
) -> None:
    """Signalling and packet rates of users and machines, or of a trace."""
    generate = generate or bool(trace or events)
    if file is not None:
        if generate:
            raise misuse("TRACE is read, not generated; leave out --generate, --trace and --events")
        return _estimate(file, interval, plot, as_json)
    if not all(1 <= side <= 1e6 for side in cell):
        raise misuse(f"a cell's sides must be from 1 to 1,000,000 metres, not {cell[0]:g} and {cell[1]:g}")
    from core_planner.workload import generator, laws, self_similarity, signalling, traffic

    def described(procedures: dict[str, float], **packets: float) -> dict[str, Any]:
        return {"procedures": procedures, "messages": signalling.message_rates(procedures), **packets}

    apps = traffic.traffic_model(model, session_interval)
    population = signalling.Population(apps, users, machines, timer, 2 * speed, cell, tracking_area)
    result = {
        "formulas": described(signalling.procedure_rates(population), packet_rate=population.packet_rate)
    }
    made, found, notes = None, None, []
    if generate:
        made = generator.generate(population, duration, 1 if interval is None else interval, seed)
        result["generated"] = described(
            made.procedure_rates, packet_rate=float(made.packets.mean() / made.interval)
        )
        if made.packets.any() and len(made.packets) >= self_similarity.MIN_INTERVALS:
            found = self_similarity.estimate(made.packets, made.interval)
            result["generated"] |= asdict(found.fbm)
            notes += found.notes
        _write(made, trace, events)
    if users:
        result["fitted_laws"] = described(
            laws.fitted_procedures(users, density), **asdict(laws.fitted_packets(users))
        )
        notes += laws.users_notes(users) + laws.density_notes(density)
    if plot:
        from core_planner.plots.workload import draw_workload

        draw_workload(population, made, found, plot)
    _show(result, notes, as_json)
    if users and not as_json:
        print("\nThe fitted laws describe another population: they follow only --users and --density.")
    return None


def _estimate(file: str, interval: float | None, plot: Path | None, as_json: bool) -> None:
    from core_planner.workload.self_similarity import estimate, read_trace

    packets, interval = read_trace(read_text(file), file, interval)
    found = estimate(packets, interval)
    if plot:
        from core_planner.plots.workload import draw_trace

        draw_trace(packets, interval, found, plot)
    _show(
        {"trace": asdict(found.fbm) | {"interval_s": interval, "intervals": len(packets)}},
        found.notes,
        as_json,
    )


def _show(result: dict[str, dict[str, Any]], notes: list[str], as_json: bool) -> None:
    from core_planner.workload.signalling import MESSAGES, PROCEDURES

    tell(notes)
    if as_json:
        print_json(result | {"notes": notes})
        return
    titles = {name: f"{title}s/s" for name, title in PROCEDURES.items()}
    titles |= {entity: f"{entity} messages/s" for entity in MESSAGES} | _PACKET_ROWS
    columns = [
        source | source.get("procedures", {}) | source.get("messages", {}) for source in result.values()
    ]
    rows = [
        [title, *(figure(column[key]) if key in column else None for column in columns)]
        for key, title in titles.items()
        if any(key in column for column in columns)
    ]
    print_table(["", *(f">{_SOURCES[source]}" for source in result)], rows)


def _write(made: "Trace", counts: Path | None, events: Path | None) -> None:
    from user_files.tables import write_table

    if counts:
        times = [f"{index * made.interval:.12g}" for index in range(len(made.packets))]
        columns = [made.packets.astype(int).tolist(), *(made.counts(name).tolist() for name in made.events)]
        counts.write_text(write_table(["time_s", "packets", *made.events], zip(times, *columns, strict=True)))
    if events:
        rows = sorted(
            (round(time, 6), device, name)
            for name, (times_of, devices) in made.events.items()
            for time, device in zip(times_of.tolist(), devices.tolist(), strict=True)
        )
        events.write_text(write_table(["time_s", "device", "procedure"], rows))
