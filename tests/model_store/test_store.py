"""What depends on the database, so most of it runs on both SQLite and MariaDB."""

import sqlite3
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest
from alembic.script import ScriptDirectory
from sqlalchemy import make_url

from model_store import ModelStore, StoreError, StoreUnavailable, events, migrations
from tests.support.system import eventually, free_port
from tests.support.xproto_files import LIBRARY, write_xproto
from xproto import load_schema
from xproto.generated.models_pb2 import Flavor


def add(store, obj, **options):
    return store.edit(lambda tx: tx.create(obj), **options).result


def test_any_value_comes_back_as_it_went_in(open_store, database_url, Shelf, Book):
    store = open_store(database_url)
    shelves = [add(store, Shelf(name=name)) for name in ("🦊é'; --%s", "web", "WEB")]
    text = '\0"\\🦊' * 150_000
    book = add(store, Book(name="b", shelf_id=shelves[0].id, text=text, price=2147.483648, scan=b"\0\xff"))
    reopened = open_store(database_url)
    assert (reopened.snapshot().all(Shelf), reopened.snapshot().all(Book)) == (shelves, [book])
    assert [len(reopened.events(subject=shelf.name)) for shelf in shelves] == [1, 1, 1]


def test_stores_that_start_and_edit_at_once_lose_nothing(open_store, database_url):
    def count(tx):
        counter = tx.first(Flavor) or tx.create(Flavor(name="counter"))
        counter.description += "x"
        tx.update(counter)

    with ThreadPoolExecutor(6) as pool:
        stores = list(pool.map(open_store, [database_url] * 3))
        commits = list(pool.map(lambda store: store.edit(count), stores * 15))
    assert sorted(commit.revision for commit in commits) == list(range(1, 46))
    assert [len(store.snapshot().first(Flavor).description) for store in stores] == [45] * 3


@pytest.mark.parametrize("same_process", [True, False])
def test_watch_wakes_for_writes_and_purges(open_store, database_url, same_process):
    watcher = open_store(database_url)
    writer = watcher if same_process else open_store(database_url)
    first, second = add(writer, Flavor(name="a")), add(writer, Flavor(name="b"))
    assert watcher.watch(0, 0) == (2, {first.id, second.id})
    assert watcher.watch(2, 0.01) == (2, set())
    with ThreadPoolExecutor(1) as pool:
        waiting = pool.submit(watcher.watch, 2, 100)
        writer.edit(lambda tx: tx.purge(second))
        assert waiting.result(60) == (3, {second.id})
    assert watcher.snapshot().by_id(second.id) is None
    assert open_store(database_url).watch(2, 0) == (3, {second.id})
    assert add(open_store(database_url), Flavor(name="b")).id > second.id


def test_events_say_who_changed_what(open_store, database_url, Shelf, Book):
    store = open_store(database_url)
    book = add(store, Book(name="Emma", shelf_id=add(store, Shelf(name="top")).id))
    book.pages, book.text, book.password = 5, "x" * 9999, "hunter2"
    store.edit(lambda tx: tx.update(book), actor="ada")
    store.edit(lambda tx: tx.report(book.id, loans=1))
    noted = store.edit(lambda tx: tx.event("lent", "Emma", "to \udcff", days=7))
    store.edit(lambda tx: tx.delete(book))
    store.edit(lambda tx: tx.purge(book))

    created, updated, lent, deleted = store.events(subject="Emma")
    assert [event.kind for event in (created, updated, lent, deleted)] == [
        "create",
        "update",
        "lent",
        "delete",
    ]
    assert (updated.actor, updated.figures["fields"]["pages"]) == ("ada", [100, 5])
    assert "pages 100 -> 5" in updated.message
    assert len(repr(updated)) < 1000
    assert "hunter2" not in repr(updated)
    assert (lent.figures, noted.revision) == ({"days": 7}, 4)
    assert store.events(limit=2) == [lent, deleted]
    assert store.events(after=created.id, limit=2) == [updated, lent]


def test_old_events_are_pruned(store, monkeypatch):
    monkeypatch.setattr(events, "KEPT_EVENTS", 3)
    for number in range(5):
        add(store, Flavor(name=f"f{number}"))
    assert [event.subject for event in store.events(after=1)] == ["f2", "f3", "f4"]


def test_what_the_schema_lacks_is_kept(open_store, sqlite_url, store, book, Book, tmp_path):
    book.price = 9.5
    store.edit(lambda tx: tx.update(book))
    bare = open_store(sqlite_url, load_schema())
    add(bare, Flavor(name="small"))
    assert bare.snapshot().by_id(book.id) is None

    changed = LIBRARY.replace("optional float price = 6;", "required int32 copies = 6 [default = 2];")
    other = open_store(sqlite_url, load_schema([write_xproto(tmp_path, changed)]))
    seen = other.snapshot().by_id(book.id)
    assert seen.copies == 2
    seen.pages = 8
    other.edit(lambda tx: tx.update(seen))
    kept = store.snapshot().get(Book, book.id)
    assert (kept.price, kept.pages) == (9.5, 8)


def test_a_restored_backup_replaces_the_cache(store, shelf, Shelf, tmp_path):
    with (
        closing(sqlite3.connect(tmp_path / "models.db")) as live,
        closing(sqlite3.connect(":memory:")) as copy,
    ):
        live.backup(copy)
        later = add(store, Shelf(name="later"))
        copy.backup(live)
    assert store.watch(later.revision, 0)[0] == shelf.revision
    assert later.id in store.watch(later.revision, 0)[1]
    assert store.snapshot().all(Shelf) == [shelf]


def test_sqlite_files_are_private(store, shelf, tmp_path):
    modes = {path.name: path.stat().st_mode & 0o777 for path in tmp_path.glob("models.db*")}
    assert "models.db-wal" in modes
    assert set(modes.values()) == {0o600}


def test_an_acknowledged_edit_survives_a_crash_and_needs_no_alembic(store, sqlite_url):
    code = f"""
import os, sys
from model_store import ModelStore, ModelStore
from xproto.generated.models_pb2 import Flavor
store = ModelStore({sqlite_url!r})
store.edit(lambda tx: tx.create(Flavor(name="kept")))
store.edit(lambda tx: (tx.create(Flavor(name="lost")), os._exit("alembic" in sys.modules)))
"""
    subprocess.run([sys.executable, "-c", code], check=True)
    add(store, Flavor(name="next"))
    assert [flavor.name for flavor in store.snapshot().all(Flavor)] == ["kept", "next"]


def test_the_format_is_the_newest_migration():
    assert ScriptDirectory(Path(migrations.__file__).parent).get_heads() == [migrations.FORMAT]


def test_a_newer_database_is_refused(store, open_store, sqlite_url, tmp_path):
    with closing(sqlite3.connect(tmp_path / "models.db", isolation_level=None)) as connection:
        connection.execute("UPDATE model_format SET version_num = '9999'")
    with pytest.raises(StoreError, match="format 9999, written by a newer Slicewright"):
        open_store(sqlite_url)


def test_a_file_that_is_no_database_is_named_and_left_alone(open_store, sqlite_url, tmp_path):
    (tmp_path / "models.db").write_text("notes " * 100)
    with pytest.raises(StoreUnavailable, match=r"models\.db: file is not a database"):
        open_store(sqlite_url)
    assert (tmp_path / "models.db").read_text() == "notes " * 100


@pytest.mark.parametrize(
    "url", ["hunter2", "postgresql://u:hunter2@{}/d", "mysql://u:hunter2@{}/d", "mysql://u:a@hunter2@{}/d"]
)
def test_errors_hide_the_password(open_store, url):
    with pytest.raises(StoreError) as raised:
        open_store(url.format(f"127.0.0.1:{free_port()}"))
    assert "hunter2" not in str(raised.value)


@pytest.mark.integration
def test_a_dropped_connection_fails_the_edit_and_no_more(open_store, mariadb):
    url = mariadb.new_database()
    store = open_store(url)

    def lose_connection(tx):
        tx.create(Flavor(name="lost"))
        with mariadb.connect() as connection, connection.cursor() as cursor:
            cursor.execute(
                "SELECT id FROM information_schema.processlist WHERE db = %s", [make_url(url).database]
            )
            for (session,) in cursor.fetchall():
                cursor.execute("KILL CONNECTION %s", [session])

    with pytest.raises(StoreUnavailable):
        store.edit(lose_connection)
    add(store, Flavor(name="kept"))
    assert [flavor.name for flavor in store.snapshot().all(Flavor)] == ["kept"]


@pytest.mark.integration
def test_an_edit_that_loses_a_deadlock_is_run_again(open_store, mariadb):
    url = mariadb.new_database()
    store = open_store(url)
    flavor = add(store, Flavor(name="old"))
    flavor.name = "new"
    runs, started = [], threading.Event()

    def rename(tx):
        runs.append(tx.update(flavor))
        started.set()

    with (
        mariadb.connect(make_url(url).database) as rival,
        rival.cursor() as cursor,
        ThreadPoolExecutor() as pool,
    ):
        cursor.execute("CREATE TABLE ballast (n INT)")
        rival.begin()
        cursor.execute("INSERT INTO ballast SELECT seq FROM seq_1_to_100")  # InnoDB spares the heavier side.
        cursor.execute("SELECT * FROM model_objects FOR UPDATE")
        editing = pool.submit(store.edit, rename)
        eventually(started.is_set, 60, "the edit holds the head row")
        cursor.execute("SELECT * FROM model_head FOR UPDATE")
        rival.rollback()
        assert editing.result(60).revision == 2
    assert len(runs) == 2
    assert store.snapshot().first(Flavor).name == "new"


@pytest.mark.parametrize("option", ["ssl_verify_cert=true", "ssl_disabled=false", "connect_timeot=3"])
def test_a_url_option_that_would_mislead_is_refused(option):
    with pytest.raises(StoreError, match="takes only the options"):
        ModelStore(f"mysql://user@127.0.0.1:1/models?ssl_ca=ca.pem&{option}")
