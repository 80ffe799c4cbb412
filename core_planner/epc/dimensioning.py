"""Cores for each cloud's control plane (a network of queues) and data plane (one queue under fBm traffic)."""

import math
from dataclasses import dataclass, replace

from core_planner.chain import Chain
from core_planner.epc.assignment import assign
from core_planner.epc.parameters import Parameters
from core_planner.epc.sites import Scenario
from core_planner.sizing import size
from core_planner.values import Floats, Integers, duration_text, refusal
from core_planner.workload import laws
from core_planner.workload.signalling import Rates, message_rates
from user_files.problems import InputError, shown

CONTROL_ENTITIES = ("MME", "cSGW", "cPGW")
GATEWAY = "DPGW"


@dataclass(frozen=True)
class Entity:
    """`cores` is per instance."""

    instances: int
    cores: int


@dataclass(frozen=True)
class CloudPlan:
    name: str
    enbs: int
    users: int
    farthest_km: float
    entities: dict[str, Entity]
    total_cores: int = 0
    procedure_rate: float = 0.0
    service_request_s: float | None = None
    packet_rate: float = 0.0
    gateway_capacity: float = 0.0
    buffer_packets: int = 0


@dataclass(frozen=True)
class EpcPlan:
    strategy: str
    clouds: list[CloudPlan]
    owners: Integers
    backhaul_km: Floats
    notes: list[str]

    @property
    def total_cores(self) -> int:
        return sum(cloud.total_cores for cloud in self.clouds)


def gateway_capacity(traffic: laws.Fbm, budget: float, loss: float) -> float:
    """Packets a second at which a buffer that empties within `budget` overflows with probability `loss`."""
    rate, hurst = traffic.packet_rate, traffic.hurst
    kappa = hurst**hurst * (1 - hurst) ** (1 - hurst)
    needed = -math.log(loss) * 2 * kappa**2 * rate * traffic.variance_coefficient

    def suffices(capacity: float) -> bool:
        buffer = max(0.0, budget * capacity - 1)
        return bool((capacity - rate) ** (2 * hurst) * buffer ** (2 - 2 * hurst) >= needed)

    low = high = max(rate, 1 / budget)
    while not suffices(high):
        high *= 2
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (low, middle) if suffices(middle) else (middle, high)
    return high


def control_plane(procedures: Rates, parameters: Parameters) -> Chain:
    """A job is a procedure. The weights count each entity's messages in a service request."""
    total, messages = sum(procedures.values()), message_rates(procedures)
    mme, sgw, pgw = (messages[entity] for entity in CONTROL_ENTITIES)
    nodes = [
        {"name": "RAN", "rate": 1, "infinite": True, "arrivals": total},
        {"name": "MME", "rate": parameters.mme_rate, "scv": parameters.scv, "weight": 5},
        {"name": "cSGW", "rate": parameters.sgw_rate, "scv": parameters.scv, "weight": 2},
        {"name": "cPGW", "rate": parameters.pgw_rate, "scv": parameters.scv, "weight": 2},
        {"name": "PCRF", "rate": 1, "infinite": True},
    ]
    # Each procedure goes once to the cSGW and ends at the MME. The cPGW asks the PCRF before it answers.
    routes = [
        ("RAN", "MME", 1),
        ("MME", "RAN", 1 - 2 * total / mme),
        ("MME", "cSGW", total / mme),
        ("cSGW", "MME", total / sgw),
        ("cSGW", "cPGW", pgw / 2 / sgw),
        ("cPGW", "cSGW", 0.5),
        ("cPGW", "PCRF", 0.5),
        ("PCRF", "cPGW", 1),
    ]
    return Chain.model_validate(
        {"nodes": nodes, "routes": [{"from": a, "to": b, "p": p} for a, b, p in routes]}
    )


def plan_epc(scenario: Scenario, parameters: Parameters | None = None, strategy: str = "balanced") -> EpcPlan:
    parameters = parameters or Parameters()
    owners, backhaul = assign(scenario, strategy, parameters.reach_km)
    density = float(scenario.users.sum() / scenario.area_km2)
    clouds, notes = [], laws.density_notes(density)
    for index, name in enumerate(scenario.cloud_names):
        own = owners == index
        cloud = CloudPlan(
            name, int(own.sum()), int(scenario.users[own].sum()), float(backhaul[own].max(initial=0)), {}
        )
        if cloud.users:
            notes += [f"{name}: {note}" for note in laws.users_notes(cloud.users)]
            try:
                cloud = _sized(cloud, density, parameters)
            except InputError as error:
                raise refusal(
                    f"cloud {shown(name)}, with an eNB {cloud.farthest_km:,.1f} km away: {error}"
                ) from None
        clouds.append(cloud)
    return EpcPlan(strategy, clouds, owners, backhaul, notes)


def _left_of(key: str, budget: float, fixed: float, least: float = 0) -> float:
    if budget <= fixed + least:
        needs = f"links and fixed delays take {duration_text(fixed)}"
        needs += f", and service {duration_text(least)}" if least else ""
        raise refusal(f"the {key} of {duration_text(budget)} cannot be met: {needs}")
    return budget - fixed


def _sized(cloud: CloudPlan, density: float, parameters: Parameters) -> CloudPlan:
    """The budgets hold for the farthest eNB."""
    procedures, fixed = (
        laws.fitted_procedures(cloud.users, density),
        parameters.fixed_control_time(cloud.farthest_km),
    )
    chain = control_plane(procedures, parameters)
    service = sum((node.weight or 0) / node.rate for node in chain.nodes)
    control = size(
        chain, _left_of("control_budget", parameters.control_budget, fixed, service), parameters.max_cores
    )
    traffic = laws.fitted_packets(cloud.users)
    data_budget = _left_of(
        "data_budget", parameters.data_budget, parameters.fixed_data_time(cloud.farthest_km)
    )
    capacity = gateway_capacity(traffic, data_budget, parameters.loss)
    cores = math.ceil(capacity / parameters.gateway_rate)
    instances = math.ceil(cores / parameters.max_cores)
    entities = {node.name: Entity(node.instances, node.cores) for node in control.nodes}
    entities[GATEWAY] = Entity(instances, math.ceil(cores / instances))
    return replace(
        cloud,
        entities=entities,
        total_cores=sum(entity.instances * entity.cores for entity in entities.values()),
        procedure_rate=sum(procedures.values()),
        service_request_s=fixed + control.mean_response_s,
        packet_rate=traffic.packet_rate,
        gateway_capacity=capacity,
        buffer_packets=int(data_budget * capacity - 1),
    )
