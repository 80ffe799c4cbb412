"""Stores a predictive plane's load, and says how many replicas the coming load calls for."""

import bisect
from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean

from core_planner.forecast import forecast_peak, instances_for
from model_store.history import History
from slice_control.provisioning.state import PlaneState, Rules

SAMPLES_IN_A_PERIOD = 1440  # One a minute, for a day.
PERIODS_KEPT = 8
PRUNINGS_IN_A_PERIOD = 24


class Predictor:
    def __init__(self, history: History, rules: Rules) -> None:
        self._history, self._rules = history, rules
        self._interval = rules.forecast_period / SAMPLES_IN_A_PERIOD
        self._gathered: dict[int, list[float]] = defaultdict(list)
        self._series: dict[int, list[tuple[float, float]]] = {}
        self._replicas: dict[int, int] = {}
        self._sampled_at = self._pruned_at = float("-inf")

    def replicas_for(self, plane: PlaneState) -> int:
        """0 while there is no forecast, which leaves the plane to the reactive rule."""
        return self._replicas.get(plane.id, 0) if plane.predictive else 0

    def observe(self, planes: Sequence[PlaneState], now: float) -> None:
        predictive = [plane for plane in planes if plane.predictive]
        for plane in predictive:
            loads = [replica.load for replica in plane.replicas if replica.placed]
            if loads and None not in loads:  # An unknown load leaves a gap, not a dip.
                self._gathered[plane.id].append(sum(filter(None, loads)) * plane.capacity_bps)
        if now - self._sampled_at >= self._interval:
            self._sampled_at = now
            self._sample(predictive, now)

    def _sample(self, planes: list[PlaneState], now: float) -> None:
        means = {plane_id: fmean(loads) for plane_id, loads in self._gathered.items()}
        self._gathered.clear()
        oldest = now - PERIODS_KEPT * self._rules.forecast_period
        self._series = {
            plane.id: self._series.get(plane.id) or self._history.read(plane.id) for plane in planes
        }
        self._replicas = {}
        for plane in planes:
            series = self._series[plane.id]
            if plane.id in means:
                series.append((now, means[plane.id]))
            del series[: bisect.bisect_left(series, (oldest,))]
            if forecast := forecast_peak(
                series, now, self._rules.forecast_horizon, self._rules.forecast_period
            ):
                self._replicas[plane.id] = instances_for(forecast, plane.capacity_bps, self._rules.threshold)
        self._history.record(now, means)
        if now - self._pruned_at >= self._rules.forecast_period / PRUNINGS_IN_A_PERIOD:
            self._pruned_at = now
            self._history.prune(oldest)
