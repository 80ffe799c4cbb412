"""An event simulation of a chain, with gamma service and interarrival times.

Queues are first come, first served, so a job's departure is known as it arrives: it takes the core that is
free first. That leaves one event a visit, and no queue to keep. Random numbers are drawn in blocks.
"""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from heapq import heappop, heappush, heapreplace
from typing import Any

import numpy as np
from scipy.special import stdtrit

from core_planner.chain import Chain, Node
from core_planner.network import Network
from core_planner.values import Floats, refusal

MIN_JOBS, MAX_JOBS = 1000, 10_000_000
MAX_VISITS = 200_000_000
_BATCHES = 20
_WARM_UP_BATCHES = 2
_BLOCK = 2048
_LEAVES = -1
_NEW = -1


@dataclass(frozen=True)
class SimulatedNode:
    name: str
    response_s: float | None
    half_width_s: float | None


@dataclass(frozen=True)
class Simulation:
    """A half width is that of the 95% confidence interval, by batch means."""

    jobs: int
    mean_response_s: float
    half_width_s: float
    p95_s: float | None
    p99_s: float | None
    nodes: list[SimulatedNode]


@dataclass(slots=True)
class _Join:
    """A job that waits for the copies it sent out."""

    pending: int
    target: int
    since: float
    outer: "_Join | None"
    latest: float = 0.0


def simulate(
    chain: Chain, jobs: int = 200_000, seed: int = 1, progress: Callable[[float], None] | None = None
) -> Simulation:
    """Measures `jobs` arrivals, after a tenth as many to fill the queues."""
    network = Network(chain)
    network.require_stable()
    if not MIN_JOBS <= jobs <= MAX_JOBS:
        raise refusal(f"the jobs must number from {MIN_JOBS:,} to {MAX_JOBS:,}, not {jobs:,}")
    if (visits := jobs * network.visits.sum()) > MAX_VISITS:
        raise refusal(f"{jobs:,} jobs make {visits:,.0f} visits, above the limit of {MAX_VISITS:,}")
    batch_size = jobs // _BATCHES
    # One more batch arrives at the end, so that the last measured jobs do not find the chain empty.
    batches = _WARM_UP_BATCHES + _BATCHES + 1
    run = _run(chain, batches, batch_size, np.random.default_rng(seed), progress)
    totals, times, counts = (array[_WARM_UP_BATCHES:-1] for array in run)
    visited = np.maximum(counts.sum(0), 1)
    means = times.sum(0) / visited
    # A ratio's batch values, to first order. They stay sound when a batch has no visit to a node.
    by_batch = means + (times - means * counts) * _BATCHES / visited
    nodes = [
        SimulatedNode(name, float(means[i]), _half_width(by_batch[:, i]))
        if counts[:, i].any()
        else SimulatedNode(name, None, None)
        for i, name in enumerate(network.names)
    ]
    if network.weights is not None:  # No single job takes a weighted sum, so it has no percentiles.
        weighted = by_batch @ network.weights
        return Simulation(totals.size, float(weighted.mean()), _half_width(weighted), None, None, nodes)
    p95, p99 = np.quantile(totals, [0.95, 0.99]).tolist()
    return Simulation(totals.size, float(totals.mean()), _half_width(totals.mean(1)), p95, p99, nodes)


def _half_width(batch_means: Floats) -> float:
    return float(stdtrit(_BATCHES - 1, 0.975) * batch_means.std(ddof=1) / np.sqrt(_BATCHES))


def _endless(draw_block: Callable[[], list[Any]]) -> Callable[[], Any]:
    blocks: Iterator[list[Any]] = iter(draw_block, None)
    return itertools.chain.from_iterable(blocks).__next__


def _gamma(rng: np.random.Generator, mean: float, scv: float) -> Callable[[], float]:
    if scv < 1e-12:
        return itertools.repeat(mean).__next__
    return _endless(lambda: rng.gamma(1 / scv, mean * scv, _BLOCK).tolist())


def _choice(
    rng: np.random.Generator, options: list[Any], odds: list[float] | None = None
) -> Callable[[], Any]:
    if len(options) == 1:
        return itertools.repeat(options[0]).__next__
    return _endless(lambda: [options[i] for i in rng.choice(len(options), _BLOCK, p=odds).tolist()])


def _router(rng: np.random.Generator, chain: Chain, node: Node) -> Callable[[], tuple[int, float, list[int]]]:
    """Draws the next node, the delay on the way, and the heads of the branches if the route forks."""
    place = {other.name: index for index, other in enumerate(chain.nodes)}
    routes = [route for route in chain.routes if route.source == node.name]
    hops = [(place.get(r.to or "", _LEAVES), r.delay, [place[name] for name in r.fork]) for r in routes]
    odds = [route.p for route in routes]
    return _choice(rng, [*hops, (_LEAVES, 0.0, [])], [*odds, max(0.0, 1 - sum(odds))])


def _copies(rng: np.random.Generator, multiplier: float) -> Callable[[], int] | None:
    whole, part = divmod(multiplier, 1)
    return None if multiplier == 1 else _choice(rng, [int(whole), int(whole) + 1], [1 - part, part])


def _run(
    chain: Chain,
    batches: int,
    batch_size: int,
    rng: np.random.Generator,
    progress: Callable[[float], None] | None,
) -> tuple[Floats, Floats, Floats]:
    """By batch: each job's time in the chain, and each node's summed response times and visits."""
    stations = [
        (
            _gamma(rng, 1 / node.rate, node.scv),
            None if node.infinite else _choice(rng, [[0.0] * node.cores for _ in range(node.instances)]),
            _router(rng, chain, node),
            _copies(rng, node.multiplier),
            [0.0] * batches,
            [0] * batches,
        )
        for node in chain.nodes
    ]
    gaps = {i: _gamma(rng, 1 / n.arrivals, n.arrival_scv) for i, n in enumerate(chain.nodes) if n.arrivals}
    order = itertools.count().__next__  # Settles ties.
    # An event is (time, order, node, job, when this copy of the job began, the join that waits for it).
    events: list[tuple[float, int, int, int, float, _Join | None]]
    events = sorted((gap(), order(), node, _NEW, 0.0, None) for node, gap in gaps.items())
    jobs, arrived = batches * batch_size, 0
    totals = [0.0] * jobs
    while events:
        now, _, node, job, since, join = heappop(events)
        if job == _NEW:
            if arrived == jobs:
                continue
            if progress and not arrived % _BLOCK:
                progress(arrived / jobs)
            heappush(events, (now + gaps[node](), order(), node, _NEW, 0.0, None))
            job, since, arrived = arrived, now, arrived + 1
        service, pick_instance, route, copies, times, counts = stations[node]
        if pick_instance is None:
            done = now + service()
        else:
            free_at = pick_instance()
            done = (free_at[0] if free_at[0] > now else now) + service()
            heapreplace(free_at, done)
        batch = job // batch_size
        times[batch] += done - now
        counts[batch] += 1
        leaving = 1
        if copies is not None:
            totals[job] += done - since
            since, leaving = done, copies()
        while leaving:
            leaving -= 1
            target, delay, heads = route()
            at = done + delay
            if heads:
                fork = _Join(len(heads), target, since, join)
                for head in heads:
                    heappush(events, (at, order(), head, job, at, fork))
            elif target != _LEAVES:
                heappush(events, (at, order(), target, job, since, join))
            elif join is None:
                totals[job] += at - since
            elif joined := _reach_join(join, at):
                if joined.target == _LEAVES:
                    totals[job] += joined.latest - joined.since
                else:
                    heappush(events, (joined.latest, order(), joined.target, job, joined.since, joined.outer))
    by_node = (np.array([station[column] for station in stations], float).T for column in (-2, -1))
    return np.reshape(totals, (batches, batch_size)), next(by_node), next(by_node)


def _reach_join(join: _Join, at: float) -> _Join | None:
    """The join whose job may now go on, if this copy was the last that it waited for."""
    join.pending, join.latest = join.pending - 1, max(join.latest, at)
    if join.pending:
        return None
    if join.target == _LEAVES and join.outer is not None:
        return _reach_join(join.outer, join.latest)
    return join
