"""The decisions for one moment. A plane gets at most one step a round, so each builds on settled facts."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

from slice_control.provisioning.resources import Room
from slice_control.provisioning.state import Action, Decision, PlaneState, ReplicaState, Rules, Timers
from synchronizers.backends import ComputeNode, Size
from synchronizers.faults import Fault

LONGEST_OBSTACLE = 255


def run_timers(planes: Sequence[PlaneState], timers: Timers, now: float, rules: Rules) -> Timers:
    idle = (r for plane in planes for r in plane.replicas if r.flag == "unused" and r.sessions == 0)
    return Timers(
        calm={plane.id: timers.calm.get(plane.id, now) for plane in planes if _is_calm(plane, rules)},
        unused={replica.id: timers.unused.get(replica.id, now) for replica in idle},
    )


def decide(
    planes: Sequence[PlaneState],
    nodes: Callable[[], Sequence[ComputeNode]],
    size_of: Callable[[str], Size],
    timers: Timers,
    now: float,
    rules: Rules,
) -> list[Decision]:
    """`nodes` and `size_of` are asked only when a plane needs room."""
    return _Round(planes, nodes, size_of, timers, now, rules).decide()


def _floor(plane: PlaneState) -> int:
    return min(max(plane.min, plane.forecast), plane.max)


def _load_without_one(plane: PlaneState) -> float | None:
    loads = [replica.load for replica in plane.serving if replica.load is not None]
    return sum(loads) / (len(loads) - 1) if len(loads) == len(plane.serving) > 1 else None


def _is_calm(plane: PlaneState, rules: Rules) -> bool:
    if len(plane.kept) <= _floor(plane) or any(replica.flag == "saturated" for replica in plane.replicas):
        return False
    load = _load_without_one(plane)
    return load is not None and load < rules.scale_in_below


def _emptiest(replicas: Sequence[ReplicaState]) -> ReplicaState:
    return min(replicas, key=lambda replica: (replica.sessions or 0, -replica.id))


class _Round:
    def __init__(
        self,
        planes: Sequence[PlaneState],
        nodes: Callable[[], Sequence[ComputeNode]],
        size_of: Callable[[str], Size],
        timers: Timers,
        now: float,
        rules: Rules,
    ) -> None:
        self.planes, self.nodes, self.size_of = planes, nodes, size_of
        self.timers, self.now, self.rules = timers, now, rules
        self.decisions: list[Decision] = []
        self.stepped: set[int] = set()
        self.needs = {plane.id: need for plane in planes if (need := self._need(plane))}

    def decide(self) -> list[Decision]:
        # Need comes first, to the replicas that would else be removed and to the room that spares would take.
        for plane in self.planes:
            if plane.id in self.needs:
                self._grow(plane, self.needs[plane.id])
        for step in (self._finish_draining, self._shrink, self._keep_spares):
            for plane in self.planes:
                if plane.id not in self.stepped:
                    step(plane)
        return self.decisions

    @cached_property
    def room(self) -> Room:
        room = Room(self.nodes())
        for plane in self.planes:
            for replica in plane.replicas:
                if not replica.placed:
                    with suppress(Fault):  # Its flavor is unknown, so it will not boot either.
                        room.reserve(self.size_of(replica.flavor), replica.node, plane.zone)
        return room

    def _need(self, plane: PlaneState) -> str | None:
        if not plane.enabled:
            return None
        full = [replica for replica in plane.replicas if replica.flag == "saturated" and replica.selectable]
        if plane.scales and full and all(replica.flag == "saturated" for replica in plane.serving):
            loads = ", ".join(f"{replica.name} is at {replica.load:.0%}" for replica in full)
            return f"{loads}, and no other replica has room"
        if len(plane.kept) < _floor(plane):
            source = "its minimum is" if len(plane.kept) < plane.min else "the forecast calls for"
            return f"{source} {_floor(plane)}, and it has {len(plane.kept)}"
        return None

    def _grow(self, plane: PlaneState, need: str) -> None:
        usable = [replica for replica in plane.replicas if replica.selectable and replica.flag != "saturated"]
        if len(plane.kept) < plane.max and (leaving := [each for each in usable if each.surplus]):
            self._step("recall", plane, need, leaving[0])
        elif spares := [replica for replica in usable if replica.spare and not replica.draining]:
            self._step("promote", plane, need, spares[0])
        elif len(plane.replicas) >= plane.max:
            self._block(plane, need, f"it has its maximum of {plane.max} replicas")
        else:
            self._add(plane, need)

    def _claim(self, plane: PlaneState) -> str | None:
        return self.room.claim(self.size_of(plane.replicas[0].flavor), plane.zone)

    def _add(self, plane: PlaneState, need: str) -> None:
        try:
            node = self._claim(plane)
        except Fault as fault:
            return self._block(plane, need, str(fault)[:LONGEST_OBSTACLE])
        return self._step("add", plane, need, node=node) if node else self._take_unused(plane, need)

    def _take_unused(self, plane: PlaneState, need: str) -> None:
        """Algorithm 1, in two steps: only a replica that the NSSF no longer offers is sure to stay empty."""
        like = plane.replicas[0]
        others = [
            (donor, replica)
            for donor in self.planes
            if donor.service != plane.service and donor.zone == plane.zone
            if donor.id not in self.stepped and donor.id not in self.needs
            for replica in donor.replicas
            if (replica.flavor, replica.vendor) == (like.flavor, like.vendor)
            if replica.selectable and replica.placed and replica.sessions == 0
        ]
        for donor, replica in others:
            if replica.surplus and len(donor.kept) >= donor.min:
                self.stepped.add(donor.id)
                if replica.emptied:
                    self._step("take", plane, f"{need}; the cloud is full", replica)
                return
        unused = [(donor, replica) for donor, replica in others if self._can_give(donor, replica)]
        if not unused:
            self._block(plane, need, "the cloud is full, and no other contract has an unused replica")
            return
        donor, replica = min(unused, key=lambda pair: (self.timers.unused[pair[1].id], pair[1].id))
        idle = self.now - self.timers.unused[replica.id]
        self._drain(donor, replica, f"it has been unused for {idle:.0f} s, and {plane.name} needs it")

    def _can_give(self, donor: PlaneState, replica: ReplicaState) -> bool:
        if self.now - self.timers.unused.get(replica.id, float("inf")) < self.rules.unused_after:
            return False
        if replica.draining or replica.spare:
            return not replica.draining
        relieved = any(each.flag != "saturated" for each in donor.serving if each is not replica)
        return relieved and len(donor.kept) > _floor(donor)

    def _finish_draining(self, plane: PlaneState) -> None:
        for replica in plane.replicas:
            if not replica.draining:
                continue
            if replica.emptied:
                return self._step("remove", plane, "it is drained", replica)
            if replica.drain_deadline is None:
                deadline = self.now + self.rules.drain_deadline
                return self._step(
                    "set-deadline", plane, "the operator is draining it", replica, deadline=deadline
                )
            if self.now >= replica.drain_deadline:
                return self._step("remove", plane, "its drain deadline has passed", replica)
        return None

    def _shrink(self, plane: PlaneState) -> None:
        spares = [replica for replica in plane.replicas if replica.spare and not replica.draining]
        if len(spares) > plane.spares or (spares and len(plane.kept) + len(spares) > plane.max):
            self._drain(plane, spares[-1], "it is one spare too many")
        elif len(plane.kept) > (limit := plane.max if plane.scales else plane.min):
            disabled = [replica for replica in plane.kept if not replica.selectable]
            self._drain(plane, _emptiest(disabled or plane.kept), f"the plane may have only {limit}")
        elif (calm := self.now - self.timers.calm.get(plane.id, float("inf"))) >= self.rules.scale_in_after:
            load = _load_without_one(plane)
            self._drain(
                plane,
                _emptiest(plane.serving),
                f"the others would be at {load:.0%}, after {calm:.0f} s of calm",
            )

    def _keep_spares(self, plane: PlaneState) -> None:
        spares = sum(replica.spare and not replica.draining for replica in plane.replicas)
        wanted = spares < plane.spares and len(plane.replicas) < plane.max and plane.enabled
        with suppress(Fault):  # A spare can wait, and the other planes must not.
            if wanted and (node := self._claim(plane)):
                self._step("add-spare", plane, f"it has {spares} of its {plane.spares} spares", node=node)

    def _drain(self, plane: PlaneState, replica: ReplicaState, reason: str) -> None:
        self._step("drain", plane, reason, replica, deadline=self.now + self.rules.drain_deadline)

    def _block(self, plane: PlaneState, need: str, obstacle: str) -> None:
        figures = {**self._figures(plane), "need": need}
        self.decisions.append(Decision("blocked", plane, obstacle, figures=figures))

    def _step(
        self,
        action: Action,
        plane: PlaneState,
        reason: str,
        replica: ReplicaState | None = None,
        **details: Any,
    ) -> None:
        self.stepped.add(plane.id)
        self.decisions.append(
            Decision(action, plane, reason, replica, figures=self._figures(plane), **details)
        )

    def _figures(self, plane: PlaneState) -> Mapping[str, Any]:
        return {
            "threshold": self.rules.threshold,
            "min": plane.min,
            "max": plane.max,
            "utilization": {each.name: each.load and round(each.load, 3) for each in plane.replicas},
            "sessions": {each.name: each.sessions for each in plane.replicas},
        }
