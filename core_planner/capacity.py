"""The most load that a chain bears within a delay budget, what that costs, and how well it scales."""

from dataclasses import dataclass

import numpy as np

from core_planner.chain import Chain
from core_planner.network import Network
from core_planner.values import Integers, duration_text, refusal
from user_files.problems import shown

SCALES_ABOVE = 0.8  # Jogalekar and Woodside's threshold.


@dataclass(frozen=True)
class Capacity:
    arrival_rate: float
    users: int | None
    mean_response_s: float
    bottleneck: str
    cost_per_hour: float


@dataclass(frozen=True)
class Scale:
    cores: int
    capacity: Capacity
    scalability: float
    """Productivity, over that with one core."""


def require_attainable(network: Network, budget: float) -> None:
    least = float(network.response(network.service))
    if not budget > least:
        parts = network.service * (network.visits if network.weights is None else network.weights)
        raise refusal(
            f"a budget of {duration_text(budget)} cannot be met: with no waiting at all the response takes"
            f" {duration_text(least)}, of which {shown(network.names[parts.argmax()])} serves for"
            f" {duration_text(parts.max())}"
        )


def highest_load(network: Network, instances: Integers, cores: Integers, budget: float) -> float:
    """The factor on the chain's arrivals at which its response time reaches the budget."""
    if not network.offered.any():
        raise refusal("every node that jobs reach is infinite, so the chain has no limit")
    low, high = 0.0, 1 / float(network.utilization(instances, cores).max())
    for _ in range(30):
        load = (low + high) / 2
        within = network.response(network.qna(instances, cores, load)) <= budget
        low, high = (load, high) if within else (low, load)
    return low


def capacity(chain: Chain, budget: float) -> Capacity:
    """A chain with no prices costs 1 a core and hour."""
    network = Network(chain)
    require_attainable(network, budget)
    instances, cores = network.instances, network.cores
    load = highest_load(network, instances, cores, budget)
    if not load:
        raise refusal(f"a budget of {duration_text(budget)} leaves no room for any load")
    held = np.where(network.infinite, 0, instances * cores)
    millions = network.arrival_rates * load * 3600 / 1e6
    cost = held @ [n.cost_per_core_hour for n in chain.nodes] + millions @ [
        n.cost_per_million for n in chain.nodes
    ]
    rate = chain.arrivals * load
    return Capacity(
        rate,
        int(rate / chain.arrivals_per_user) if chain.arrivals_per_user else None,
        float(network.response(network.qna(instances, cores, load))),
        network.names[network.utilization(instances, cores).argmax()],
        float(cost or held.sum()),
    )


def scalability(chain: Chain, name: str, budget: float, up_to: int) -> list[Scale]:
    """The capacity with 1 to `up_to` cores in each instance of one node."""
    found = [capacity(chain.with_node(name, cores=cores), budget) for cores in range(1, up_to + 1)]
    productivity = [c.arrival_rate / (1 + c.mean_response_s / budget) / c.cost_per_hour for c in found]
    return [Scale(i + 1, found[i], productivity[i] / productivity[0]) for i in range(up_to)]
