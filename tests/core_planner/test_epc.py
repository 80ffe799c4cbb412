from dataclasses import replace

import numpy as np
import pytest

from core_planner.epc.assignment import assign
from core_planner.epc.contracts import as_contracts
from core_planner.epc.dimensioning import control_plane, gateway_capacity, plan_epc
from core_planner.epc.parameters import Parameters, read_parameters
from core_planner.epc.sites import read_scenario
from core_planner.epc.synthetic import generate_scenario
from core_planner.network import Network, qna
from core_planner.workload import laws
from slice_control.contract_file import read_contracts
from tests.support.chains import example
from user_files import InputError

ENBS = "name,x_km,y_km,users\na,0,0,5000\nb,1,1,5000\nc,2,0,5000\nd,10,1,5000\n"
CLOUDS = "name,x_km,y_km\nwest,0,0\neast,10,0\n"


def scenario(enbs=ENBS, clouds=CLOUDS, area=20):
    return read_scenario(enbs, "enbs.csv", clouds, "clouds.csv", area)


@pytest.fixture(scope="module")
def region():
    return generate_scenario(400_000, enbs=300, clouds=5, seed=2)


@pytest.mark.parametrize(("users", "packets"), [(10_000, 135_792), (100_000, 803_111)])
def test_the_gateway_has_its_reference_capacity(users, packets):
    assert gateway_capacity(laws.fitted_packets(users), 0.0005, 1e-6) == pytest.approx(packets, abs=1)


def test_the_control_plane_has_the_reference_visits_and_matches_the_example():
    built = Network(control_plane(laws.fitted_procedures(2e6, 1000), Parameters()))
    assert built.visits[1:4] == pytest.approx([2.4196, 1.3585, 0.7170], abs=5e-5)
    assert Network(example("epc-control")).arrival_rates == pytest.approx(built.arrival_rates, rel=1e-4)


@pytest.mark.parametrize(
    ("strategy", "reach", "owners"),
    [
        ("balanced", 60, [0, 0, 1, 1]),
        ("balanced", 5, [0, 0, 0, 1]),
        ("voronoi", 60, [0, 0, 0, 1]),
        ("centralized", 60, [0] * 4),
    ],
)
def test_strategies(strategy, reach, owners):
    assert assign(scenario(), strategy, reach)[0].tolist() == owners


def test_balanced_equals_the_plain_rule(region):
    distances, reach = region.distances(), region.distances().min(0).max()
    owners, loads = np.full(300, -1), dict.fromkeys(range(5), 0)
    while (owners < 0).any():
        cloud = min(loads, key=loads.get)
        enb = np.where(owners < 0, distances[cloud], np.inf).argmin()
        if distances[cloud, enb] <= reach:
            owners[enb] = cloud
            loads[cloud] += region.users[enb]
        else:
            del loads[cloud]
    assert assign(region, "balanced", reach)[0].tolist() == owners.tolist()


@pytest.mark.parametrize("strategy", ["balanced", "voronoi", "centralized"])
def test_every_cloud_meets_both_budgets(region, strategy):
    parameters = Parameters(max_cores=2)
    plan = plan_epc(region, parameters, strategy)
    assert sum(cloud.users for cloud in plan.clouds) == 400_000
    for cloud in (cloud for cloud in plan.clouds if cloud.users):
        chain = control_plane(laws.fitted_procedures(cloud.users, 1000), parameters)
        for name in ("MME", "cSGW", "cPGW"):
            chain = chain.with_node(name, **vars(cloud.entities[name]))
        backhaul = cloud.farthest_km / 200_000
        assert 0.0211464 + 7 * backhaul + qna(chain).mean_response_s == pytest.approx(cloud.service_request_s)
        assert cloud.service_request_s <= 0.025
        assert 0.0003 + backhaul + (cloud.buffer_packets + 1) / cloud.gateway_capacity <= 0.001
        assert (
            cloud.entities["DPGW"].instances * cloud.entities["DPGW"].cores * 1_813_236
            >= cloud.gateway_capacity
        )
        assert max(entity.cores for entity in cloud.entities.values()) <= 2


def test_a_generated_region_repeats_and_reads_back(region):
    assert region.enbs_csv() == generate_scenario(400_000, enbs=300, clouds=5, seed=2).enbs_csv()
    read = scenario(region.enbs_csv(), region.clouds_csv(), region.area_km2)
    assert plan_epc(read).clouds == plan_epc(region).clouds


@pytest.mark.parametrize("row", ["Total,,,20000", ",Sum,,20000", "Total,13,2,20000"])
def test_a_row_of_totals_is_no_enb(row):
    assert scenario(ENBS + row).enb_names == ["a", "b", "c", "d"]


def test_a_row_of_totals_is_no_cloud():
    assert list(scenario(ENBS, "name,x_km,y_km\na,1,2\nb,3.0004,4\nTotal,4,6\n").cloud_names) == ["a", "b"]


def test_a_site_may_be_called_total():
    read = scenario(ENBS + "Sum,1,2,5000\n", CLOUDS + "Total,3,3\n")
    assert (read.enb_names[-1], read.cloud_names[-1]) == ("Sum", "Total")


def test_metres_decimal_commas_and_degrees():
    metres = scenario("X (m);Y (m);Users\n1500,5;0;1,200\n1,250;0;7\n")
    assert (metres.enbs[:, 0].tolist(), metres.users.tolist()) == (
        pytest.approx([1.5005, 0.00125]),
        [1200, 7],
    )
    assert scenario("x_m;y_m;users\n3.000;0;1\n0.5;0;1\n").enbs[0, 0] == 0.003
    assert scenario("x_km;y_km;users\n3.000;0;1\n").enbs[0, 0] == 3
    date_line = scenario("lat,lon,users\n60,179.9,1\n60.1,-179.9,1\n", "latitude,longitude\n60,-179.9\n")
    assert date_line.distances()[0] == pytest.approx([11.12, 11.12], rel=0.001)


def test_contracts_are_taken_whatever_the_clouds_are_called(region):
    named = replace(region, cloud_names=["Málaga", "málaga", "{{ x }}: y", "***", "null"])
    text = as_contracts(plan_epc(named), Parameters(), "1 Mbps", "2 Mbps")
    assert list(read_contracts(text, "").contracts) == ["Málaga", "málaga-2", "x-y", "cloud", "null"]


def test_inputs_outside_a_fit_are_named():
    notes = plan_epc(scenario(ENBS.replace("a,0,0,5000", "a,0,0,500000"))).notes
    assert "25,750 users a km²" in notes[0]
    assert notes[1].startswith("west: 500,000 users are outside")


@pytest.mark.parametrize(
    ("enbs", "parameters", "message"),
    [
        (ENBS + "far,90,0,1\n", "", "eNB 'far' is 80.0 km from its nearest cloud, 'east'"),
        (ENBS, "control_budget: 22 ms", "cloud 'west'.* control_budget of 22 ms cannot be met"),
        (ENBS, "data_budget: 0.3ms", "cloud 'west'.* data_budget of 300 µs cannot be met"),
        (ENBS, "los: 0.1", "did you mean 'loss'"),
        (ENBS + "a,1,1,1\n", "", "enbs.csv:6: 'a' is already on line 2"),
        (ENBS + "e,1,1,-4\n", "", "enbs.csv:6: users: '-4' is not from 0"),
        (ENBS + "e,1,1,1.200\n", "", "'1.200' is ambiguous"),
        ("x_m;y_m;users\n-3.000;0;1\n", "", "x_m: '-3.000' is ambiguous"),
        (ENBS + "e,,1,4\n", "", "x_km: a number is missing"),
        ("lat,lon,users\n1,1,1\n", "", "in degrees and the other is not"),
        ("name,x_km,y_km\na,1,1\n", "", "need a header above them: x_km,y_km,users"),
    ],
)
def test_faults_are_named(enbs, parameters, message):
    with pytest.raises(InputError, match=message):
        plan_epc(scenario(enbs), read_parameters(parameters, "p"))
