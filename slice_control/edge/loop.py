"""The edge's closed loop: round trips and metrics in, moves, breakouts and chains out."""

import threading
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from model_store import ModelStore, Transaction, View
from slice_control.edge import budgets, chains, reports
from slice_control.edge.latency import LatencyRules, Replica, Since, Step, decide, run_timers
from slice_control.edge_specs import FunctionSpec
from slice_control.provisioning.resources import Room
from slice_control.provisioning.state import PlaneState
from slice_control.rounds import Survey, Turn, run_rounds
from synchronizers.backends import Cloud
from xproto.generated.models_pb2 import (
    ChainTenant,
    Contract,
    Plane,
    ProbeTenant,
    VBBUTenant,
    VMMETenant,
    VSPGWUTenant,
)

ACTOR = "edge policy"
BUSY_TICK, IDLE_TICK = 0.25, 2.0


@dataclass(frozen=True)
class RoundTrips:
    """From the RAN, in ms."""

    by_address: Mapping[str, float] = field(default_factory=dict)
    by_site: Mapping[str, float] = field(default_factory=dict)


class _Watched:
    """What a round needs of the models. It is worked out once for each revision."""

    def __init__(self, view: View) -> None:
        self.view = view
        planes = view.all(Plane)
        self.budgeted = [plane for plane in planes if plane.latency_ms]
        self.faults = {plane.id: plane.latency_fault for plane in planes if plane.latency_fault}
        on_demand = {contract.id for contract in view.find(Contract, breakout="over-budget")}
        self.left_out = [
            p.id for p in planes if p.broken_out and not (p.latency_ms and p.contract_id in on_demand)
        ]
        self.functions: list[tuple[Contract, FunctionSpec]] = chains.on_demand(view)
        self.probe = next(
            (each.endpoint for each in view.all(ProbeTenant) if each.boot_id and each.endpoint), ""
        )
        replicas = [each for each in view.all(VSPGWUTenant) if each.boot_id] if self.probe else []
        hosts: list[Any] = [
            each for each in (view.first(VMMETenant), view.first(VBBUTenant)) if each and each.boot_id
        ]
        # A site's round trip is that of a host that stays there, or else that of a gateway.
        self.sites = {each.address: each.site for each in (*replicas, *hosts) if each.site}
        urgent = {plane.id for plane in self.budgeted}
        self.targets = {
            "closely": [each.address for each in replicas if each.plane_id in urgent],
            "gateways": [each.address for each in replicas if each.plane_id not in urgent],
            "hosts": [each.address for each in hosts],
        }


class EdgeLoop:
    def __init__(
        self,
        store: ModelStore,
        cloud: Cloud,
        planes: Callable[[], Sequence[PlaneState]],
        rules: LatencyRules,
        watch_only: bool = False,
    ) -> None:
        """`planes` gives the provisioner's figures of the moment."""
        self.rules = rules
        self.latest = RoundTrips()
        self._store, self._planes, self._watch_only = store, planes, watch_only
        self._size_of = cache(cloud.flavor)
        self._watched = _Watched(store.snapshot())
        self._since = Since()
        self._room = Survey(lambda: Room(node for node in cloud.nodes() if node.zone))
        self._announced: set[object] = set()

    def run(self, stopping: threading.Event, turn: Turn) -> None:
        def pause() -> None:
            stopping.wait(BUSY_TICK if self._watched.budgeted or self._watched.functions else IDLE_TICK)

        run_rounds("edge", lambda deciding: self.step(time.monotonic(), deciding), turn, pause, stopping)

    def step(self, now: float, deciding: bool = True) -> None:
        if (view := self._store.snapshot()).revision != self._watched.view.revision:
            self._watched = _Watched(view)
            self._room.forget()
        watched = self._watched
        measured = (watched.probe and reports.ask(watched.probe, "round_trips", **watched.targets)) or {}
        sites = {site: measured[address] for address, site in watched.sites.items() if address in measured}
        self.latest = RoundTrips(measured, sites)
        if not deciding:
            self._since = Since()
            return
        planes = [budgets.budget_of(plane, view, measured) for plane in watched.budgeted]
        self._since = run_timers(planes, sites, self._since, now, self.rules)
        steps = list(
            decide(planes, sites, lambda *wish: self._claim(now, *wish), self._since, now, self.rules)
        )
        amendments = list(chains.amendments(watched.functions, view, self._planes(), _idle_seconds))
        (self._announce if self._watch_only else self._enact)(steps, amendments)

    def _claim(self, now: float, replica: Replica, site: str) -> bool:
        flavors = (
            each.flavor for plane in self._planes() for each in plane.replicas if each.id == replica.id
        )
        return any(self._room.at(now).claim(self._size_of(flavor), site) for flavor in flavors)

    def _enact(self, steps: list[Step], amendments: list[chains.Amendment]) -> None:
        watched = self._watched
        faults = {step.budget.plane_id: step for step in reversed(steps) if step.action == "over-budget"}
        news = [step for step in steps if step.action != "over-budget"]
        news += [step for plane, step in faults.items() if watched.faults.get(plane) != step.reason[:1024]]
        mended = watched.faults.keys() - faults.keys()

        def edit(tx: Transaction) -> None:
            for plane_id in mended:
                tx.report(plane_id, latency_fault=None)
            for plane_id in watched.left_out:
                tx.report(plane_id, broken_out=None)
            for step in news:
                budgets.enact(tx, step, watched.view)
            for amendment in amendments:
                contract = tx.first(Contract, name=amendment.service)
                if contract and contract == watched.view.get(Contract, contract.id):
                    chains.amend(tx, amendment, contract)

        if news or mended or amendments or watched.left_out:
            self._store.edit(edit, actor=ACTOR)

    def _announce(self, steps: list[Step], amendments: list[chains.Amendment]) -> None:
        by_step = {(step.action, step.budget.plane_id): step for step in steps}
        by_amendment = {each[:3]: each for each in amendments}
        self._room.forget()  # Nothing has taken what was claimed.

        def tell(tx: Transaction) -> None:
            for step in (each for key, each in by_step.items() if key not in self._announced):
                budgets.announce(tx, step, "watch only: ")
            for amendment in (each for key, each in by_amendment.items() if key not in self._announced):
                chains.announce(tx, amendment, "watch only: ")

        if {*by_step, *by_amendment} - self._announced:
            self._store.edit(tell, actor=ACTOR)
        self._announced = {*by_step, *by_amendment}


def _idle_seconds(tenant: ChainTenant) -> float:
    activity = reports.ask(tenant.endpoint, "activity") if tenant.boot_id and tenant.endpoint else None
    return float(activity["idle_seconds"]) if activity else 0.0
