from model_store import ModelStore
from tests.support.daily_load import replay
from tests.support.simulated_loop import SimulatedLoop, contract
from xproto.generated.models_pb2 import Plane


def test_a_forecast_from_yesterday_spends_less_time_saturated(tmp_path_factory):
    reactive, predictive = (
        replay(tmp_path_factory.mktemp(scaling), scaling, days=2, steps_a_day=480, boot_minutes=9)[1]
        for scaling in ("reactive", "predictive")
    )
    assert predictive.saturated_hours < reactive.saturated_hours / 2
    assert predictive.replica_hours < 1.5 * reactive.replica_hours


def test_with_no_history_the_reactive_rule_still_acts(tmp_path):
    world = SimulatedLoop(tmp_path, [contract("video")])
    world.edit(Plane, "video1", scaling="predictive")
    world.attach("video1", 0.9)
    world.run(2)
    assert world.names("video1") == ["video1", "video1-2"]


def test_history_is_kept_by_object_and_pruned(database_url):
    store = ModelStore(database_url)
    for time, values in [(10.5, {1: 3.0, 2: 9.0}), (20.0, {1: 4.0}), (20.0, {1: 5.0})]:
        store.history.record(time, values)
    assert store.history.read(1) == [(10.5, 3.0), (20.0, 5.0)]
    store.history.prune(before=15)
    assert (store.history.read(1), store.history.read(2)) == ([(20.0, 5.0)], [])
    store.close()
