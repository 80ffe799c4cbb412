"""Mean rates of signalling procedures, from sessions, the inactivity timer, mobility and machine traffic."""

import math
from dataclasses import dataclass, field

import numpy as np
from scipy.linalg import expm

from core_planner.workload.traffic import PACKET_BYTES, App, Machine, mean_activity

PROCEDURES = {"SR": "Service request", "S1R": "S1 release", "HO": "Handover", "TAU": "Tracking area update"}
MESSAGES = {
    "MME": {"SR": 3, "S1R": 3, "HO": 2, "TAU": 2},
    "cSGW": {"SR": 1, "S1R": 1, "HO": 2, "TAU": 1},
    "cPGW": {"SR": 0, "S1R": 0, "HO": 2, "TAU": 0},
}
"""How many messages each entity serves in one procedure."""

Rates = dict[str, float]


@dataclass(frozen=True)
class Population:
    """Users move straight on, at up to `max_speed` m/s, over a grid of cells. Machines stand still."""

    apps: list[App]
    users: int
    machines: int = 0
    inactivity_timer: float = 10
    max_speed: float = 4.2
    cell_m: tuple[float, float] = (138, 129)
    cells_per_tracking_area_side: int = 10
    machine: Machine = field(default_factory=Machine)

    @property
    def session_rate(self) -> float:
        return 1 / sum(app.share * (app.mean_session + app.pause.mean) for app in self.apps)

    @property
    def packet_rate(self) -> float:
        """Of the users together. Machines' packets are too few and small to count."""
        size = sum(app.share * app.mean_periods * mean_activity(app.activity)[1] for app in self.apps)
        return self.users * self.session_rate * size / PACKET_BYTES


def user_rates(population: Population) -> Rates:
    """Procedures a second from one user."""
    timer, requests, connected = population.inactivity_timer, 0.0, 0.0
    for app in population.apps:
        sessions, readings = app.share * population.session_rate, app.mean_periods - 1
        requests += sessions * (readings * app.reading.exceeds(timer) + app.pause.exceeds(timer))
        lingering = readings * app.reading.mean_capped_at(timer) + app.pause.mean_capped_at(timer)
        connected += sessions * (app.mean_periods * mean_activity(app.activity)[0] + lingering)
    width, height = population.cell_m
    crossings = population.max_speed / 2 * 2 * (width + height) / (math.pi * width * height)
    updates = crossings / population.cells_per_tracking_area_side
    return {"SR": requests, "S1R": requests, "HO": crossings * connected, "TAU": updates}


def machine_rates(population: Population) -> Rates:
    """Procedures a second from one machine: the rate of packets after which the timer runs out."""
    machine = population.machine
    (up, down), sending = machine.leaving_rates, np.diag(machine.packet_rates)
    silent = expm((np.array([[-up, up], [down, -down]]) - sending) * population.inactivity_timer)
    requests = float((machine.state_odds @ sending @ silent).sum())
    return {"SR": requests, "S1R": requests, "HO": 0.0, "TAU": 0.0}


def procedure_rates(population: Population) -> Rates:
    user, machine = user_rates(population), machine_rates(population)
    return {name: population.users * user[name] + population.machines * machine[name] for name in PROCEDURES}


def message_rates(procedures: Rates) -> Rates:
    return {
        entity: sum(counts[name] * procedures[name] for name in counts) for entity, counts in MESSAGES.items()
    }
