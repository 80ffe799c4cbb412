"""Pictures of a chain: its response times, its scalability and its sizing."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator

from core_planner.capacity import SCALES_ABOVE, Scale
from core_planner.chain import Chain
from core_planner.network import Analysis, jackson, qna
from core_planner.plots.canvas import THOUSANDS, canvas, label
from core_planner.simulation import Simulation
from core_planner.sizing import Sizing, size, size_separately


def draw_chain(
    chain: Chain, methods: dict[str, Analysis], simulated: Simulation | None, budget: float | None, path: Path
) -> None:
    nodes = methods["QNA"].nodes
    with canvas(path, "AB", _fitting(len(nodes))) as (curve, bars):
        busiest = max(node.utilization for node in nodes)
        rates = chain.arrivals * np.linspace(0.02, max(0.95, busiest), 50) / (busiest or 0.5)
        for name, solve in (("QNA", qna), ("Jackson", jackson)):
            curve.plot(
                rates, [solve(chain.with_arrivals(r)).mean_response_s * 1e3 for r in rates], label=name
            )
        curve.plot(chain.arrivals, methods["MVA"].mean_response_s * 1e3, "s", label="MVA")
        if simulated:
            mean, error = simulated.mean_response_s * 1e3, simulated.half_width_s * 1e3
            curve.errorbar(chain.arrivals, mean, error, fmt="o", color="C3", capsize=4, label="Simulation")
        curve.axvline(chain.arrivals, color="grey", linestyle=":", label="Given load")
        if budget:
            curve.axhline(budget * 1e3, color="C4", linestyle="--", label="Budget")
        curve.set(title="The whole chain", xlabel="Arrivals a second", ylabel="Mean response, ms", ylim=0)
        curve.xaxis.set_major_formatter(THOUSANDS)
        curve.legend()
        series = {name: [node.response_s * 1e3 for node in method.nodes] for name, method in methods.items()}
        if simulated:
            series["Simulation"] = [(node.response_s or 0) * 1e3 for node in simulated.nodes]
        _bars(bars, [f"{n.name} ({n.utilization:.0%} busy)" if n.cores else n.name for n in nodes], series)
        bars.set(title="One visit to each node, at the given load", xlabel="Mean response, ms")


def draw_scalability(scales: list[Scale], name: str, path: Path) -> None:
    panels = {
        "Capacity, arrivals a second": [scale.capacity.arrival_rate for scale in scales],
        "Cost an hour, at capacity": [scale.capacity.cost_per_hour for scale in scales],
        "Scalability": [scale.scalability for scale in scales],
    }
    with canvas(path, "ABC", (12, 4)) as axes:
        for panel, (title, values) in zip(axes, panels.items(), strict=True):
            panel.plot([scale.cores for scale in scales], values, "o-")
            panel.set(title=title, xlabel=f"Cores of {label(name)}", ylim=(0, 1.1 * max(values)))
            panel.xaxis.set_major_locator(MaxNLocator(integer=True))
            panel.yaxis.set_major_formatter(THOUSANDS)
        axes[-1].axhline(SCALES_ABOVE, color="C4", linestyle="--", label="Does not scale below this")
        axes[-1].legend()


def draw_sizing(
    chain: Chain, budget: float, max_cores: int | None, joint: Sizing, alone: Sizing, path: Path
) -> None:
    with canvas(path, "AB", _fitting(len(joint.nodes))) as (bars, curve):
        plans = {f"Jointly: {joint.total_cores:,}": joint, f"Each alone: {alone.total_cores:,}": alone}
        series = {name: [float(n.instances * n.cores) for n in plan.nodes] for name, plan in plans.items()}
        _bars(bars, [node.name for node in joint.nodes], series)
        bars.set(title=f"Cores for a mean response within {budget * 1e3:g} ms", xlabel="Cores")
        bars.xaxis.set_major_locator(MaxNLocator(integer=True))
        rates = chain.arrivals * np.linspace(0.05, 1, 20)
        for name, solve in (("Jointly", size), ("Each alone", size_separately)):
            totals = [solve(chain.with_arrivals(rate), budget, max_cores).total_cores for rate in rates]
            curve.plot(rates, totals, ".-", label=name)
        curve.set(title="At lower loads", xlabel="Arrivals a second", ylabel="Cores in all", ylim=0)
        curve.xaxis.set_major_formatter(THOUSANDS)
        curve.yaxis.set_major_locator(MaxNLocator(integer=True))
        curve.legend()


def _fitting(nodes: int) -> tuple[float, float]:
    return 12, max(4.8, 0.32 * nodes + 1)


def _bars(axes: Any, names: list[str], series: dict[str, list[float]]) -> None:
    thickness = 0.8 / len(series)
    for index, (name, values) in enumerate(series.items()):
        axes.barh(np.arange(len(names)) - 0.4 + (index + 0.5) * thickness, values, thickness, label=name)
    axes.set_yticks(range(len(names)), map(label, names))
    axes.invert_yaxis()
    axes.grid(False, axis="y")
    axes.legend()
