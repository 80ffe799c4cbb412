"""plan chain."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Any

import typer

from slicewright.cli.output import AsJson, print_json, print_table, printable, progress
from slicewright.cli.plan.shared import (
    Arrivals,
    ChainFile,
    Plot,
    Seed,
    figure,
    load_chain,
    misuse,
    ms,
    seconds_option,
)

if TYPE_CHECKING:
    from core_planner.capacity import Capacity, Scale
    from core_planner.network import Analysis
    from core_planner.simulation import Simulation


def chain(
    file: ChainFile,
    arrivals: Arrivals = None,
    simulate: Annotated[bool, typer.Option("--simulate", help="Run an event simulation too.")] = False,
    jobs: Annotated[int, typer.Option(help="How many jobs to simulate.")] = 200_000,
    seed: Seed = 1,
    population: Annotated[
        int, typer.Option(min=1, max=100_000, help="Users in MVA's closed network.")
    ] = 5000,
    budget: Annotated[
        float | None, seconds_option("Find the most load that this delay budget allows.")
    ] = None,
    scale: Annotated[
        str | None,
        typer.Option(metavar="NODE", help="Show capacity, cost and scalability as NODE gains cores."),
    ] = None,
    up_to: Annotated[int, typer.Option(min=1, max=1000, help="The most cores that --scale tries.")] = 12,
    plot: Plot = None,
    as_json: AsJson = False,
) -> None:
    """Mean response times in a network of queues."""
    from core_planner import capacity, network, simulation

    queues = load_chain(file, arrivals)
    if scale is not None:
        if budget is None or simulate:
            raise misuse("--scale needs --budget, and does not go with --simulate")
        scales = capacity.scalability(queues, scale, budget, up_to)
        if plot:
            from core_planner.plots.chains import draw_scalability

            draw_scalability(scales, scale, plot)
        return print_json({"scales": list(map(asdict, scales))}) if as_json else _print_scales(scales, scale)

    methods = {
        "QNA": network.qna(queues),
        "Jackson": network.jackson(queues),
        "MVA": network.mva(queues, population),
    }
    limit = None if budget is None else capacity.capacity(queues, budget)
    simulated = None
    if simulate:
        with progress("Simulating") as show:
            simulated = simulation.simulate(queues, jobs, seed, lambda done: show(f"{done:.0%}"))
    if plot:
        from core_planner.plots.chains import draw_chain

        draw_chain(queues, methods, simulated, budget, plot)
    if not as_json:
        return _print_analysis(methods, simulated, limit)
    result: dict[str, Any] = asdict(methods["QNA"])
    for name in ("Jackson", "MVA"):
        nodes = [{"name": node.name, "response_s": node.response_s} for node in methods[name].nodes]
        result[name.lower()] = {"mean_response_s": methods[name].mean_response_s, "nodes": nodes}
    extras = {"simulation": simulated, "capacity": limit}
    return print_json(result | {key: asdict(extra) for key, extra in extras.items() if extra})


def _print_analysis(
    methods: "dict[str, Analysis]", simulated: "Simulation | None", limit: "Capacity | None"
) -> None:
    columns = ["Node", ">Cores", ">Arrivals/s", ">Visits", ">Busy", *(f">{name} ms" for name in methods)]
    rows = [
        [
            node.name,
            node.cores and f"{node.instances} x {node.cores}",
            figure(node.arrival_rate),
            f"{node.visits:.3g}",
            node.cores and f"{node.utilization:.1%}",
            *(ms(method.nodes[index].response_s) for method in methods.values()),
        ]
        for index, node in enumerate(methods["QNA"].nodes)
    ]
    print_table(columns, rows)
    print()
    totals = [[name, ms(method.mean_response_s)] for name, method in methods.items()]
    if simulated:
        for row, method in zip(totals, methods.values(), strict=True):
            row.append(
                f"{method.mean_response_s / simulated.mean_response_s - 1:+.1%}"
                if simulated.mean_response_s
                else None
            )
        totals.append(["Simulation", ms(simulated.mean_response_s, simulated.half_width_s), ""])
    print_table(["Whole chain", ">Mean response ms", *([">Against simulation"] if simulated else [])], totals)
    if simulated:
        print(f"\n{simulated.jobs:,} jobs simulated; ± is the 95% confidence interval.")
        if simulated.p95_s is not None:
            print(f"95% took at most {ms(simulated.p95_s)} ms, and 99% at most {ms(simulated.p99_s)} ms.")
    if limit:
        users = "" if limit.users is None else f" ({limit.users:,} users)"
        print(f"\nThe budget holds up to {figure(limit.arrival_rate)} arrivals a second{users}.", end=" ")
        print(f"The busiest node is {printable(limit.bottleneck)}.")


def _print_scales(scales: "list[Scale]", name: str) -> None:
    from core_planner.capacity import SCALES_ABOVE

    rows = [
        (
            scale.cores,
            figure(scale.capacity.arrival_rate),
            scale.capacity.users and f"{scale.capacity.users:,}",
            scale.capacity.bottleneck,
            f"{scale.capacity.cost_per_hour:,.2f}",
            f"{scale.scalability:.3f}",
        )
        for scale in scales
    ]
    print_table([">Cores", ">Capacity/s", ">Users", "Busiest", ">Cost/h", ">Scalability"], rows)
    print(f"\nScalability compares productivity with one core of {printable(name)}.", end=" ")
    print(f"Below {SCALES_ABOVE} is poor.")
