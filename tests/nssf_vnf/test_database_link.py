"""The threads that read the database, with no server around them."""

import socket
from contextlib import ExitStack, closing

import pytest

from nssf_vnf import records, sql
from nssf_vnf.cache import TableCache
from nssf_vnf.database import write_table
from nssf_vnf.database_link import DatabaseLink
from nssf_vnf.journal import Change, Journal
from nssf_vnf.nnssf.follower import TableFollower
from nssf_vnf.schema import Versions
from nssf_vnf.selector import Selector
from nssf_vnf.sql import Connection
from tests.support.nssf import two_services
from tests.support.system import eventually

TABLE = two_services("a", default="video")
FIRST, SECOND, THIRD = (f"00101000000000{number}" for number in (1, 2, 3))


@pytest.fixture
def start(tmp_path):
    """Gives a selector for which it is always second 1,500, and TABLE is cached."""

    def start(url):
        journal = stack.enter_context(closing(Journal(tmp_path / "state")))
        cache = TableCache(tmp_path / "state", url)
        list(cache.copying(Versions(), []))
        cache.save(Versions(), TABLE)
        selector = Selector(journal, assignment_ttl=1000, report_ttl=10, clock=lambda: 1500)
        link = DatabaseLink(Connection(url), selector, cache, sweep_seconds=0, on_ready=lambda: None)
        link.start()
        stack.callback(link.stop, 30)
        eventually(lambda: selector.is_ready)
        return selector

    with ExitStack() as stack:
        yield start


def record(url, *revisions):
    write_table(url, TABLE)
    with closing(Connection(url)) as database, database.transaction(write=True):
        for number, times in enumerate(revisions, 1):
            changes = [Change(imsi, "video", "video1", "a", at) for imsi, at in times.items()]
            records.write_changes(database, changes, number)


def recorded(url):
    with closing(Connection(url)) as database:
        return {imsi for (imsi,) in database.rows("SELECT imsi FROM nssf_assignments")}


def test_both_start_from_the_cache_if_the_database_never_greets(start, tmp_path, monkeypatch):
    monkeypatch.setattr(sql, "CONNECT_SECONDS", 0.05)
    with socket.create_server(("127.0.0.1", 0)) as mute:
        url, tables = f"mysql://nssf@127.0.0.1:{mute.getsockname()[1]}/hss", []
        with (selector := start(url)):
            assert selector.select(FIRST).replica.name == "a"
        follower = TableFollower(Connection(url), TableCache(tmp_path / "state", url), tables.append)
        follower.start()
        try:
            assert eventually(lambda: tables) == [TABLE]
        finally:
            follower.stopping.set()


def test_assignments_reach_the_database_without_the_state_folder(start, tmp_path, caplog):
    record(url := f"sqlite:///{tmp_path}/hss.db")
    selector = start(url)
    (tmp_path / "state").rename(tmp_path / "gone")
    for imsi in (FIRST, SECOND):
        with selector:
            selector.select(imsi)
        eventually(lambda: not len(selector.journal), 10)
    assert recorded(url) == {FIRST, SECOND}
    assert (caplog.text.count("cannot rotate"), caplog.text.count("waiting for the database")) == (1, 0)
    # What the database has must not be replayed over later changes.
    with selector:
        assert (tmp_path / "gone/journal-v1.jsonl").read_bytes() == b""


def test_after_a_reload_a_young_ue_shields_no_expired_one(start, database_url):
    record(database_url, {FIRST: 1400, SECOND: 200}, {THIRD: 100})
    start(database_url)
    eventually(lambda: recorded(database_url) == {FIRST}, 10)


def test_nor_does_one_that_came_while_the_database_was_down(start, tmp_path):
    record(f"sqlite:///{tmp_path}/real.db", {SECOND: 200})
    (tmp_path / "hss.db").symlink_to(tmp_path)  # A folder cannot be opened.
    with (selector := start(url := f"sqlite:///{tmp_path}/hss.db")):
        selector.select(FIRST)
    (tmp_path / "link").symlink_to(tmp_path / "real.db")
    (tmp_path / "link").replace(tmp_path / "hss.db")
    eventually(lambda: recorded(url) == {FIRST}, 10)
