"""Three ways to choose each eNB's cloud. Distances are by cloud (a row) and eNB, in km."""

import heapq
from collections.abc import Callable

import numpy as np

from core_planner.epc.sites import Scenario
from core_planner.values import Floats, Integers, refusal
from user_files.problems import Problem, Problems, shown, suggestion


def balanced(distances: Floats, users: Integers, reach: float) -> Integers:
    """The cloud with the fewest users takes its nearest free eNB, until none is left within its reach."""
    nearest_first = [iter(np.argsort(row)[: (row <= reach).sum()].tolist()) for row in distances]
    owners, weights, left = [-1] * len(users), users.tolist(), len(users)
    emptiest = [(0, cloud) for cloud in range(len(distances))]
    while emptiest and left:
        load, cloud = emptiest[0]
        for enb in nearest_first[cloud]:
            if owners[enb] < 0:
                owners[enb], left = cloud, left - 1
                heapq.heapreplace(emptiest, (load + weights[enb], cloud))
                break
        else:
            heapq.heappop(emptiest)
    return np.array(owners)


def voronoi(distances: Floats, users: Integers, reach: float) -> Integers:
    return np.asarray(distances.argmin(0))


def centralized(distances: Floats, users: Integers, reach: float) -> Integers:
    """One cloud for all: that nearest the users on average, among those that reach every eNB."""
    return np.full(len(users), np.lexsort((distances @ users, distances.max(1) > reach))[0])


STRATEGIES: dict[str, Callable[[Floats, Integers, float], Integers]] = {
    strategy.__name__: strategy for strategy in (balanced, voronoi, centralized)
}


def assign(scenario: Scenario, strategy: str, reach: float) -> tuple[Integers, Floats]:
    """Each eNB's cloud, and its distance from it."""
    if strategy not in STRATEGIES:
        raise refusal(f"there is no strategy {shown(strategy)}{suggestion(strategy, STRATEGIES)}")
    distances = scenario.distances()
    owners = STRATEGIES[strategy](distances, scenario.users, reach)
    owners = np.where(owners < 0, distances.argmin(0), owners)
    backhaul = distances[owners, np.arange(len(owners))]
    problems = Problems()
    for enb in np.flatnonzero(backhaul > reach).tolist():
        name, cloud = shown(scenario.enb_names[enb]), shown(scenario.cloud_names[owners[enb]])
        role = "the central cloud" if strategy == "centralized" else "its nearest cloud"
        problems.add(
            Problem(
                f"eNB {name} is {backhaul[enb]:,.1f} km from {role}, {cloud}; the reach is {reach:,.4g} km"
            )
        )
    problems.raise_any()
    return owners, backhaul
