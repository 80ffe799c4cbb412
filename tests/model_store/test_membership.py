"""Leases and fencing. Most tests play each member's rounds themselves, and so wait for nothing."""

import signal
import subprocess
import sys
import time

import pytest

from model_store import LeaseLost, require_lease
from model_store.membership import Membership, Timing
from model_store.mysql import SILENCE_SECONDS
from tests.support.system import eventually
from xproto.generated.models_pb2 import Flavor

SPREAD = [f"share-{number}" for number in range(6)]
ALL = {"leader", *SPREAD}
PATIENT, HASTY = Timing(beat=1e6, sure=1e6, dead=1e6), Timing(beat=1e6, sure=1e6, dead=1e-9)


@pytest.fixture
def join(open_store, database_url):
    def join(name, timing=PATIENT):
        store = open_store(database_url)
        member = Membership(store.database, name, ["leader"], SPREAD, timing)
        member.store = store
        member.play_round()
        return member

    return join


def rounds(*members, times=3):
    for _ in range(times):
        for member in members:
            member.play_round()
            assert sum(len(each.held) for each in members) == len(set().union(*(m.held for m in members)))


def test_leases_are_divided_evenly_and_the_leader_stays(join):
    first, second, third = join("a"), join("b"), join("c")
    assert first.held == ALL
    rounds(first, second, third)
    assert [len(each.held) for each in (first, second, third)] == [3, 2, 2]
    assert "leader" in first.held
    first.stop()
    rounds(second, third, times=1)
    assert second.held | third.held == ALL


def test_a_lease_is_handed_over_only_once_its_work_has_ended(join):
    first, second = join("a"), join("b")
    with first.holding(SPREAD[-1]) as ours:
        assert ours
        rounds(first, second)
        assert SPREAD[-1] not in first.held | second.held
        first.store.edit(lambda tx: tx.create(Flavor(name="finished")))
    rounds(first, second, times=1)
    assert SPREAD[-1] in second.held


def test_a_silent_member_is_replaced_and_can_write_nothing(join):
    frozen, peer = join("a"), join("b", HASTY)
    with frozen.holding("leader"):
        rounds(peer)
        assert peer.held == ALL
        with pytest.raises(LeaseLost):
            frozen.store.edit(lambda tx: tx.create(Flavor(name="late")))
        with pytest.raises(LeaseLost):
            frozen.store.history.record(1.0, {1: 1.0})
        frozen.play_round()
        with pytest.raises(LeaseLost):
            require_lease()
        assert len(frozen.roster.names) == 1  # It waits for this work to end before it joins again.
    assert not peer.store.snapshot().all(Flavor)
    assert not peer.store.history.read(1)

    rechecked = []
    peer.on_change = rechecked.append
    rounds(frozen, peer)
    assert (len(frozen.held), len(peer.held)) == (3, 4)
    assert rechecked == [peer.held]


def test_a_member_that_has_missed_its_rounds_leaves_the_outside_alone(join):
    member = join("a", Timing(sure=0))
    with member.holding("leader"), pytest.raises(LeaseLost):
        require_lease()


def test_a_restart_takes_over_at_once_and_alone_it_writes_nothing(join):
    killed, successor = join("a"), join("a")
    assert successor.held == ALL
    with killed.holding("leader"), pytest.raises(LeaseLost):
        killed.store.edit(lambda tx: tx.create(Flavor(name="late")))
    rounds(successor)
    assert successor.roster.beats == {successor.id: 0}


FREEZE_IN_AN_EDIT = """
import os, signal, sys
from sqlalchemy import Connection
from model_store import ModelStore
from model_store.membership import Membership
from xproto.generated.models_pb2 import Flavor
store = ModelStore(sys.argv[1])
member = Membership(store.database, "frozen", ["leader"])
member.start()
def freeze_then_commit(connection, commit=Connection.commit):
    print(flush=True)
    os.kill(os.getpid(), signal.SIGSTOP)
    commit(connection)
Connection.commit = freeze_then_commit  # By then it has passed the fence, and holds every lock.
with member.holding("leader"):
    store.edit(lambda tx: tx.create(Flavor(name="frozen")))
"""


@pytest.mark.integration
def test_the_locks_are_taken_from_a_frozen_process_but_not_from_a_slow_one(open_store, mariadb):
    url = mariadb.new_database()
    store, slow = open_store(url), open_store(mariadb.new_database())
    peer = Membership(store.database, "peer", ["leader"])
    command = [sys.executable, "-c", FREEZE_IN_AN_EDIT, url]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as frozen:
        try:
            frozen.stdout.readline()
            peer.start()
            slow.edit(lambda tx: (time.sleep(SILENCE_SECONDS + 1), tx.create(Flavor(name="slow"))))
            eventually(lambda: peer.held, what="the peer takes over")
            with peer.holding("leader"):
                store.edit(lambda tx: tx.create(Flavor(name="awake")))
        finally:
            peer.stop()
            frozen.send_signal(signal.SIGCONT)
        assert "StoreUnavailable" in frozen.stderr.read()
    assert [flavor.name for flavor in store.snapshot().all(Flavor)] == ["awake"]
    assert slow.snapshot().first(Flavor, name="slow")


def test_nobody_is_left_idle_when_the_leases_do_not_divide(join):
    members = [join(name) for name in "abcd"]
    rounds(*members)
    assert sorted(len(each.held - {"leader"}) for each in members) == [1, 1, 2, 2]
