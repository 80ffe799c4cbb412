"""The map of an EPC plan, and each cloud's cores."""

from pathlib import Path

import numpy as np
from matplotlib import colormaps
from matplotlib.ticker import MaxNLocator

from core_planner.epc.dimensioning import CONTROL_ENTITIES, GATEWAY, Entity, EpcPlan
from core_planner.epc.sites import Scenario
from core_planner.plots.canvas import COLOURS, canvas, label


def draw_epc(scenario: Scenario, plan: EpcPlan, path: Path) -> None:
    count = len(plan.clouds)
    colours = np.array(COLOURS) if count <= len(COLOURS) else colormaps["tab20"](np.arange(count) % 20)
    with canvas(path, "AAABB", (12, 7)) as (region, bars):
        sizes = (0.7 + scenario.users / scenario.users.mean() / 2).clip(max=5) * min(
            40, 16_000 / len(scenario.users)
        )
        region.scatter(
            *scenario.enbs.T, sizes, colours[plan.owners], alpha=0.75, linewidths=0, rasterized=True
        )
        region.scatter(
            *scenario.clouds.T, 170, colours[:count], marker="s", edgecolors="black", linewidths=1.5
        )
        behind = {"facecolor": "white", "alpha": 0.8, "edgecolor": "none", "pad": 1}
        for name, place in zip(scenario.cloud_names, scenario.clouds, strict=True):
            region.annotate(label(name), place, (0, 11), textcoords="offset points", ha="center", bbox=behind)
        title = f"eNBs (dots, by users) and their clouds (squares): {plan.strategy}"
        region.set(title=title, xlabel="km east", ylabel="km north")
        region.set_aspect("equal", "datalim")
        before = np.zeros(count)
        for name, shade in zip((*CONTROL_ENTITIES, GATEWAY), ("0.2", "0.5", "0.78", "white"), strict=True):
            entities = [cloud.entities.get(name, Entity(0, 0)) for cloud in plan.clouds]
            cores = np.array([entity.instances * entity.cores for entity in entities])
            bars.barh(range(count), cores, 0.6, before, label=name, color=shade, edgecolor="0.2")
            before += cores
        bars.set_yticks(
            range(count), [f"{label(cloud.name)}\n{cloud.users:,} users" for cloud in plan.clouds]
        )
        bars.set(
            title=f"{plan.total_cores:,} cores in all", xlabel="Cores", ylim=(count - 0.5, -0.5 - count / 12)
        )
        bars.xaxis.set_major_locator(MaxNLocator(integer=True))
        bars.grid(False, axis="y")
        bars.legend(ncols=4, loc="upper left", columnspacing=0.8, handlelength=1)
