from collections import Counter
from dataclasses import replace

import pytest

from nssf_vnf.journal import Change, Journal
from nssf_vnf.selector import Selector
from nssf_vnf.subscribers import SubscriberIndex
from nssf_vnf.table import Replica, Subscriber
from tests.support.nssf import plane, two_services


def imsi(number):
    return f"00101{number:010}"


class Bench:
    """A selector on a virtual clock, whose subscribers all have video and web."""

    def __init__(self, folder):
        self.folder = folder
        self.now = 0.0
        self.start()

    def start(self):
        self.selector = Selector(
            Journal(self.folder), assignment_ttl=1000, report_ttl=10, clock=lambda: self.now
        )
        self.install(
            two_services("a", "b", "c"), SubscriberIndex([Subscriber("00101*", ("video", "web"), None)])
        )
        self.open()

    def restart(self):
        self.selector.journal.close()
        self.start()

    def __getattr__(self, operation):
        def call(*arguments, **options):
            with self.selector:
                return getattr(self.selector, operation)(*arguments, **options)

        return call

    def attach(self, *numbers):
        return Counter(self.select(imsi(number)).replica.name for number in numbers)

    def occupied(self):
        return +Counter(self.sessions())

    def report(self, **utilizations):
        for replica, utilization in utilizations.items():
            self.report_load(replica, utilization, utilization >= 0.8)


@pytest.fixture
def bench(tmp_path):
    bench = Bench(tmp_path)
    yield bench
    bench.selector.journal.close()


@pytest.mark.parametrize("reports", [{}, {"a": 0.1, "b": 0.1, "c": 0.1}])
def test_a_burst_spreads_evenly_over_equal_gateways(bench, reports):
    bench.report(**reports)
    assert bench.attach(*range(300)) == {"a": 100, "b": 100, "c": 100}


def test_idle_ues_spread_evenly_despite_noise_in_the_reports(bench):
    for number in range(30):
        bench.report(a=0.0001, b=0.002, c=0.0)
        bench.attach(number)
    assert bench.occupied() == {"a": 10, "b": 10, "c": 10}


def test_ues_sent_since_the_report_count_until_they_are_released(bench):
    bench.report(a=0.1, b=0.3, c=0.7)
    for number in range(5):
        assert bench.attach(number) == {"a": 1}
        bench.release(imsi(number))
    assert bench.attach(1, 2) == {"a": 1, "b": 1}


def test_a_released_ue_takes_its_share_of_the_report_along(bench):
    bench.attach(0, 1, 2)
    bench.report(a=0.2, b=0.2, c=0.7)
    bench.release(imsi(2))
    assert bench.attach(3) == {"c": 1}


def test_a_report_expires(bench):
    bench.report(a=0.9, b=0.9)
    assert bench.attach(0, 1, 2) == {"c": 3}
    bench.now += 10
    assert bench.attach(3, 4) == {"a": 1, "b": 1}


def test_asking_again_or_dry_records_nothing(bench):
    bench.attach(0)
    bench.selector.journal.take()
    bench.selector.journal.confirm()
    bench.attach(0, 0)
    assert bench.select(imsi(1), dry_run=True).replica.name == "b"
    assert (bench.occupied(), bench.selector.journal.changes()) == ({"a": 1}, [])


@pytest.mark.parametrize(
    ("which", "left"),
    [
        ({}, {}),
        ({"apn": "WEB"}, {"a": 1}),
        ({"service": "video"}, {"web1-1": 1}),
        ({"apn": "internet"}, {"web1-1": 1}),
        ({"service": "other"}, {"a": 1, "web1-1": 1}),
    ],
)
def test_a_ue_holds_one_assignment_for_each_service(bench, which, left):
    bench.select(imsi(0), "video")
    bench.select(imsi(0), "web")
    assert bench.release(imsi(0), **which) == 2 - len(left)
    assert bench.release(imsi(0), **which) == 0
    assert bench.occupied() == left


@pytest.mark.parametrize("apn", ["video", "internet"])
def test_a_ue_is_released_after_its_subscription_has_changed(bench, apn):
    bench.select(imsi(0), apn)
    bench.install(two_services("a"), SubscriberIndex([Subscriber(imsi(0), ("web",), None)]))
    assert bench.release(imsi(0), apn) == 1


def test_a_replica_that_is_gone_or_moved_loses_its_ues(bench):
    bench.attach(0, 1, 2)
    table = two_services()
    video = replace(table.services[0], planes=(plane("video1", 1, "a"), plane("video2", 2, "b")))
    bench.install(replace(table, services=(video,)))
    assert bench.occupied() == {"a": 1}
    bench.restart()
    assert bench.occupied() == {"a": 1}


def test_a_replica_that_is_not_ready_keeps_the_ues_that_do_not_ask(bench):
    bench.attach(*range(6))
    bench.install(two_services(Replica("a", "10.0.1.1", ready=False), "b", "c"))
    assert bench.attach(0) == {"b": 1}
    assert bench.occupied() == {"a": 1, "b": 3, "c": 2}


def test_a_gateway_that_comes_back_is_given_with_its_new_address(bench):
    bench.attach(0)
    bench.install(two_services("b", Replica("a", "10.9.9.9")))
    assert bench.select(imsi(0)).replica == Replica("a", "10.9.9.9")


def test_an_assignment_expires_unless_its_ue_asks_again(bench):
    bench.attach(0, 1, 2, 3)
    bench.now = 500
    bench.attach(0)
    bench.now = 1001
    bench.expire()
    assert bench.occupied() == {"a": 1}
    assert [change.imsi for change in bench.assignments("a", "", 10)] == [imsi(0)]


def test_a_change_of_ours_is_not_undone_by_an_older_row(bench):
    bench.attach(0)
    bench.learn(Change(imsi(0), "video", "video1", "c", 0))
    bench.learn(Change(imsi(1), "video", "video1", "b", 0))
    assert bench.occupied() == {"a": 1, "b": 1}


def test_the_journal_outlives_an_unconfirmed_write_and_a_torn_line(bench, tmp_path):
    bench.attach(0, 1)
    bench.selector.journal.take()
    bench.release(imsi(0))
    with (tmp_path / "journal-v1.jsonl").open("a") as journal:
        journal.write('\n[["0010100')
    bench.attach(2)
    bench.restart()
    assert [bench.release(imsi(number)) for number in range(3)] == [0, 1, 1]
