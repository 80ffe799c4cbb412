"""Mean, variance coefficient and Hurst parameter of a packet trace, from its variance at many time scales."""

from dataclasses import dataclass

import numpy as np

from core_planner.clock import times_in
from core_planner.columns import count, read_columns
from core_planner.values import Floats, refusal
from core_planner.workload.laws import Fbm
from user_files.problems import InputError

MIN_INTERVALS = 256
MAX_INTERVALS = 10_000_000
_FEWEST_BLOCKS = 16
_HURSTS = np.arange(0.01, 0.9951, 0.001)


@dataclass(frozen=True)
class Estimate:
    fbm: Fbm
    scales: Floats
    variances: Floats
    fitted: Floats

    @property
    def notes(self) -> list[str]:
        if self.fbm.hurst < 0.99:
            return []
        return ["the Hurst parameter is at its limit: the trace has a trend, or its intervals are too short"]


def estimate(packets: Floats, interval: float) -> Estimate:
    """Fits log variance against log scale, allowing for what a sample variance misses under long memory."""
    if len(packets) < MIN_INTERVALS:
        raise refusal(
            f"an estimate needs at least {MIN_INTERVALS} intervals, and the trace has {len(packets)}"
        )
    widths = 2 ** np.arange(int(np.log2(len(packets) / _FEWEST_BLOCKS)) + 1)
    blocks, scales = len(packets) // widths, widths.astype(float) * interval
    variances = np.array(
        [packets[: n * w].reshape(n, w).sum(1).var() for n, w in zip(blocks, widths, strict=True)]
    )
    if not variances.min() > 0:
        raise refusal(
            f"the trace does not vary over {scales[variances.argmin()]:g} s, so it has no Hurst parameter"
        )
    hurst = _HURSTS[:, None]
    shapes = 2 * hurst * np.log(scales) + np.log1p(-(blocks ** (2 * hurst - 2)))
    # A variance from more blocks is surer.
    weights = np.sqrt(blocks) / np.sqrt(blocks).sum()
    levels = (np.log(variances) - shapes) @ weights
    best = (((np.log(variances) - shapes - levels[:, None]) ** 2) @ weights).argmin()
    rate = float(packets.mean() / interval)
    fbm = Fbm(rate, float(np.exp(levels[best]) / rate), round(float(_HURSTS[best]), 3))
    return Estimate(fbm, scales, variances, np.exp(levels[best] + shapes[best]))


def read_trace(text: str, name: str, interval: float | None = None) -> tuple[Floats, float]:
    """Packets by interval, and the interval. A row with no count is one packet."""
    columns = read_columns(text, name, [["time_s"], ["time"], ["timestamp"]], ["packets"])
    times = times_in(columns)
    counted = any(columns.cells["packets"])
    packets = columns.numbers("packets", 0, 1e15, count) if counted else np.ones(len(times))
    offsets = times - times.min()
    if not offsets.any():
        raise refusal("the trace needs more than one moment", name)
    if not counted:
        interval = interval or float(offsets.max() / min(4096, max(MIN_INTERVALS, len(times) // 10)))
        return _binned(offsets / interval, packets, offsets.max() / interval, name), interval
    gaps = np.diff(np.unique(offsets))
    step = float(offsets.max() / np.round(gaps / np.median(gaps)).sum())
    places = np.round(offsets / step)
    if (uneven := np.abs(offsets / step - places) > 0.25).any():
        raise InputError([columns.fault(int(uneven.argmax()), f"the rows are not evenly {step:g} s apart")])
    merged = max(1, round((interval or step) / step))
    return _binned(places // merged, packets, (places.max() + 1) // merged, name), step * merged


def _binned(places: Floats, packets: Floats, bins: float, name: str) -> Floats:
    """The last interval is dropped unless it is whole."""
    if bins > MAX_INTERVALS:
        raise refusal(f"the trace has {bins:,.0f} intervals, above the limit of {MAX_INTERVALS:,}", name)
    return np.asarray(np.bincount(places.astype(np.int64), packets)[: int(bins + 1e-6)], float)
