"""Mean response times of a chain, by Whitt's Queueing Network Analyzer (QNA) and by Jackson's theorem.

A node's instances are alike, so each node is one unknown however many instances it has. Arrays hold a
node on the last axis; rows before it are allocations, solved together.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaincc, gammaln, xlogy

from core_planner.chain import ROUNDING, Chain, faults
from core_planner.values import Floats, Integers, refusal
from user_files.problems import InputError, Problem, shown

_CELLS_AT_ONCE = 500_000


def erlang_c(servers: ArrayLike, load: ArrayLike) -> Floats:
    """The chance of waiting in M/M/m, for an offered load in erlangs. In logarithms, so no m overflows."""
    m = np.asarray(servers, float)
    a = np.minimum(load, m)
    blocked = np.exp(xlogy(m, a) - a - gammaln(m + 1)) / gammaincc(m + 1, a)
    return np.asarray(blocked / (1 - a / m * (1 - blocked)))


@dataclass(frozen=True)
class NodeResult:
    name: str
    instances: int | None
    cores: int | None
    arrival_rate: float
    visits: float
    utilization: float
    response_s: float


@dataclass(frozen=True)
class Analysis:
    mean_response_s: float
    nodes: list[NodeResult]


class Network:
    """A chain as matrices. `load` scales every source; 1 is the chain as written."""

    def __init__(self, chain: Chain) -> None:
        if problems := [Problem(message) for _, message in faults(chain)]:
            raise InputError(problems)
        self.chain = chain
        self.names = [node.name for node in chain.nodes]
        self.service = 1 / self._column("rate")
        self.infinite = self._column("infinite") > 0
        self.instances = self._column("instances").astype(np.int64)
        self.cores = self._column("cores").astype(np.int64)
        self._scv, self._source_scv = self._column("scv"), self._column("arrival_scv")
        self._sources, self._multiplier = self._column("arrivals"), self._column("multiplier")
        self.weights = self._column("weight") if any(n.weight is not None for n in chain.nodes) else None
        self._read_routes()

    def _column(self, key: str) -> Floats:
        return np.array([getattr(node, key) or 0 for node in self.chain.nodes], float)

    def _read_routes(self) -> None:
        size, place = len(self.names), {name: index for index, name in enumerate(self.names)}
        reached = self.chain.reached_from(node.name for node in self.chain.nodes if node.arrivals)
        routing, onward = np.zeros((size, size)), np.zeros((size, size))
        self.link_delay = np.zeros(size)
        self._forks: list[tuple[int, float, list[int]]] = []
        for route in (route for route in self.chain.routes if route.source in reached):
            source = place[route.source]
            flow = route.p * self._multiplier[source]
            np.add.at(routing[source], [place[name] for name in route.targets], route.p)
            self.link_delay[source] += flow * route.delay
            if route.to is not None:
                onward[source, place[route.to]] += flow
            if route.fork:
                self._forks.append((source, flow, [place[name] for name in route.fork]))
        flows = routing * self._multiplier[:, None]
        self._refuse_endless_loops(flows)
        self._routing = np.minimum(routing, 1)
        self._later_visits = np.linalg.inv(np.eye(size) - onward)
        rates = np.linalg.solve(np.eye(size) - flows.T, self._sources)
        self.arrival_rates: Floats = np.where([name in reached for name in self.names], rates, 0.0)
        self.visits: Floats = self.arrival_rates / self._sources.sum()
        self.offered: Floats = np.where(self.infinite, 0.0, self.arrival_rates * self.service)
        safe_rates = np.where(self.arrival_rates > 0, self.arrival_rates, 1.0)
        self._shares = self.arrival_rates[:, None] * flows / safe_rates
        self._source_shares = np.where(self.arrival_rates > 0, self._sources / safe_rates, 1.0)

    def _refuse_endless_loops(self, flows: Floats) -> None:
        gains, vectors = np.linalg.eig(flows.T)
        if gains.real.max() >= 1 - ROUNDING:
            trapped = np.abs(vectors[:, gains.real.argmax()]) > 1e-6
            names = ", ".join(shown(name) for name, caught in zip(self.names, trapped, strict=True) if caught)
            raise refusal(
                f"jobs pile up without end at {names}: as many come round again as went in, or more"
            )

    def utilization(self, instances: Integers, cores: Integers, load: float = 1) -> Floats:
        return self.offered * load / (instances * cores)

    def qna(self, instances: Integers, cores: Integers, load: float = 1) -> Floats:
        """Each node's mean response time. Every utilization must be below 1."""
        rows = max(1, _CELLS_AT_ONCE // len(self.names) ** 2)
        if cores.ndim > 1 and len(cores) > rows:
            starts = range(0, len(cores), rows)
            return np.vstack([self.qna(instances[i : i + rows], cores[i : i + rows], load) for i in starts])
        rho = self.utilization(instances, cores, load)
        arrival_scv = self._arrival_scv(instances, cores, rho)
        both = arrival_scv + self._scv
        # Krämer and Langenbach-Belz: smooth arrivals wait less at a single server than the mean SCV says.
        relief = 2 * (1 - rho) * (1 - arrival_scv) ** 2 / np.maximum(3 * rho * both, 1e-300)
        factor = np.where((cores == 1) & (arrival_scv < 1), np.exp(-relief), 1)
        return np.asarray(self.service + both / 2 * factor * self._markov_wait(cores, rho))

    def jackson(self, instances: Integers, cores: Integers) -> Floats:
        """As `qna`, if all arrivals were Poisson and all service times exponential."""
        return self.service + self._markov_wait(cores, self.utilization(instances, cores))

    def _markov_wait(self, cores: Integers, rho: Floats) -> Floats:
        return erlang_c(cores, rho * cores) * self.service / (cores * (1 - rho))

    def _arrival_scv(self, instances: Integers, cores: Integers, rho: Floats) -> Floats:
        p = self._routing / instances[..., None, :]
        passed_on = self._shares * p * self._multiplier[:, None]
        streams = 1 / (self._source_shares**2 + (self._shares**2 / instances[..., None]).sum(-2))
        blend = 1 / (1 + 4 * (1 - rho) ** 2 * (streams - 1))
        departure_scv = 1 + (np.maximum(self._scv, 0.2) - 1) / np.sqrt(cores)
        inner = (self._shares * (1 - p) + passed_on * (rho**2 * departure_scv)[..., None]).sum(-2)
        outer = self._source_shares * (1 + (self._source_scv - 1) / instances)
        constant = 1 + blend * (outer - 1 + inner)
        coupling = blend[..., None, :] * passed_on * (1 - rho**2)[..., None]
        system = np.eye(len(self.names)) - coupling.swapaxes(-1, -2)
        return np.asarray(np.maximum(np.linalg.solve(system, constant[..., None])[..., 0], 0))

    def response(self, node_times: Floats) -> Floats:
        """The chain's mean response time, given each node's. A fork takes its slowest branch's mean."""
        if self.weights is not None:
            return node_times @ self.weights
        own = node_times + self.link_delay
        until_exit = own @ self._later_visits.T
        for _ in self._forks:  # Each round settles one level of nesting.
            with_forks = own.copy()
            for source, flow, heads in self._forks:
                with_forks[..., source] += flow * until_exit[..., heads].max(-1)
            before, until_exit = until_exit, with_forks @ self._later_visits.T
            if np.array_equal(before, until_exit):
                break
        return np.asarray(until_exit @ self._sources / self._sources.sum())

    def require_stable(self) -> None:
        problems = [
            Problem(
                f"{shown(name)} is unstable: {rate:,.6g} arrivals a second put its utilization at {rho:.1%};"
                f" it needs at least {int(offered * (1 + ROUNDING)) + 1:,} cores in all"
            )
            for name, rate, offered, rho in zip(
                self.names,
                self.arrival_rates,
                self.offered,
                self.utilization(self.instances, self.cores),
                strict=True,
            )
            if rho * (1 + ROUNDING) >= 1
        ]
        if problems:
            raise InputError(problems)

    def report(self, node_times: Floats) -> Analysis:
        utilization = self.utilization(self.instances, self.cores)
        nodes = [
            NodeResult(
                node.name,
                None if node.infinite else node.instances,
                None if node.infinite else node.cores,
                *(float(column[i]) for column in (self.arrival_rates, self.visits, utilization, node_times)),
            )
            for i, node in enumerate(self.chain.nodes)
        ]
        return Analysis(float(self.response(node_times)), nodes)


def qna(chain: Chain) -> Analysis:
    network = Network(chain)
    network.require_stable()
    return network.report(network.qna(network.instances, network.cores))


def jackson(chain: Chain) -> Analysis:
    network = Network(chain)
    network.require_stable()
    return network.report(network.jackson(network.instances, network.cores))


def mva(chain: Chain, population: int = 5000) -> Analysis:
    """Mean value analysis of the closed chain: users who each pause for population / arrivals between jobs.

    Exact for single cores. With several, the chance that all are busy comes from Erlang's formula, because
    the textbook recursion for it loses every digit at high load.
    """
    network = Network(chain)
    network.require_stable()
    pause = population / chain.arrivals
    visits = np.where(network.infinite, 0, network.visits / network.instances)
    links = float(network.link_delay @ network.visits)
    times, throughput = network.service, 0.0
    for users in range(1, population + 1):
        waiting = throughput * visits * (times - network.service)
        all_busy = erlang_c(network.cores, throughput * visits * network.service)
        times = network.service * (1 + (waiting + all_busy) / network.cores)
        throughput = users / (pause + links + float(network.visits @ times))
    return network.report(times)
