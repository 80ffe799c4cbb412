"""Replays a load profile under four ways of provisioning a chain.

A policy says, step by step, which load to provide for. The sizer turns that into cores, which are paid for
at once and serve after the boot delay.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.ndimage import minimum_filter1d

from core_planner.capacity import highest_load
from core_planner.chain import Chain
from core_planner.clock import DAY
from core_planner.forecast import forecast_peak
from core_planner.network import Network
from core_planner.profiles import STEP, Profile
from core_planner.sizing import Sizer
from core_planner.values import Floats, refusal

_RUNG = 1.01  # Loads are rounded up to a ladder, so that a day needs few sizings.
_LOWEST_RUNG = 1e-3  # Of the peak.
_ALARM = 0.95  # Of the capacity ordered: where the reactive path steps in.
_STEPS_A_SAMPLE = 6


@dataclass(frozen=True)
class Rules:
    period: float = 600
    boot_delay: float = 120
    headroom: float = 0.1
    """What the reactive path adds to the load that it sees."""
    risk: float = 0.05
    """The accepted chance that a period's peak passes its forecast."""


@dataclass(frozen=True)
class Outcome:
    policy: str
    core_hours: float
    saving: float
    """Of the core-hours of peak provisioning."""
    over_budget_s: float
    """With every job admitted."""
    refused: float
    """The share of jobs that admission control turns away to hold the budget."""
    changes: int
    alarms: int


@dataclass(frozen=True)
class Replay:
    outcome: Outcome
    cores: Floats
    capacity: Floats
    over_budget: np.typing.NDArray[np.bool_]


@dataclass(frozen=True)
class _Allocation:
    cores: int
    capacity: float
    saturation: float


def replay(
    chain: Chain,
    budget: float,
    profile: Profile,
    rules: Rules | None = None,
    max_cores: int | None = None,
    progress: Callable[[str], None] = lambda policy: None,
) -> list[Replay]:
    """`peak` never scales, `reactive` follows the load, `predictive` forecasts it, and `ideal` knows it."""
    rules, loads = rules or Rules(), profile.replayed
    if not (6 * STEP <= rules.period <= DAY and 0 <= rules.boot_delay <= DAY):
        raise refusal(
            "the period must be from 60 s to a day and the boot delay at most a day,"
            f" not {rules.period:g} s and {rules.boot_delay:g} s"
        )
    if not 0 < rules.risk < 1:
        raise refusal(f"the risk must be between 0 and 1, not {rules.risk:g}")
    allocate = _allocator(chain, budget, max_cores, float(loads.max()))
    period, boot = round(rules.period / STEP), math.ceil(rules.boot_delay / STEP)
    known, now = np.r_[profile.past, loads], len(profile.past)
    history = [(step * STEP, float(known[step])) for step in range(0, len(known), _STEPS_A_SAMPLE)]

    def recent_peak(step: int) -> float:
        return float(known[max(0, now + step - period) : now + step].max()) * (1 + rules.headroom)

    def predicted_peak(step: int) -> float:
        seen = history[: math.ceil((now + step) / _STEPS_A_SAMPLE)]
        forecast = forecast_peak(seen, (now + step) * STEP, (period + boot) * STEP)
        if forecast is None:
            return recent_peak(step)
        # A forecast lags a surge under way. And with no room left, the alarm would undo each decision.
        return max(forecast.bound(rules.risk), float(known[now + step - 1])) / _ALARM

    policies: dict[str, tuple[Callable[[int], float], bool]] = {
        "peak": (lambda step: float(loads.max()), False),
        "reactive": (recent_peak, True),
        "predictive": (predicted_peak, True),
        "ideal": (lambda step: float(loads[step : step + period + boot].max()), False),
    }
    replays: list[Replay] = []
    peak_hours = allocate(float(loads.max())).cores * len(loads) * STEP / 3600
    for name, (decide, reacts) in policies.items():
        progress(name)
        ordered, alarms = [allocate(decide(0))], 0
        for step in range(1, len(loads)):
            allocation = ordered[-1] if step % period else allocate(decide(step))
            if reacts and loads[step - 1] > _ALARM * allocation.capacity:
                larger = allocate(loads[step - 1] * (1 + rules.headroom))
                if larger.capacity > allocation.capacity:
                    allocation, alarms = larger, alarms + 1
            ordered.append(allocation)
        replays.append(_judged(name, ordered, alarms, loads, boot, peak_hours))
    return replays


def _allocator(
    chain: Chain, budget: float, max_cores: int | None, peak: float
) -> Callable[[float], _Allocation]:
    network = Network(chain.with_arrivals(peak))
    shape = Sizer(network, budget, max_cores).shape

    @cache
    def measured(totals: tuple[int, ...]) -> _Allocation:
        instances, cores = shape(np.array(totals))
        capacity = highest_load(network, instances, cores, budget)
        saturation = 1 / float(network.utilization(instances, cores).max())
        return _Allocation(
            int((instances * cores)[~network.infinite].sum()), capacity * peak, saturation * peak
        )

    @cache
    def at_rung(rung: int) -> _Allocation:
        return measured(tuple(Sizer(network, budget, max_cores, _RUNG**rung).jointly().tolist()))

    return lambda load: at_rung(math.ceil(math.log(max(load / peak, _LOWEST_RUNG), _RUNG)))


def _judged(
    name: str, ordered: list[_Allocation], alarms: int, loads: Floats, boot: int, peak_hours: float
) -> Replay:
    def serving(values: list[float]) -> Floats:
        """Only what has been on order for the whole boot delay."""
        return np.asarray(minimum_filter1d(values, boot + 1, mode="nearest", origin=boot // 2))

    cores = np.array([allocation.cores for allocation in ordered], float)
    capacity = serving([allocation.capacity for allocation in ordered])
    # Past saturation a backlog builds, and the response stays over budget until it is worked off.
    excess = (loads - serving([allocation.saturation for allocation in ordered])).cumsum()
    backlog = excess - np.minimum.accumulate(np.minimum(excess, 0))
    over = (loads > capacity * (1 + 1e-6)) | (backlog > 0)
    hours = float(cores.sum() * STEP / 3600)
    refused = float(np.maximum(loads - capacity, 0)[over].sum() / loads.sum())
    changes = int(np.count_nonzero(np.diff(cores)))
    outcome = Outcome(name, hours, 1 - hours / peak_hours, float(over.sum() * STEP), refused, changes, alarms)
    return Replay(outcome, cores, capacity, over)
