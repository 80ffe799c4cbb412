from slice_control.provisioning.predictor import PERIODS_KEPT, Predictor
from slice_control.provisioning.state import PlaneState, ReplicaState, Rules


def test_history_is_pruned_even_after_its_plane_has_gone(store):
    rules = Rules()
    predictor = Predictor(store.history, rules)
    plane = PlaneState(7, "web1", "web", (ReplicaState(8, "web1", load=0.5),), predictive=True)
    for day in range(PERIODS_KEPT + 4):
        predictor.observe([plane], day * rules.forecast_period)
    assert len(store.history.read(plane.id)) == PERIODS_KEPT + 1
    predictor.observe([], 100 * rules.forecast_period)
    assert store.history.read(plane.id) == []
