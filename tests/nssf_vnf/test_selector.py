from collections import Counter
from dataclasses import replace

import pytest

from nssf_vnf.journal import Change, Journal
from nssf_vnf.refusals import Refused
from nssf_vnf.selector import ROWS_PER_LOCK, Selector
from nssf_vnf.subscribers import SubscriberIndex
from nssf_vnf.table import Replica, SliceTable, Subscriber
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
    while bench.sweep():
        pass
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
    assert bench.members("a") == ("video", "video1", [imsi(0)])


def on(replica, number=0):
    return Change(imsi(number), "video", "video1", replica, 0)


@pytest.mark.parametrize("interlude", ["none", "restart", "failed write"])
def test_a_ue_that_another_process_recorded_first_stays_there(bench, interlude):
    assert bench.attach(0) == {"a": 1}
    if interlude == "restart":
        bench.restart()
    elif interlude == "failed write":
        bench.selector.journal.take()
    bench.learn(on("c"))
    assert bench.attach(0) == bench.occupied() == {"c": 1}
    assert [change.replica for change in bench.selector.journal.changes()] == ["c"]


def test_a_move_stands_against_the_row_that_it_replaces_but_not_against_another_move(bench):
    bench.learn(on("a"))
    bench.install(two_services(Replica("a", "10.0.1.1", ready=False), "b", "c"))
    bench.attach(0)
    bench.learn(on("a"))
    assert bench.occupied() == {"b": 1}
    bench.learn(on("c"))
    assert bench.occupied() == {"c": 1}


def test_a_release_stands_against_any_row_but_an_expiry_only_against_its_own(bench):
    bench.learn(on("a", 0))
    bench.learn(on("a", 1))
    bench.release(imsi(0))
    bench.now = 1001
    bench.expire()
    bench.learn(on("b", 0))
    bench.learn(on("c", 1))
    assert bench.occupied() == {"c": 1}


def test_a_row_on_a_replica_that_is_gone_overrules_nothing(bench):
    bench.attach(0)
    bench.learn(on("gone"))
    assert bench.occupied() == {"a": 1}


@pytest.mark.parametrize("by_table", [True, False])
def test_a_full_replica_is_dropped_at_once_and_recorded_in_small_steps(bench, by_table):
    def table(replica):
        video, web = two_services(replica).services
        return SliceTable((replace(video, max_sessions=count), web))

    count, journal = 2 * ROWS_PER_LOCK + 10, bench.selector.journal
    bench.install(table("a"))
    bench.attach(*range(count))
    journal.take()
    journal.confirm()
    if by_table:
        bench.install(table("b"))
    else:
        assert bench.release_replica("a") == count
    assert (bench.occupied(), len(journal), bench.release(imsi(1))) == ({}, 0, 0)
    newcomer = bench.attach(0)
    assert (bench.sweep(), len(journal)) == (True, ROWS_PER_LOCK + 1)
    assert [bench.sweep(), bench.sweep()] == [True, False]
    assert Counter(change.replica for change in journal.changes()) == newcomer + Counter({None: count - 1})
    assert bench.occupied() == newcomer


def test_at_the_limit_only_new_ues_are_refused_until_one_leaves(bench):
    bench.selector.max_assignments = 2
    bench.attach(0, 1)
    with pytest.raises(Refused, match="limit of 2 assignments"):
        bench.select(imsi(0), "web")
    assert bench.attach(1) == {"b": 1}
    bench.release(imsi(0))
    assert bench.attach(2) == {"a": 1}


def test_the_journal_outlives_an_unconfirmed_write_and_a_torn_line(bench, tmp_path):
    bench.attach(0, 1)
    bench.selector.journal.take()
    bench.release(imsi(0))
    with (tmp_path / "journal-v1.jsonl").open("a") as journal:
        journal.write('\n[["0010100')
    bench.attach(2)
    bench.restart()
    assert [bench.release(imsi(number)) for number in range(3)] == [0, 1, 1]
