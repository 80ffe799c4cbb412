"""Each kind of decision, on a virtual clock."""

import pytest

from slice_control.provisioning.resources import Room, free_slots, instance_limit
from synchronizers.backends import ComputeNode, Size
from synchronizers.faults import PassingFault
from tests.support.simulated_loop import FLAVOR, SimulatedLoop, contract
from xproto.generated.models_pb2 import Plane, VSPGWUTenant


@pytest.fixture
def simulate(tmp_path):
    return lambda *contracts, **options: SimulatedLoop(tmp_path, contracts, **options)


def actions(world):
    return [event.kind for event in world.decisions()]


def test_the_theses_node_holds_twelve_and_keeps_one_free():
    node = ComputeNode("compute", Size(8, 16384), Size(0, 0))
    assert (instance_limit(node, FLAVOR), free_slots(node, FLAVOR)) == (12, 11)
    assert instance_limit(node, Size(16, 512)) == 8


def test_the_least_used_node_is_filled_first():
    room = Room([ComputeNode("a", Size(8, 6144), Size(4, 4096)), ComputeNode("b", Size(8, 6144), Size(0, 0))])
    assert [room.claim(FLAVOR) for _ in range(5)] == ["b", "b", "a", "b", None]


def test_a_saturated_replica_gets_one_twin_which_goes_after_the_calm(simulate):
    world = simulate(contract("video"))
    heavy = world.attach("video1", 0.9)
    world.run(1)
    assert world.reported["video1"].saturated
    world.run(20)
    assert world.names("video1") == ["video1", "video1-2"]
    (added,) = world.decisions()
    assert (added.figures["utilization"], added.figures["threshold"]) == ({"video1": 0.9}, 0.8)
    heavy[1] = 0.1
    world.run(9)
    assert actions(world) == ["add"]
    world.run(5)
    assert (actions(world), world.names("video1")) == (["add", "drain", "remove"], ["video1"])


def with_twin(world, plane):
    """Leave a light UE on each of two replicas."""
    first = world.attach(plane, 0.9)
    world.run(4)
    second = world.attach(plane, 0.1)
    first[1] = 0.1
    return first, second


def test_a_replica_with_sessions_drains_until_its_deadline(simulate):
    world = simulate(contract("video"))
    with_twin(world, "video1")
    world.run(40)
    assert [replica.draining for replica in world.replicas()] == [False, True]
    world.run(2)
    assert "deadline has passed" in world.decisions()[-1].message
    assert world.names("video1") == ["video1"]


def test_returning_load_calls_a_drain_off(simulate):
    world = simulate(contract("video"))
    first, _ = with_twin(world, "video1")
    world.run(15)
    first[1] = 0.9
    world.run(60)
    assert actions(world) == ["add", "drain", "recall"]


def test_unknown_load_is_not_taken_for_none(simulate):
    world = simulate(contract("video"))
    with_twin(world, "video1")
    world.blind = True
    world.run(60)
    assert actions(world) == ["add"]


def test_a_full_cloud_gives_up_the_longest_unused_replica_of_another_contract(simulate):
    world = simulate(
        contract("video"), contract("web", min=2), contract("iot", min=2), contract("sms"), slots=[7]
    )
    visitor, resident = world.attach("web1", 0.1), world.attach("web1", 0.1)
    world.attach("iot1", 0.1)
    world.run(3)
    world.ues.remove(visitor)
    world.run(6)
    oldest = world.replicas("iot1")[1]
    world.apply([contract("web"), contract("iot")])
    world.edit(Plane, "video1", downrate=20)
    world.attach("video1", 0.9)
    world.run(4)
    twin = world.replicas("video1")[1]
    assert (twin.id, twin.name, twin.service, twin.downrate) == (oldest.id, "video1-2", "video", 20)
    assert (actions(world), twin.offered) == (["drain", "take"], True)
    assert resident in world.ues


@pytest.mark.parametrize(("maximum", "obstacle"), [(4, "the cloud is full"), (1, "its maximum of 1")])
def test_a_shortage_is_told_once_and_ends_with_the_load(simulate, maximum, obstacle):
    world = simulate(contract("video", max=maximum), contract("web"), slots=[3])
    heavy = world.attach("video1", 0.9)
    world.run(30)
    assert actions(world) == ["blocked"]
    assert obstacle in world.store.snapshot().first(Plane, name="video1").shortage
    assert world.replicas("video1")[0].offered
    heavy[1] = 0.2
    world.run(2)
    assert not world.store.snapshot().first(Plane, name="video1").shortage


def test_a_spare_is_withheld_then_promoted_and_replaced(simulate):
    world = simulate(contract("video", spare=1))
    world.run(60)
    assert [replica.offered for replica in world.replicas()] == [True, False]
    world.attach("video1", 0.9)
    world.run(1)
    assert [replica.offered for replica in world.replicas()] == [True, True]
    world.run(5)
    assert actions(world) == ["add-spare", "promote", "add-spare"]


@pytest.mark.parametrize("maximum", [1, 4])
def test_draining_a_planes_last_replica_replaces_it(simulate, maximum):
    world = simulate(contract("video", max=maximum))
    (old,) = world.replicas()
    world.edit(VSPGWUTenant, "video1", draining=True)
    world.run(8)
    (new,) = world.replicas("video1")
    assert (new.id != old.id, new.offered) == (True, True)


def test_a_fixed_plane_never_grows(simulate):
    world = simulate(contract("video"))
    world.edit(Plane, "video1", scaling="fixed")
    world.attach("video1", 0.9)
    world.run(10)
    assert actions(world) == []


def test_watching_decides_and_changes_nothing(simulate):
    world = simulate(contract("video"), watch_only=True)
    revision = world.store.snapshot().revision
    world.attach("video1", 0.9)
    world.run(10)
    assert [event.message.split(":")[:2] for event in world.decisions()] == [
        ["watch only", " video1 gets a twin"]
    ]
    assert (world.store.snapshot().revision, world.reported) == (revision, {})


def test_a_cloud_that_fails_holds_up_only_the_plane_that_needs_room(simulate, monkeypatch):
    world, asked = simulate(contract("video"), contract("web", spare=1)), []

    def fail():
        asked.append(world.now)
        raise PassingFault("cannot reach the compute service")

    world.run(3)
    monkeypatch.setattr(world, "nodes", fail)
    world.restart()
    world.attach("video1", 0.9)
    world.attach("web1", 0.9)
    world.run(5)
    assert world.store.snapshot().first(Plane, name="video1").shortage == "cannot reach the compute service"
    assert "promote" in actions(world)
    assert len(asked) == 1
