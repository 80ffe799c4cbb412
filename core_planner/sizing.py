"""The fewest cores that keep a chain's mean response time within a budget."""

from dataclasses import dataclass

import numpy as np

from core_planner.capacity import require_attainable
from core_planner.chain import MAX_CORES, ROUNDING, Chain
from core_planner.network import Network
from core_planner.values import Floats, Integers, duration_text, refusal
from user_files.problems import shown

_SHORTLIST = 300  # Neighbours solved in full in each round of the local search.
_MAX_REACH = 64


@dataclass(frozen=True)
class SizedNode:
    """`cores` is per instance, as in a chain file."""

    name: str
    instances: int
    cores: int
    utilization: float
    response_s: float


@dataclass(frozen=True)
class Sizing:
    total_cores: int
    mean_response_s: float
    nodes: list[SizedNode]


class Sizer:
    """Searches over each node's total of cores. A total is split into the fewest equal instances that fit."""

    def __init__(
        self, network: Network, budget: float, max_cores: int | None = None, load: float = 1
    ) -> None:
        if max_cores is not None and max_cores < 1:
            raise refusal(f"an instance needs at least 1 core, not {max_cores}")
        require_attainable(network, budget)
        self._network, self._budget, self._load = network, budget, load
        self._max_cores = max_cores or MAX_CORES
        # Only some totals split into large instances, and the search must see as far as the next of them.
        self._reach = min(max(3, max_cores or 0), _MAX_REACH)
        stable = np.minimum(network.offered * load * (1 + ROUNDING), MAX_CORES)
        self._least = self._within_limit(stable.astype(np.int64) + 1)
        self._free = np.flatnonzero(network.offered)

    def shape(self, totals: Integers) -> tuple[Integers, Integers]:
        """Instances, and the cores of each."""
        if totals.max() <= self._max_cores:
            return np.ones_like(totals), totals
        distinct, places = np.unique(totals, return_inverse=True)
        sizes = np.arange(1, self._max_cores + 1)
        cores = np.array([sizes[total % sizes == 0][-1] for total in distinct])[places]
        return totals // cores, cores

    def jointly(self) -> Integers:
        totals = self.greedy()
        while (better := self._best_neighbour(totals)) is not None:
            totals = better
        return totals

    def greedy(self) -> Integers:
        """From bare stability, keep giving cores to the node where a core saves most time."""
        totals = self._least.copy()
        while True:
            # Far from the start, long strides save time; the local search takes back what they overshoot.
            steps = np.arange(1, self._reach + 1)[:, None] + (totals - self._least) // 16
            times = self._times(np.vstack([totals, totals + steps]))
            if self._network.response(times[0]) <= self._budget:
                return totals
            gains = (self._weights(times[0]) * (times[0] - times[1:]) / steps)[:, self._free]
            step, column = np.unravel_index(gains.argmax(), gains.shape)
            totals[self._free[column]] += steps[step, self._free[column]]
            self._within_limit(totals)

    def separately(self) -> Integers:
        """Each node meets its own share of the budget, in proportion to its service time."""
        network, low, high = self._network, 0.0, 1.0

        def allowed(fraction: float) -> Floats:
            return np.where(network.infinite, network.service, network.service / fraction)

        for _ in range(60):
            middle = (low + high) / 2
            low, high = (low, middle) if network.response(allowed(middle)) <= self._budget else (middle, high)
        totals = self._least.copy()
        while (slow := self._times(totals) > allowed(high)).any():
            totals = self._within_limit(totals + slow)
        return totals

    def report(self, totals: Integers) -> Sizing:
        """Infinite nodes have no cores, and are left out."""
        network, times = self._network, self._times(totals)
        instances, cores = self.shape(totals)
        utilization = network.utilization(instances, cores, self._load)
        nodes = [
            SizedNode(name, int(instances[i]), int(cores[i]), float(utilization[i]), float(times[i]))
            for i, name in enumerate(network.names)
            if not network.infinite[i]
        ]
        return Sizing(int(totals[~network.infinite].sum()), float(network.response(times)), nodes)

    def _times(self, totals: Integers) -> Floats:
        return self._network.qna(*self.shape(totals), self._load)

    def _response(self, totals: Integers) -> Floats:
        return self._network.response(self._times(totals))

    def _weights(self, times: Floats) -> Floats:
        """How much each node's time counts. That of a fork's faster branch does not."""
        nudge = times * 1e-6
        return (self._network.response(times + np.diag(nudge)) - self._network.response(times)) / nudge

    def _within_limit(self, totals: Integers) -> Integers:
        if totals.max() > MAX_CORES:
            name = shown(self._network.names[totals.argmax()])
            raise refusal(
                f"a budget of {duration_text(self._budget)} cannot be met:"
                f" {name} would need more than the limit of {MAX_CORES:,} cores"
            )
        return totals

    def _best_neighbour(self, totals: Integers) -> Integers | None:
        """A nearby allocation within the budget that has fewer cores, or as many and is faster."""
        candidates = self._shortlist(totals)
        responses = self._response(np.vstack([totals, candidates]))
        now, responses, sums = responses[0], responses[1:], candidates.sum(1)
        better = (responses <= self._budget) & ((sums < totals.sum()) | (responses < now * (1 - ROUNDING)))
        if not better.any():
            return None
        return np.asarray(candidates[better][np.lexsort((responses[better], sums[better]))[0]])

    def _shortlist(self, totals: Integers) -> Integers:
        """Moves of any number of nodes at once: a beam search that takes their effects to add up."""
        now = float(self._response(totals))
        moves, effects = np.zeros((1, len(totals)), np.int64), np.zeros(1)
        for node in self._free:
            steps = np.arange(max(-self._reach, self._least[node] - totals[node]), self._reach + 1)
            single = np.outer(steps, np.arange(len(totals)) == node)
            effects = np.add.outer(effects, self._response(totals + single) - now).ravel()
            change = np.add.outer(moves.sum(1), steps).ravel()
            wanted = (change >= -2 * self._reach) & (
                change <= (0 if node == self._free[-1] else 2 * self._reach)
            )
            # The best few for each net change in cores.
            order = np.flatnonzero(wanted)[np.lexsort((effects[wanted], change[wanted]))]
            rank = np.arange(len(order)) - np.searchsorted(change[order], change[order])
            kept = order[rank <= _SHORTLIST // (2 * self._reach)]
            moves, effects = moves[kept // len(steps)] + single[kept % len(steps)], effects[kept]
        return totals + moves


def size(chain: Chain, budget: float, max_cores: int | None = None) -> Sizing:
    """The chain's own `instances` and `cores` are ignored."""
    sizer = Sizer(Network(chain), budget, max_cores)
    return sizer.report(sizer.jointly())


def size_separately(chain: Chain, budget: float, max_cores: int | None = None) -> Sizing:
    sizer = Sizer(Network(chain), budget, max_cores)
    return sizer.report(sizer.separately())
