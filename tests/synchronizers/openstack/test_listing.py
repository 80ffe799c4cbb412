import itertools
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from synchronizers.faults import PassingFault
from synchronizers.openstack.listing import Listing


def test_one_call_serves_many_waiters():
    calls, everybody = itertools.count(), threading.Barrier(20)
    listing, since = Listing(lambda: next(calls), max_age=600), time.monotonic()

    def wait(_):
        everybody.wait()
        return listing.get(since=since)

    with ThreadPoolExecutor(20) as pool:
        assert set(pool.map(wait, range(20))) == {0}


def test_a_list_that_was_under_way_during_a_change_does_not_answer_for_it():
    calls = itertools.count()

    def fetch():
        if (number := next(calls)) == 0:
            listing.outdate()
        return number

    listing = Listing(fetch, max_age=600)
    assert [listing.get(), listing.get(), listing.get(), listing.fresh()] == [0, 1, 1, 2]


def test_a_failure_is_not_remembered():
    answers = iter([None, "back"])

    def fetch():
        if answer := next(answers):
            return answer
        raise PassingFault("down")

    listing = Listing(fetch, max_age=600)
    with pytest.raises(PassingFault):
        listing.get()
    assert listing.get() == "back"
