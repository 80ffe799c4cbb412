"""formats/ has a dump of a small SQLite database in each format. They are never edited."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from sqlalchemy import create_engine, inspect

from model_store import ModelStore, migrations
from slice_control.policies import keep_in_step
from slicewright.accounts.store import Accounts
from slicewright.backup.archive import TABLES
from xproto.generated.models_pb2 import Plane, VSPGWUTenant

DUMPS = sorted(Path(__file__).with_name("formats").glob("*.sql"))


def load(dump, url):
    if url.startswith("sqlite"):
        with closing(sqlite3.connect(url.removeprefix("sqlite:///"))) as database:
            database.executescript(dump.read_text())
        return
    engine = create_engine(url)
    with engine.begin() as sql:  # The layout is that of MySQL's migrations, and the rows are the dump's.
        migrations.upgrade(sql, dump.stem)
        sql.exec_driver_sql("DELETE FROM model_head")
        sql.exec_driver_sql("SET sql_mode = 'ANSI_QUOTES,NO_BACKSLASH_ESCAPES'")
        for statement in dump.read_text().split(";\n"):
            if statement.startswith(("CREATE TABLE", "INSERT")) and migrations.VERSION_TABLE not in statement:
                sql.connection.cursor().execute(
                    statement.replace("CREATE TABLE", "CREATE TABLE IF NOT EXISTS")
                )
    engine.dispose()


def test_each_format_has_its_dump():
    versions = sorted(Path(migrations.__file__).with_name("versions").glob("v*.py"))
    assert [dump.stem for dump in DUMPS] == [file.name[1:5] for file in versions]
    assert DUMPS[-1].stem == migrations.FORMAT


@pytest.mark.parametrize("dump", DUMPS, ids=lambda dump: dump.stem)
def test_a_stored_database_opens_and_can_be_edited(dump, database_url):
    load(dump, database_url)
    with closing(ModelStore(database_url, policies=[keep_in_step])) as store:
        plane = store.snapshot().first(Plane, name="web1")
        assert (plane.uprate, plane.downrate) == (5, 10)
        assert "created Plane web1" in [event.message for event in store.events()]
        plane.min_replicas = 2
        store.edit(lambda tx: tx.update(plane))
        assert [each.name for each in store.snapshot().all(VSPGWUTenant)] == ["web1", "web1-2"]
        store.history.record(1.0, {plane.id: 2.0})
        with store.database.transaction() as sql:
            assert migrations.is_current(sql)
            unsaved = set(inspect(sql).get_table_names()) - TABLES.keys()
    assert unsaved == {migrations.VERSION_TABLE, "model_members", "model_leases"}, (
        "a backup must have the rest"
    )
    with closing(Accounts(database_url, str)) as accounts:
        assert bool(accounts.by_password("ada", "correct horse")) == (dump.stem >= "0002")
