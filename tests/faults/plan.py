"""What happens in a round, and when. It follows from the seed and the round's number alone."""

import random
from dataclasses import dataclass

from tests.faults.trouble import MODES

SERVICES = {"video": 1, "web": 2, "iot": 3}
LASTING = ("video", "web")
"""These keep their first plane, so a UE there has no reason to lose a packet."""
STEERED = "iot"
"""Its packets pass a breakout and a firewall."""
FUNCTIONS = ("breakout", "firewall")
PROCESSES = ("orchestrator", "nssf", "spgwu", "spgwc", "database")
SIGNALS = ("kill", "freeze")


def imsi_of(serial, service, plane):
    """The last two digits name the service and the plane."""
    return f"00101{serial:08}{SERVICES[service]}{plane_number(service, plane)}"


def service_of(imsi):
    return next(name for name, number in SERVICES.items() if number == int(imsi[-2]))


def plane_number(service, plane):
    return 2 * SERVICES[service] - 2 + plane


WATCHED = {service: imsi_of(0, service, 1) for service in LASTING}
ATTACHING = [imsi_of(1, service, plane) for service in SERVICES for plane in (1, 2)]
SELECTING = [imsi_of(serial, name, plane) for serial in range(2, 8) for name in SERVICES for plane in (1, 2)]


@dataclass(frozen=True)
class Fault:
    action: str
    target: str
    begins: float
    ends: float
    pick: int = 0
    """Which gateway, counted round among those that run."""

    def __str__(self):
        return f"{self.action} {self.target}"


@dataclass(frozen=True)
class Edit:
    at: float
    service: str
    planes: dict | None
    """The downrate in Mb/s and the number of replicas, by plane. None deletes the contract."""


@dataclass(frozen=True)
class Call:
    at: float
    action: str
    imsi: str


@dataclass(frozen=True)
class Plan:
    faults: tuple[Fault, ...] = ()
    edits: tuple[Edit, ...] = ()
    ue_calls: tuple[Call, ...] = ()
    nssf_calls: tuple[Call, ...] = ()

    def harms(self, target):
        return any(fault.target == target for fault in self.faults)


OPENING = Plan(edits=tuple(Edit(0, service, {f"{service}1": (10, 1)}) for service in LASTING))


def draw(seed, number, store):
    rng = random.Random(f"{seed}/{number}")
    actions = dict.fromkeys(PROCESSES, SIGNALS)
    actions |= dict.fromkeys(("cloud", "vtn", "ansible"), MODES) | {"disk": ("fill",)}
    if store == "sqlite":
        del actions["database"]
    faults = [_fault(rng, each, actions[each]) for each in rng.sample(list(actions), rng.randint(1, 3))]
    edited = rng.sample(list(SERVICES), rng.randint(1, 2))
    edits = [Edit(at, name, _planes(rng, name)) for at, name in zip(_times(rng, 2, 1), edited, strict=False)]
    ue_actions, nssf_actions = ["attach"] * 3 + ["detach"], ["select"] * 3 + ["release"]
    ue_calls = [Call(at, rng.choice(ue_actions), rng.choice(ATTACHING)) for at in _times(rng, 3, 2)]
    nssf_calls = [Call(at, rng.choice(nssf_actions), rng.choice(SELECTING)) for at in _times(rng, 30, 2.5)]
    if rng.random() < 0.3:
        faults.append(_fault(rng, rng.choice(FUNCTIONS), SIGNALS))
    return Plan(tuple(faults), tuple(edits), tuple(ue_calls), tuple(nssf_calls))


def _fault(rng, target, actions):
    begins = rng.uniform(0, 1)
    ends = begins + rng.uniform(0.3, 1.8)
    return Fault(rng.choice(actions), target, begins, ends, rng.randrange(1000))


def _times(rng, count, span):
    return sorted(rng.uniform(0, span) for _ in range(count))


def _planes(rng, service):
    if service not in LASTING and rng.random() < 0.4:
        return None
    planes = {f"{service}1": (rng.choice((10, 10, 10, 20)), 1)}
    if rng.random() < 0.5:
        planes[f"{service}2"] = (rng.choice((30, 30, 40)), rng.choice((1, 1, 2)))
    return planes
