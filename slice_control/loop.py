"""The closed loop: readings to the NSSF and to the provisioner, and decisions to the models."""

import threading
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from functools import cache

from model_store import ModelStore, Transaction, View, require_lease
from nssf_vnf.client import Load, NssfUnavailable
from slice_control.monitoring.readings import Detector, Flag, Reading, Target, flag_of
from slice_control.nssf_link import NssfLink
from slice_control.provisioning.decide import decide, run_timers
from slice_control.provisioning.enact import announce, enact, plane_states
from slice_control.provisioning.predictor import Predictor
from slice_control.provisioning.state import Decision, PlaneState, Rules, Timers
from slice_control.rounds import Survey, Turn, run_rounds
from synchronizers.backends import Cloud
from synchronizers.base import Defaults
from synchronizers.slice_table import Rates
from xproto.generated.models_pb2 import Contract, Plane, VSPGWUTenant

ACTOR = "provisioner"
BUSY_TICK, IDLE_TICK = 0.1, 1.0
REPORT_EVERY = 1.0


@dataclass(frozen=True)
class Observation:
    """One round's figures. The readings and flags are by replica name."""

    time: float = 0.0
    planes: Sequence[PlaneState] = ()
    readings: Mapping[str, Reading] = field(default_factory=dict)
    flags: Mapping[str, Flag] = field(default_factory=dict)


class ControlLoop:
    def __init__(
        self,
        store: ModelStore,
        cloud: Cloud,
        nssf: NssfLink,
        detector: Detector,
        rules: Rules,
        defaults: Defaults,
        watch_only: bool = False,
    ) -> None:
        self.rules = rules
        self.latest = Observation()
        self.observers: list[Callable[[Observation], None]] = []
        self.turn: Turn = lambda: nullcontext(True)
        self._predictor = Predictor(store.history, rules)
        self._store, self._nssf, self._detector = store, nssf, detector
        self._defaults, self._watch_only = defaults, watch_only
        self._size_of = cache(cloud.flavor)
        self._timers = Timers()
        self._revision = -1
        self._planes: list[PlaneState] = []
        self._saturated: set[int] = set()
        self._shortages: dict[int, str] = {}
        self._nodes = Survey(cloud.nodes)
        self._reported_at = float("-inf")
        self._announced: set[tuple[str, int]] = set()

    def run(self, stopping: threading.Event, traffic: threading.Event) -> None:
        """Ten rounds a second while `traffic` keeps being set, else one."""

        def pause() -> None:
            traffic.wait(IDLE_TICK - BUSY_TICK)
            if not stopping.wait(BUSY_TICK):
                traffic.clear()

        def step(deciding: bool) -> None:
            self.step(time.monotonic(), time.time(), deciding)

        run_rounds("control", step, self.turn, pause, stopping)

    def step(self, clock: float, now: float, deciding: bool = True) -> None:
        """`clock` is monotonic, for the samples. `now` is the time of day, for deadlines that are stored."""
        view = self._store.snapshot()
        edited = view.revision != self._revision
        if edited:
            self._read_models(view)
        readings = self._detector.readings(clock)
        flags = {
            replica.name: flag_of(
                readings.get(replica.name),
                self.rules.threshold,
                self.latest.flags.get(replica.name) == "saturated",
            )
            for plane in self._planes
            for replica in plane.replicas
        }
        if not edited and flags == self.latest.flags and clock - self._reported_at < REPORT_EVERY:
            self.latest = replace(self.latest, readings=readings)
            return
        self._reported_at = clock
        # Sessions are counted after the snapshot, so a replica that it shows as not offered can gain none.
        sessions = self._exchange_with_nssf(
            view, readings if deciding and not self._watch_only else {}, flags
        )
        planes = [self._with_figures(plane, readings, flags, sessions) for plane in self._planes]
        self._planes = planes
        self.latest = Observation(now, planes, readings, flags)
        for observe in self.observers:
            observe(self.latest)
        if not deciding:
            self._timers = Timers()
            return
        self._note_saturation(planes, readings)
        self._predictor.observe(planes, now)
        self._timers = run_timers(planes, self._timers, now, self.rules)
        decisions = decide(
            planes, lambda: self._nodes.at(clock), self._size_of, self._timers, now, self.rules
        )
        if self._watch_only:
            self._announce(decisions)
        else:
            self._enact(decisions, view)

    def _read_models(self, view: View) -> None:
        self._revision = view.revision
        self._nodes.forget()
        self._planes = plane_states(view, self._defaults)
        self._shortages = {plane.id: plane.shortage for plane in view.all(Plane) if plane.shortage}
        replicas = view.all(VSPGWUTenant)
        if not self._watch_only:
            self._saturated = {replica.id for replica in replicas if replica.saturated}
        broken_out = {contract.name for contract in view.all(Contract) if contract.breakout}
        self._detector.watch(
            {
                each.name: Target(
                    each.address,
                    each.switch_port or each.address,
                    *Rates.of(each)[2:],
                    detoured=each.service in broken_out,
                )
                for each in replicas
                if each.address
            }
        )

    def _exchange_with_nssf(
        self, view: View, readings: Mapping[str, Reading], flags: Mapping[str, Flag]
    ) -> Mapping[str, int] | None:
        loads = {
            name: Load(each.utilization, flags[name] == "saturated")
            for name, each in readings.items()
            if name in flags
        }
        try:
            nssf = self._nssf.client(view)
            if loads:
                require_lease()
                nssf.report_load(loads)
            return nssf.state().sessions
        except NssfUnavailable:
            return None

    def _with_figures(
        self,
        plane: PlaneState,
        readings: Mapping[str, Reading],
        flags: Mapping[str, Flag],
        sessions: Mapping[str, int] | None,
    ) -> PlaneState:
        figures = [
            (
                flags[replica.name],
                readings[replica.name].utilization if replica.name in readings else None,
                None if sessions is None else sessions.get(replica.name, 0),
            )
            for replica in plane.replicas
        ]
        forecast = self._predictor.replicas_for(plane)
        if forecast == plane.forecast and figures == [(r.flag, r.load, r.sessions) for r in plane.replicas]:
            return plane  # Most planes, most of the time.
        replicas = tuple(
            replace(replica, flag=flag, load=load, sessions=count)
            for replica, (flag, load, count) in zip(plane.replicas, figures, strict=True)
        )
        return replace(plane, replicas=replicas, forecast=forecast)

    def _note_saturation(self, planes: Sequence[PlaneState], readings: Mapping[str, Reading]) -> None:
        turned = [
            (plane, replica)
            for plane in planes
            for replica in plane.replicas
            if (replica.flag == "saturated") != (replica.id in self._saturated)
        ]

        def note(tx: Transaction) -> None:
            for plane, replica in turned:
                if not self._watch_only:
                    tx.report(replica.id, saturated=replica.flag == "saturated")
                if reading := readings.get(replica.name):
                    tx.event(
                        "saturated" if replica.flag == "saturated" else "relieved",
                        plane.name,
                        f"{replica.name} is at {reading.up:.0%} up and {reading.down:.0%} down",
                        service=plane.service,
                        replica=replica.name,
                        threshold=self.rules.threshold,
                        **{name: round(value, 3) for name, value in vars(reading).items()},
                    )

        if turned:
            self._store.edit(note, actor=ACTOR)
            self._saturated ^= {replica.id for _, replica in turned}

    def _enact(self, decisions: list[Decision], seen: View) -> None:
        blocked = {each.plane.id for each in decisions if each.action == "blocked"}
        over = self._shortages.keys() - blocked
        news = [d for d in decisions if d.action != "blocked" or self._shortages.get(d.plane.id) != d.reason]

        def edit(tx: Transaction) -> None:
            for plane_id in over:
                tx.report(plane_id, shortage=None)
            for decision in news:
                enact(tx, decision, seen)

        if over or news:
            self._store.edit(edit, actor=ACTOR)

    def _announce(self, decisions: list[Decision]) -> None:
        news = [each for each in decisions if (each.action, each.plane.id) not in self._announced]

        def tell(tx: Transaction) -> None:
            for decision in news:
                announce(tx, decision, "watch only: ")

        if news:
            self._store.edit(tell, actor=ACTOR)
        self._announced = {(each.action, each.plane.id) for each in decisions}
