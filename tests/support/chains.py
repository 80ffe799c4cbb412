"""Chains for the planner's tests and benchmark, and two independent judges: exhaustive search and Ciw."""

import itertools
import random
from pathlib import Path

import numpy as np

from core_planner.chain import Chain, read_chain
from core_planner.network import Network

EXAMPLES = Path(__file__).parents[2] / "examples" / "planner"


def example(name):
    return read_chain((EXAMPLES / f"{name}.yaml").read_text(), name)


def mme(arrivals, workers):
    return example("mme").with_arrivals(arrivals).with_node("W", instances=workers)


def chain(nodes, routes=()):
    """`nodes` maps a name to its keys; a route is (from, to, p), perhaps with a dict of further keys."""
    return Chain.model_validate(
        {
            "nodes": [{"name": name, **keys} for name, keys in nodes.items()],
            "routes": [{"from": a, "to": b, "p": p, **dict(*more)} for a, b, p, *more in routes],
        }
    )


def random_case(seed):
    """A small network with feedback, sometimes with a fork; a budget; and perhaps a limit on cores."""
    rng = random.Random(seed)
    names = "ABCD"[: rng.randint(2, 4)]
    nodes = {name: {"rate": 1, "scv": rng.choice([0, 0.3, 0.65, 1, 2, 4])} for name in names}
    nodes["A"] |= {"arrivals": 100, "arrival_scv": rng.choice([0.2, 1, 3])}
    if len(names) > 2 and rng.random() < 0.25:
        routes = [("A", "A", rng.uniform(0.2, 0.6), {"fork": list(names[1:])})]
    else:
        routes = [(a, b, rng.uniform(0.3, 0.7)) for a, b in itertools.pairwise(names)]
        routes += [(a, rng.choice(names), rng.uniform(0, 0.25), {"delay": 0.001}) for a in names]
    for name, rate in zip(names, Network(chain(nodes, routes)).arrival_rates, strict=True):
        nodes[name]["rate"] = rate / rng.uniform(0.2, 5)
    network = Network(chain(nodes, routes))
    budget = float(network.response(network.service)) * (1 + 10 ** rng.uniform(-1.3, 0.3))
    return network.chain, budget, rng.choice([None, None, 2, 4])


def exhaustive_total(case, budget, max_cores=None):
    """Tries every stable allocation in order of its total, in the fewest equal instances that fit."""
    network = Network(case)
    least = network.offered.astype(int) + 1
    for extra in range(100):
        shares = list(itertools.combinations_with_replacement(range(len(least)), extra))
        totals = least + np.array([[share.count(node) for node in range(len(least))] for share in shares])
        cores = np.minimum(totals, max_cores or totals)
        while (uneven := totals % cores > 0).any():
            cores -= uneven
        if network.response(network.qna(totals // cores, cores)).min() <= budget:
            return int(least.sum()) + extra
    raise AssertionError("the case is too large to search")


def ciw_responses(case, jobs, seed):
    """Each finished job's time in the chain, in order of arrival. Link delays are left out."""
    import ciw

    def gamma(mean, scv):
        return ciw.dists.Gamma(1 / scv, mean * scv)

    queues = [node for node in case.nodes for _ in range(node.instances)]
    p = {(route.source, route.to): route.p for route in case.routes}
    network = ciw.create_network(
        arrival_distributions=[gamma(1 / q.arrivals, q.arrival_scv) if q.arrivals else None for q in queues],
        service_distributions=[gamma(1 / q.rate, q.scv) for q in queues],
        number_of_servers=[q.cores for q in queues],
        routing=[[p.get((a.name, b.name), 0.0) / b.instances for b in queues] for a in queues],
    )
    ciw.seed(seed)
    simulation = ciw.Simulation(network)
    simulation.simulate_until_max_customers(jobs, method="Finish")
    finished = sorted(simulation.nodes[-1].all_individuals, key=lambda job: job.id_number)
    return np.array([job.data_records[-1].exit_date - job.data_records[0].arrival_date for job in finished])


def without_delays(case):
    routes = tuple(route.model_copy(update={"delay": 0.0}) for route in case.routes)
    return case.model_copy(update={"routes": routes})
