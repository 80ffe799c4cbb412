from synchronizers.schedule import Backoff, Schedule


def delays(outcomes):
    schedule, now, found = Schedule(Backoff()), 0.0, []
    schedule.wake(1, now)
    for outcome in outcomes:
        assert schedule.take(now) == 1
        schedule.finish(1, outcome, now)
        assert schedule.take(now) is None
        found.append(schedule.next_time() - now)
        now = schedule.next_time()
    return found


def test_retries_back_off_to_a_limit_and_start_over_after_success():
    assert delays(["retrying"] * 9 + ["ready", "retrying"]) == [0.5, 1, 2, 4, 8, 16, 32, 60, 60, 300, 0.5]


def test_wakes_during_a_pass_earn_one_more_pass():
    schedule = Schedule(Backoff())
    schedule.wake(1, 0)
    assert schedule.take(0) == 1
    schedule.wake(1, 1)
    schedule.wake(1, 2)
    assert schedule.take(2) is None
    schedule.finish(1, "ready", 3)
    assert schedule.take(3) == 1
    schedule.finish(1, "ready", 3)
    assert schedule.take(3) is None


def test_a_burst_of_changes_during_a_short_fault_does_not_put_the_retry_off():
    schedule = Schedule(Backoff())
    for tenth in range(11):
        schedule.wake(1, tenth / 10)
        assert schedule.take(tenth / 10) == 1
        schedule.finish(1, "retrying", tenth / 10)
    assert schedule.next_time() == 2.5
