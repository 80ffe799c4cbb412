"""A replayed day: the load against each policy's capacity, its cores, and when it was over budget."""

from pathlib import Path

import numpy as np
from matplotlib.ticker import FuncFormatter, MaxNLocator

from core_planner.plots.canvas import THOUSANDS, canvas
from core_planner.profiles import STEP, Profile
from core_planner.provisioning import Replay

_COLOURS = {"peak": "grey", "reactive": "C1", "predictive": "C0", "ideal": "C2"}


def draw_day(profile: Profile, replays: list[Replay], path: Path) -> None:
    hours = (profile.start + np.arange(len(profile.replayed)) * STEP) / 3600
    with canvas(path, "A;A;A;B;B;B;C", (12, 8.5)) as (load, cores, late):
        load.fill_between(hours, profile.replayed, color="0.85", label="Load")
        for row, replay in enumerate(replays):
            outcome, colour = replay.outcome, _COLOURS[replay.outcome.policy]
            if outcome.policy in ("reactive", "predictive"):
                load.plot(hours, replay.capacity, color=colour, label=f"Capacity, {outcome.policy}")
            cores.plot(
                hours,
                replay.cores,
                color=colour,
                label=f"{outcome.policy}: {outcome.core_hours:,.0f} core-hours",
            )
            if not outcome.over_budget_s:
                late.text(hours.mean(), row, "never", color="grey", ha="center", va="center")
            late.vlines(hours[replay.over_budget], row - 0.4, row + 0.4, color=colour)
        late.grid(False, axis="y")
        load.set(title="Load, and what can be served within the budget", ylabel="Arrivals a second", ylim=0)
        load.yaxis.set_major_formatter(THOUSANDS)
        cores.set(title="Cores paid for", ylabel="Cores", ylim=0)
        cores.yaxis.set_major_locator(MaxNLocator(integer=True))
        late.set_yticks(range(len(replays)), [replay.outcome.policy for replay in replays])
        late.set(title="Over budget, without admission control", ylim=(len(replays) - 0.5, -0.5))
        for axes in (load, cores, late):
            axes.set_xlim(hours[0], hours[-1] + STEP / 3600)
            axes.xaxis.set_major_locator(MaxNLocator(8, steps=[1, 1.2, 2.4, 3, 6, 10]))
            axes.xaxis.set_major_formatter(FuncFormatter(_clock))
        load.legend(ncols=3, loc="lower right", frameon=True, framealpha=0.9)
        cores.legend(ncols=4, loc="lower right")


def _clock(hour: float, _: int) -> str:
    days, minutes = divmod(round(hour * 60), 1440)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f" +{days}" if days else "")
