"""The engine on a real store, with synchronizers that the tests steer."""

import threading

import pytest

from model_store import ModelStore
from synchronizers.base import Synchronizer
from synchronizers.engine import Engine
from synchronizers.faults import PassingFault, PermanentFault
from synchronizers.schedule import Backoff
from tests.support.system import eventually
from xproto.generated.models_pb2 import Flavor, Image, Site


class Steered(Synchronizer):
    """Its world is a dict of descriptions by name. `before[name]` runs first in each pass."""

    kind = "Flavor"

    def __init__(self):
        self.world, self.before, self.log = {}, {}, []

    def needs(self, obj, view):
        return view.find(Flavor, name=obj.flavor)

    def sync(self, obj, attempt):
        self.before.get(obj.name, lambda: None)()
        self.world[obj.name] = obj.description
        self.log.append(f"sync {obj.name}")

    def delete(self, obj, attempt):
        self.before.get(obj.name, lambda: None)()
        self.world.pop(obj.name, None)
        self.log.append(f"delete {obj.name}")


class Rig:
    def __init__(self, store):
        self.store, self.steered = store, Steered()

    def start(self, recheck=300.0):
        self.engine = Engine(self.store, [self.steered], Backoff(recheck, (60, 60), (0.01, 0.01)))
        self.engine.start()

    def create(self, name, **fields):
        return self.store.edit(lambda tx: tx.create(Flavor(name=name, **fields))).result

    def get(self, name):
        return self.store.snapshot().first(Flavor, name=name)

    def describe(self, name, description):
        obj = self.get(name)
        obj.description = description
        self.store.edit(lambda tx: tx.update(obj))

    def reaches(self, name, state):
        return eventually(lambda: (obj := self.get(name)).state == state and obj, what=f"{name} is {state}")

    def hold(self, name):
        entered, release = threading.Event(), threading.Event()
        self.steered.before[name] = lambda: (entered.set(), release.wait(30))
        return entered, release

    def fail(self, name, fault):
        def fail():
            self.steered.log.append(f"fail {name}")
            raise fault

        self.steered.before[name] = fail


@pytest.fixture
def rig(tmp_path):
    rig = Rig(ModelStore(f"sqlite:///{tmp_path}/models.db"))
    yield rig
    rig.engine.stop()
    rig.store.close()


def test_what_is_needed_comes_first_and_goes_last(rig):
    base = rig.create("base")
    top = rig.create("top", flavor="base")
    _, release = rig.hold("base")
    rig.start()
    assert rig.reaches("top", "waiting").backend_status == "waiting for Flavor base"
    release.set()
    rig.reaches("top", "ready")

    _, release = rig.hold("top")
    rig.store.edit(lambda tx: (tx.delete(base), tx.delete(top)))
    eventually(lambda: rig.store.snapshot().by_id(base.id).state == "waiting")
    release.set()
    eventually(lambda: not rig.store.snapshot().all(Flavor, deleted=True))
    assert list(dict.fromkeys(rig.steered.log)) == ["sync base", "sync top", "delete top", "delete base"]


def test_a_stuck_object_delays_no_other_and_its_edit_is_not_lost(rig):
    rig.start()
    entered, release = rig.hold("stuck")
    rig.create("stuck", description="first")
    assert entered.wait(30)
    rig.describe("stuck", "second")
    rig.create("other")
    rig.reaches("other", "ready")
    release.set()
    eventually(lambda: rig.get("stuck").enacted_revision == rig.get("stuck").revision)
    assert rig.steered.world["stuck"] == "second"


@pytest.mark.parametrize("fault", [PassingFault("the cloud is busy"), KeyError("the cloud is busy")])
def test_a_passing_fault_is_shown_once_and_retried(rig, fault):
    rig.fail("flaky", fault)
    rig.start()
    rig.create("flaky")
    assert "the cloud is busy" in rig.reaches("flaky", "retrying").backend_status
    eventually(lambda: rig.steered.log.count("fail flaky") > 3)
    rig.steered.before.clear()
    assert rig.reaches("flaky", "ready").backend_code == 1
    assert [event.kind for event in rig.store.events(subject="flaky")] == ["create", "retrying", "ready"]


def test_a_permanent_fault_waits_for_an_edit(rig):
    rig.fail("wrong", PermanentFault("no such image"))
    rig.start()
    rig.create("wrong")
    assert rig.reaches("wrong", "error").backend_code == 2
    rig.create("later")
    rig.reaches("later", "ready")
    assert rig.steered.log.count("fail wrong") == 1
    rig.steered.before.clear()
    rig.describe("wrong", "mended")
    rig.reaches("wrong", "ready")


def test_a_recheck_repairs_the_world_and_writes_nothing(rig):
    rig.start(recheck=0.02)
    rig.create("steady", description="as it should be")
    rig.reaches("steady", "ready")
    revision = rig.store.snapshot().revision
    rig.steered.world.clear()
    eventually(lambda: rig.steered.world == {"steady": "as it should be"} and len(rig.steered.log) > 3)
    assert rig.store.snapshot().revision == revision


def test_deleting_during_creation_and_creating_again_both_work(rig):
    rig.start()
    entered, release = rig.hold("twice")
    first = rig.create("twice")
    assert entered.wait(30)
    rig.store.edit(lambda tx: tx.delete(first))
    second = rig.create("twice")
    release.set()
    eventually(lambda: rig.store.snapshot().by_id(first.id) is None)
    assert rig.reaches("twice", "ready").id == second.id


def test_a_watched_kind_calls_for_a_pass(rig):
    rig.steered.watches = ("Site",)
    rig.start()
    rig.create("watcher")
    rig.reaches("watcher", "ready")
    rig.store.edit(lambda tx: tx.create(Site(name="lab")))
    eventually(lambda: rig.steered.log.count("sync watcher") == 2)


def test_a_deleted_object_with_no_synchronizer_is_purged(rig):
    image = rig.store.edit(lambda tx: tx.create(Image(name="old"))).result
    rig.store.edit(lambda tx: tx.delete(image))
    rig.start()
    eventually(lambda: rig.store.snapshot().by_id(image.id) is None)


def test_a_restart_checks_in_order_and_writes_nothing(rig):
    rig.create("base")
    top = rig.create("top", flavor="base")
    rig.start()
    rig.reaches("top", "ready")
    rig.engine.stop()
    revision = rig.store.snapshot().revision
    rig.steered.log.clear()
    entered, release = rig.hold("base")
    rig.start()
    assert entered.wait(30)
    rig.create("bystander")
    assert rig.reaches("bystander", "ready")
    assert not rig.engine.has_tried(top)
    release.set()
    eventually(lambda: rig.engine.has_tried(top))
    assert [each for each in rig.steered.log if "bystander" not in each][:2] == ["sync base", "sync top"]
    assert rig.store.snapshot().revision == revision + 2  # The bystander's creation, and its report.
