"""Pictures of a workload: signalling against the inactivity timer, and a packet trace with its fit."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from core_planner.plots.canvas import THOUSANDS, canvas
from core_planner.values import Floats
from core_planner.workload.generator import Trace
from core_planner.workload.self_similarity import Estimate
from core_planner.workload.signalling import PROCEDURES, Population, procedure_rates


def draw_workload(population: Population, trace: Trace | None, found: Estimate | None, path: Path) -> None:
    with canvas(path, *(("AC;BB", (12, 7.5)) if found else ("A", (8, 4.8)))) as (signalling, *others):
        timers = np.linspace(0, max(60, 1.5 * population.inactivity_timer), 61).tolist()
        rates = [procedure_rates(replace(population, inactivity_timer=timer)) for timer in timers]
        shown = {name: PROCEDURES[name] for name in ("SR", "HO", "TAU")} | {
            "SR": "Service request, and S1 release"
        }
        for name, title in shown.items():
            signalling.plot(timers, [rate[name] for rate in rates], label=title)
        if trace:
            generated = [trace.procedure_rates[name] for name in shown]
            signalling.plot([population.inactivity_timer] * 3, generated, "ko", label="Generated")
        signalling.axvline(population.inactivity_timer, color="grey", linestyle=":")
        signalling.set(title="Signalling", xlabel="Inactivity timer, s", ylabel="Procedures a second", ylim=0)
        signalling.legend()
        if trace and found:
            _draw_packets(others[0], others[1], trace.packets, trace.interval, found)


def draw_trace(packets: Floats, interval: float, found: Estimate, path: Path) -> None:
    with canvas(path, "AAB") as (series, fit):
        _draw_packets(series, fit, packets, interval, found)


def _draw_packets(series: Any, fit: Any, packets: Floats, interval: float, found: Estimate) -> None:
    finest = max(1, len(packets) // 4000)
    for width, thickness in ((finest, 0.4), (32 * finest, 1.8)):
        means = packets[: len(packets) // width * width].reshape(-1, width).mean(1) / interval
        times = (np.arange(len(means)) + 0.5) * width * interval
        series.plot(times, means, linewidth=thickness, label=f"Over {width * interval:.3g} s")
    series.set(title="Packets", xlabel="Time, s", ylabel="Packets a second", ylim=0)
    series.yaxis.set_major_formatter(THOUSANDS)
    series.legend(ncols=2, loc="lower right")
    fit.loglog(found.scales, found.variances, "o", label="Trace")
    fit.loglog(found.scales, found.fitted, label=f"Fit, H = {found.fbm.hurst:.2f}")
    fit.loglog(
        found.scales,
        found.variances[0] * found.scales / interval,
        ":",
        color="grey",
        label="No memory, H = 0.5",
    )
    fit.set(title="Variance by time scale", xlabel="Time scale, s", ylabel="Variance of the packet count")
    fit.legend()
