"""What holds under any load, with the operator and restarts in between."""

import random
from collections import Counter

import pytest

from tests.support.simulated_loop import SimulatedLoop, contract
from xproto.generated.models_pb2 import Plane, VSPGWUTenant

SERVICES = ("video", "web", "iot")


def stir(world, rng, disabled, busy):
    plane = f"{rng.choice(SERVICES)}1"
    roll = rng.random()
    if roll < 0.3:
        world.attach(busy, rng.choice([0, 0.3, 0.5, 0.9]))
    elif roll < 0.55 and world.ues:
        world.ues.remove(rng.choice(world.ues))
    elif roll < 0.58:
        world.edit(Plane, plane, selectable=plane in disabled)
        disabled ^= {plane}
    elif roll < 0.6:
        world.restart()
    elif roll < 0.7:
        for ue in world.ues:
            ue[1] = rng.choice([0, 0, 0, 0.1, 0.9])


def check(world, before, disabled):
    view, sessions = world.store.snapshot(), Counter(replica for replica, _ in before["ues"])
    for plane in view.all(Plane):
        replicas = view.find(VSPGWUTenant, plane_id=plane.id)
        assert len(replicas) <= plane.max_replicas
        assert sum(not each.draining and not each.spare for each in replicas) >= plane.min_replicas
        if plane.name in disabled:
            assert not plane.selectable
            assert not any(each.selectable or each.offered for each in replicas)
    for node, used in Counter(each.host or each.node for each in view.all(VSPGWUTenant)).items():
        assert used <= world.slots[node] - 1
    for old in before["replicas"]:
        new = view.get(VSPGWUTenant, old.id)
        if sessions[old.id] and (new is None or new.plane_id != old.plane_id):
            assert (new, old.draining) == (None, True)
            assert world.now >= old.drain_deadline


def test_limits_sessions_and_the_operators_word_hold(tmp_path_factory):
    seen = Counter()
    for seed in range(8):
        rng = random.Random(seed)
        contracts = [
            contract(name, min=rng.randint(1, 2), max=rng.randint(2, 4), spare=rng.randint(0, 1))
            for name in SERVICES
        ]
        world = SimulatedLoop(
            tmp_path_factory.mktemp("loop"), contracts, slots=rng.choice([[7], [4, 4], [5, 5]])
        )
        disabled = set()
        for second in range(240):
            stir(world, rng, disabled, busy=f"{SERVICES[second // 40 % 3]}1")
            before = {"replicas": world.replicas(), "ues": list(world.ues)}
            world.run(1)
            check(world, before, disabled)
        seen.update(event.kind for event in world.decisions())
        world.store.close()
    assert seen.keys() >= {"add", "add-spare", "promote", "recall", "take", "drain", "remove", "blocked"}


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("level", [0.8, 0.5])
def test_load_that_hovers_at_a_threshold_does_not_flap(tmp_path, seed, level):
    rng = random.Random(seed)
    world = SimulatedLoop(tmp_path, [contract("video")])
    ue = world.attach("video1", 0.9)
    for _ in range(300):
        world.run(1)
        ue[1] = level + rng.uniform(-0.09, 0.09)
    assert [event.kind for event in world.decisions()] in (["add"], ["add", "drain", "remove"])
    assert sum(event.kind == "saturated" for event in world.store.events(limit=1000)) == 1


class Crash(Exception):
    pass


@pytest.mark.parametrize("committed", [False, True])
@pytest.mark.parametrize("nth_edit", [1, 2])
def test_a_restart_in_mid_decision_adds_no_second_twin(tmp_path, monkeypatch, nth_edit, committed):
    world = SimulatedLoop(tmp_path, [contract("video")], boot_seconds=5)
    world.attach("video1", 0.9)
    edit, calls = world.store.edit, []

    def crashing(change, **options):
        calls.append(change)
        if len(calls) != nth_edit or committed:
            edit(change, **options)
        if len(calls) == nth_edit:
            raise Crash

    with monkeypatch.context() as patch, pytest.raises(Crash):
        patch.setattr(world.store, "edit", crashing)
        world.run(1)
    for _ in range(10):
        world.restart()
        world.run(1)
    assert world.names("video1") == ["video1", "video1-2"]


def test_a_decision_on_stale_models_is_dropped(tmp_path, monkeypatch):
    world = SimulatedLoop(tmp_path, [contract("video")])
    world.attach("video1", 0.9)
    nodes = world.nodes

    def operator_steps_in():
        world.edit(Plane, "video1", selectable=False)
        return nodes()

    monkeypatch.setattr(world, "nodes", operator_steps_in)
    world.restart()
    world.run(3)
    assert world.names("video1") == ["video1"]
