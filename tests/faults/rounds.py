"""Plays a round's plan against the rig, and judges what follows."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager

from tests.faults.checks import Inspection
from tests.faults.injection import inject, sleep_until
from tests.faults.plan import OPENING, WATCHED
from tests.faults.rig import START_PATIENCE, running_rig
from tests.faults.traffic import Traffic
from tests.faults.users import ANY, Users

PATIENCE = 90
"""Seconds to recover in: the engine's longest back-off and a boot, well short of its five-minute re-check."""


class Game:
    def __init__(self, rig):
        self.rig = rig
        self.users = Users(rig)

    def play(self, plan, patience=PATIENCE):
        """Return what went wrong."""
        with ExitStack() as stops:
            watched = [imsi for imsi in WATCHED.values() if imsi in self.users.attached]
            flows = [stops.enter_context(closing(Traffic(self.rig, imsi))) for imsi in watched]
            harmed = self._act(plan)
            if self.rig.orchestrator.poll() is not None and not _kills(plan, "orchestrator"):
                return [f"the orchestrator ended with status {self.rig.orchestrator.returncode}"]
            self._allow_for(plan)
            problems = self.recover(patience)
            for flow in flows:
                if self.users.attached[flow.imsi] not in harmed:
                    problems += flow.problems()
                    self.users.counts["packets on healthy gateways"] += len(flow.answered)
        complaints, self.users.complaints = self.users.complaints, []
        return complaints + problems

    def recover(self, patience=PATIENCE):
        """Wait until all is in order, and take what stands then as promised. Else return what is not."""
        deadline = time.monotonic() + patience
        while problems := (found := Inspection(self.rig, self.users)).problems():
            if time.monotonic() > deadline:
                return problems
            if self.rig.orchestrator.poll() is not None:  # It may refuse to start among faults.
                self.rig.start_orchestrator(START_PATIENCE)
            time.sleep(0.25)
        self.users.contracts = {service: [planes] for service, planes in found.contracts.items()}
        self.users.assignments.clear()
        self.users.assignments.update({imsi: {replica} for imsi, replica in found.assignments})
        return []

    def _act(self, plan):
        """Return the names of the servers that were harmed."""
        start = time.monotonic()

        def perform(steps, do):
            for step in steps:
                sleep_until(start + step.at)
                do(step)

        with ThreadPoolExecutor() as pool:
            work = [
                pool.submit(perform, plan.edits, self.users.edit),
                pool.submit(perform, plan.ue_calls, self.users.call),
                pool.submit(perform, plan.nssf_calls, self.users.call),
            ]
            harmed = self._harm(plan.faults, start)
        for each in work:
            each.result()
        return harmed

    def _harm(self, faults, start):
        moments = [(at, fault) for fault in faults for at in (fault.begins, fault.ends)]
        holding, harmed = {}, set()
        with ExitStack() as everything:
            for at, fault in sorted(moments, key=lambda moment: moment[0]):
                sleep_until(start + at)
                if fault in holding:
                    holding[fault].close()
                    continue
                holding[fault] = everything.enter_context(ExitStack())
                if instance := holding[fault].enter_context(inject(self.rig, fault)):
                    harmed.add(instance.name)
                    self.users.counts[f"times that a fault did {fault}"] += 1
        return harmed

    def _allow_for(self, plan):
        """The losses that the manual admits."""
        # With a full disk the NSSF answers though it cannot write its journal.
        if plan.harms("disk") and _kills(plan, "nssf"):
            for call in (*plan.nssf_calls, *plan.ue_calls):
                self.users.assignments[call.imsi] |= {ANY, None}


def _kills(plan, target):
    return any((fault.action, fault.target) == ("kill", target) for fault in plan.faults)


@contextmanager
def started_game(folder, store):
    """With two services, and a UE on each whose traffic is watched."""
    with running_rig(folder, store) as rig:
        game = Game(rig)
        assert not (problems := game.play(OPENING)), problems
        for imsi in WATCHED.values():
            game.users.attach(imsi)
        assert not (problems := game.recover()), problems
        yield game
