import logging
import threading
from contextlib import nullcontext

from model_store import StoreUnavailable
from slice_control import rounds
from synchronizers.faults import PassingFault


def test_rounds_outlive_faults_and_log_a_lasting_one_once(caplog, monkeypatch):
    monkeypatch.setattr(rounds, "PAUSE_AFTER_A_BUG", 0)
    down = StoreUnavailable("down")
    script, stopping = [down, down, PassingFault("503"), KeyError(), down, None, down], threading.Event()

    def step(_deciding):
        if error := script.pop(0):
            raise error

    with caplog.at_level(logging.WARNING):
        rounds.run_rounds("test", step, lambda: nullcontext(True), lambda: script or stopping.set(), stopping)
    assert [each.removeprefix("the test loop ") for each in caplog.messages] == [
        "skips rounds: down",
        "skips rounds: 503",
        "broke",
        "skips rounds: down",
        "skips rounds: down",
    ]


def test_the_cloud_is_asked_again_only_when_its_answer_is_old_or_forgotten():
    survey = rounds.Survey(iter(range(9)).__next__)
    assert [survey.at(clock) for clock in (0, 9, 11, 12)] == [0, 0, 1, 1]
    survey.forget()
    assert survey.at(12) == 2
