from fractions import Fraction
from math import factorial

import pytest

from core_planner.capacity import capacity, scalability
from core_planner.chain import read_chain
from core_planner.network import erlang_c, jackson, mva, qna
from tests.support.chains import chain, example, mme
from user_files import InputError


@pytest.mark.parametrize(
    ("arrivals", "workers", "micros"), [(2000, 1, 612.98), (6000, 2, 1048.94), (17000, 5, 1659.00)]
)
def test_the_mme_has_its_reference_values(arrivals, workers, micros):
    assert qna(mme(arrivals, workers)).mean_response_s * 1e6 == pytest.approx(micros, abs=0.005)


def exact_erlang_c(servers, load):
    queued = Fraction(load**servers, factorial(servers)) * Fraction(servers, servers - load)
    return float(queued / (queued + sum(Fraction(load**k, factorial(k)) for k in range(servers))))


@pytest.mark.parametrize(("servers", "load"), [(2, 1), (10, 9), (400, 380)])
def test_mmm_is_exact(servers, load):
    assert erlang_c(servers, load) == pytest.approx(exact_erlang_c(servers, load), rel=1e-10)
    queue = chain({"Q": {"rate": 1, "cores": servers, "arrivals": load}})
    assert qna(queue).mean_response_s == pytest.approx(
        1 + exact_erlang_c(servers, load) / (servers - load), rel=1e-10
    )


@pytest.mark.parametrize(("scv", "response"), [(1, 0.5), (0, 0.3), (3, 0.9)])
def test_mm1_and_mg1_are_exact(scv, response):
    assert qna(chain({"Q": {"rate": 10, "scv": scv, "arrivals": 8}})).mean_response_s == pytest.approx(
        response
    )


def test_a_jackson_network_is_exact():
    nodes = {"A": {"rate": 10, "arrivals": 3}, "B": {"rate": 4, "instances": 2, "arrivals": 1}}
    network = chain(nodes, [("A", "B", 0.8), ("B", "A", 0.5)])
    a, b = 35 / 6, 17 / 3
    expected = (a / (10 - a) + b / (4 - b / 2)) / 4
    assert qna(network).mean_response_s == pytest.approx(expected, rel=1e-12)
    assert jackson(network).mean_response_s == pytest.approx(expected, rel=1e-12)


def test_instances_equal_the_same_queues_written_out():
    front, worker = (
        {"rate": 9, "scv": 0.3, "arrivals": 2, "arrival_scv": 3},
        {"rate": 2, "scv": 2, "cores": 2},
    )
    lumped = chain({"F": front, "W": worker | {"instances": 2}}, [("F", "W", 1), ("W", "F", 0.5)])
    routes = [("F", "W1", 0.5), ("F", "W2", 0.5), ("W1", "F", 0.5), ("W2", "F", 0.5)]
    spelt = chain({"F": front, "W1": worker, "W2": worker}, routes)
    assert qna(lumped).mean_response_s == pytest.approx(qna(spelt).mean_response_s, rel=1e-12)


def test_mva_solves_the_machine_repair_model_and_tends_to_jackson():
    # Two users who pause for 4 s: the second finds the first in service a fifth of the time.
    assert mva(chain({"Q": {"rate": 1, "arrivals": 0.5}}), 2).mean_response_s == pytest.approx(1.2)
    epc = example("epc-control")
    assert mva(epc, 20_000).mean_response_s == pytest.approx(jackson(epc).mean_response_s, rel=0.01)


def test_a_multiplier_thins_the_flow_and_an_unreached_node_is_idle():
    nodes = {
        "firewall": {"rate": 10, "arrivals": 5, "multiplier": 0.4},
        "B": {"rate": 3},
        "spare": {"rate": 2},
    }
    result = jackson(chain(nodes, [("firewall", "B", 1, {"delay": 1}), ("spare", "spare", 1)]))
    assert [node.arrival_rate for node in result.nodes] == pytest.approx([5, 2, 0])
    assert result.mean_response_s == pytest.approx(0.2 + 0.4 * (1 + 1))


def test_the_orchestrator_counts_only_the_slower_branch():
    result = qna(example("orchestrator").with_node("RRO1", rate=1000, cores=9))
    time = {node.name: node.visits * node.response_s for node in result.nodes}
    faster = [f"{entity}{domain}" for entity in ("NFVO", "VIM") for domain in (1, 2, 3)]
    assert result.nodes[0].visits == pytest.approx(4)
    assert result.mean_response_s == pytest.approx(sum(time.values()) - sum(time[name] for name in faster))


def test_capacity_cost_and_scalability():
    assert capacity(chain({"Q": {"rate": 10, "arrivals": 1}}), 0.5).arrival_rate == pytest.approx(8)
    scales = scalability(example("mme-costs"), "W", 0.001, 10)
    first, last = scales[0].capacity, scales[-1].capacity
    assert (first.bottleneck, last.bottleneck) == ("W", "DB")
    assert last.users == pytest.approx(738_000, rel=0.005)
    assert last.cost_per_hour == pytest.approx(2.924 + 4.64 + last.arrival_rate * 0.0036 * 0.2196)
    gain = last.arrival_rate / first.arrival_rate * first.cost_per_hour / last.cost_per_hour
    assert scales[-1].scalability == pytest.approx(gain)


NODES = "nodes: [{name: A, rate: 10, arrivals: 1}, {name: B, rate: 10}]\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("nodes: [{name: A, rate: 10, arrivals: 10}]", "'A' is unstable.* 100.0%.* at least 2 cores"),
        (NODES + "routes:\n- {from: A, to: B, p: 0.7}\n- {from: A, to: A, p: 0.5}", "f:4: .*'A' sum to 1.2"),
        (NODES + "routes: [{from: A, to: B}, {from: B, to: B}]", "without end at 'B'"),
        (NODES + "routes: [{from: A, to: b}]", "no node 'b'; did you mean 'B'"),
        (NODES + "routes: [{from: A}]", "needs the key 'to'"),
        (NODES + "routes: [{from: A, fork: [B]}, {from: B, to: A, p: 0.1}]", "leads back to 'A'"),
        ("nodes: [{name: A, rate: 10}]", "no node has arrivals"),
        ("nodes: [{name: A, rate: 1, arrivals: 1}, {name: A, rate: 1}]", "two nodes are called 'A'"),
        ("nodes: [{name: A, rate: 0}]", "rate must be at least"),
        ("nodes: [{name: A, rate: nan}]", "rate: 'nan' is not a number"),
        ("nodes: [{name: A, rate: '6,716'}]", "ambiguous; write 6716 or 6.716"),
        ("nodes: [{name: A, rate: 1, core: 2}]", "did you mean 'cores'"),
        ("", "empty"),
    ],
)
def test_a_faulty_chain_is_refused_by_name(text, message):
    with pytest.raises(InputError, match=message):
        qna(read_chain(text, "f"))


def test_numbers_are_read_as_people_write_them():
    route = read_chain(NODES + "routes: [{from: A, to: B, p: 41%, delay: '29,5 µs'}]").routes[0]
    assert (route.p, route.delay) == pytest.approx((0.41, 29.5e-6))
