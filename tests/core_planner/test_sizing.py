import pytest

from core_planner.network import Network, qna
from core_planner.sizing import Sizer, size, size_separately
from tests.support.chains import example, exhaustive_total, mme, random_case
from user_files import InputError


def test_size_equals_exhaustive_search_where_the_greedy_rule_alone_does_not():
    greedy_misses = 0
    for seed in range(250):
        case, budget, max_cores = random_case(seed)
        best, sized = exhaustive_total(case, budget, max_cores), size(case, budget, max_cores)
        assert (sized.total_cores, sized.mean_response_s <= budget) == (best, True), seed
        greedy_misses += Sizer(Network(case), budget, max_cores).greedy().sum() > best
    assert greedy_misses


@pytest.mark.parametrize("max_cores", [None, 1, 8])
def test_the_result_can_be_put_back_into_the_chain(max_cores):
    case = mme(500_000, 1)
    sized = size(case, 0.0008, max_cores)
    for node in sized.nodes:
        assert node.cores <= max_cores if max_cores else node.instances == 1
        case = case.with_node(node.name, instances=node.instances, cores=node.cores)
    assert sized.total_cores == sum(node.instances * node.cores for node in case.nodes)
    assert qna(case).mean_response_s == pytest.approx(sized.mean_response_s)
    assert sized.mean_response_s <= 0.0008


def test_sizing_alone_meets_the_budget_with_more_cores():
    joint, alone = (solve(example("orchestrator"), 0.002, 10) for solve in (size, size_separately))
    assert joint.total_cores < alone.total_cores
    assert alone.mean_response_s <= 0.002


def test_a_budget_that_cannot_be_met_names_the_cause():
    with pytest.raises(InputError, match=r"400 µs cannot be met.* takes 401\.\d+ µs, of which 'W'"):
        size(mme(6000, 1), 0.0004)
    with pytest.raises(InputError, match="'W' would need more than the limit"):
        size(mme(1e9, 1), 0.001)
