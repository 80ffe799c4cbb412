"""plan day."""

from dataclasses import asdict
from typing import Annotated

import typer

from slicewright.cli.output import AsJson, print_json, print_table, progress
from slicewright.cli.plan.shared import (
    Budget,
    ChainFile,
    MaxCores,
    Plot,
    Seed,
    amount_option,
    figure,
    load_chain,
    misuse,
    parse_amount,
    parse_seconds,
    seconds_option,
    tell,
)
from user_files import read_text


def day(
    file: ChainFile,
    budget: Budget,
    profile: Annotated[
        str | None, typer.Option(metavar="FILE", help="CSV: time, load. By default, a made-up weekday.")
    ] = None,
    peak: Annotated[
        float | None, amount_option("Scale the profile to this many arrivals a second.", "RATE")
    ] = None,
    surge: Annotated[
        tuple[str, str, str] | None,
        typer.Option(metavar="AT LENGTH FACTOR", help="An unforeseen surge: 15:00 20min 1.5."),
    ] = None,
    period: Annotated[float, seconds_option("The time between decisions.")] = 600,
    boot_delay: Annotated[float, seconds_option("How long new cores take to serve.")] = 120,
    headroom: Annotated[float, amount_option("What the reactive path adds to the load.", "SHARE")] = 0.1,
    risk: Annotated[float, amount_option("The accepted chance of passing a forecast.", "SHARE")] = 0.05,
    noise: Annotated[float, amount_option("How much made-up days differ.", "SHARE")] = 0.03,
    max_cores: MaxCores = None,
    seed: Seed = 1,
    plot: Plot = None,
    as_json: AsJson = False,
) -> None:
    """Replay a day's load under peak, reactive, predictive and ideal provisioning."""
    from core_planner.profiles import STEP, read_profile, typical_day
    from core_planner.provisioning import Rules, replay

    if noise > 1 or headroom > 1:
        raise misuse(
            f"--noise and --headroom are shares up to 1, such as 0.1 or 10%, not {max(noise, headroom):g}"
        )
    chain = load_chain(file, peak)
    if profile is None:
        loads = typical_day(chain.arrivals, noise, seed)
    else:
        loads = read_profile(read_text(profile), profile, noise, seed)
        loads = loads.scaled_to(peak) if peak else loads
        if loads.past_is_made_up:
            tell(["with under two days of profile, the predictor learns from varied copies of its first day"])
    if surge:
        loads = loads.with_surge(*_surge(*surge))
    with progress("Replaying") as show:
        replays = replay(chain, budget, loads, Rules(period, boot_delay, headroom, risk), max_cores, show)
    if plot:
        from core_planner.plots.day import draw_day

        draw_day(loads, replays, plot)
    outcomes = [each.outcome for each in replays]
    hours, highest = len(loads.replayed) * STEP / 3600, float(loads.replayed.max())
    if as_json:
        print_json({"hours": hours, "peak_arrival_rate": highest, "policies": list(map(asdict, outcomes))})
        return
    rows = [
        (
            o.policy,
            f"{o.core_hours:,.1f}",
            f"{o.saving:.1%}",
            f"{o.over_budget_s / 60:,.1f} min",
            f"{o.refused:.4%}",
            o.changes,
            o.alarms,
        )
        for o in outcomes
    ]
    print_table(
        ["Policy", ">Core-hours", ">Saving", ">Over budget", ">Or refused", ">Changes", ">Alarms"], rows
    )
    print(f"\n{hours:.4g} hours, peaking at {figure(highest)} arrivals a second. Admission control holds the")
    print("budget by refusing the excess. An alarm is the reactive path stepping in.")


def _surge(at: str, length: str, factor: str) -> tuple[float, float, float]:
    from core_planner.clock import moment

    try:
        return moment(at), parse_seconds(length), parse_amount(factor)
    except (ValueError, typer.BadParameter) as error:
        raise misuse(f"--surge: {error}") from None
