import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace

import pytest

from nssf_vnf import database
from nssf_vnf.database import DatabaseError, read_subscribers, read_table, write_table
from nssf_vnf.identifiers import Plmn, Snssai
from nssf_vnf.schema import read_versions
from nssf_vnf.sql import Connection
from nssf_vnf.table import Plane, Replica, Service, SliceTable, Subscriber
from tests.support.nssf import ROOT, plane, two_services

ODD = "vidéo 📺'; DROP TABLE users; -- %s ?"
FLAGGED = Replica("r", "10.0.0.1", selectable=False, draining=True, ready=False)
FULL = SliceTable(
    (
        Service(
            ODD,
            7,
            "10.1.0.1",
            (plane("fast", 9, FLAGGED, "R", down=10_000), Plane("empty", 1, 1, 2, 4, ())),
            apn="video",
            snssai=Snssai(0, "000000"),
            nrf="http://127.0.0.1:7777",
            nsi_id="01",
            plmns=(Plmn("001", "08"), Plmn("001", "008")),
            tacs=("000001",),
            max_sessions=0,
        ),
        Service("bare", 1, None, (), snssai=Snssai(1)),
    ),
    default="bare",
    imsi_digits=2,
)
SUBSCRIBERS = [Subscriber("001010000000001", (ODD, "bare"), "fast"), Subscriber("00102*", ("bare",), None)]


def stored(url):
    with closing(Connection(url)) as connection, connection.transaction(write=False):
        return read_table(connection), sorted(read_subscribers(connection))


def query(url, statement):
    with closing(Connection(url)) as connection:
        return list(connection.rows(statement))


def test_a_table_survives_json():
    assert SliceTable.from_json(FULL.to_json()) == FULL


@pytest.mark.parametrize("text", ["[]", "{}", "nonsense", json.dumps({"format": 2, "services": []})])
def test_other_json_is_refused(text):
    with pytest.raises(ValueError, match=r"slice table|Expecting"):
        SliceTable.from_json(text)


def test_replica_names_are_unique_overall():
    with pytest.raises(ValueError, match="replica 'web1-1' is listed 2 times"):
        two_services("web1-1")


@pytest.mark.parametrize("table", [FULL, SliceTable(())])
def test_a_table_is_read_as_written_and_writing_it_again_changes_nothing(database_url, table):
    assert write_table(database_url, table, SUBSCRIBERS) == 1
    assert stored(database_url) == (table, SUBSCRIBERS)
    assert write_table(database_url, table, reversed(SUBSCRIBERS)) == 1


def test_the_rows_are_plain(database_url):
    write_table(database_url, two_services())
    rows = query(
        database_url, "SELECT service, spgwc, spgwu, downrate_bps FROM nssf_slices WHERE plane = 'web1'"
    )
    assert rows == [("web", "10.1.0.2", "10.0.3.1", 10_000_000)]


def test_subscribers_change_only_when_given(database_url):
    write_table(database_url, FULL, SUBSCRIBERS)
    assert write_table(database_url, two_services()) == 2
    assert stored(database_url) == (two_services(), SUBSCRIBERS)
    with closing(Connection(database_url)) as connection:
        assert read_versions(connection).subscribers.number == 1
    changed = [Subscriber("00102*", ("web",), None), Subscriber("00103*", ("video",), None)]
    assert write_table(database_url, two_services(), changed) == 3
    assert stored(database_url)[1] == changed
    assert write_table(database_url, two_services(), []) == 4
    assert stored(database_url)[1] == []


@pytest.mark.parametrize("bad", [("2.0893E+14", ("web",)), ("00102*", ("web",)), ("00103*", ())])
def test_a_bad_last_subscriber_changes_nothing(database_url, bad):
    write_table(database_url, FULL, SUBSCRIBERS)
    with pytest.raises(ValueError, match=bad[0][:5]):
        write_table(database_url, two_services(), [*SUBSCRIBERS, Subscriber(*bad, None)])
    assert stored(database_url) == (FULL, SUBSCRIBERS)


def test_a_write_that_fails_at_its_end_changes_nothing(database_url, monkeypatch):
    write_table(database_url, FULL, SUBSCRIBERS)
    monkeypatch.setattr(database, "advance_version", lambda connection, name: connection.run("NONSENSE"))
    with pytest.raises(DatabaseError):
        write_table(database_url, two_services(), [])
    assert stored(database_url) == (FULL, SUBSCRIBERS)


def test_writers_that_start_together_take_turns(database_url):
    tables = [two_services(f"r{number}") for number in range(4)]
    with ThreadPoolExecutor(4) as pool:
        versions = list(pool.map(lambda table: write_table(database_url, table), tables))
    assert sorted(versions) == [1, 2, 3, 4]
    assert stored(database_url)[0] == tables[versions.index(4)]


def test_the_schema_of_a_later_release_is_left_alone(database_url):
    write_table(database_url, FULL)
    with closing(Connection(database_url)) as connection:
        connection.run("UPDATE nssf_versions SET version = 2 WHERE name = 'schema'")
    with pytest.raises(DatabaseError, match="schema 2"):
        write_table(database_url, two_services())


@pytest.mark.integration
def test_the_tables_of_the_hss_are_left_alone(mariadb):
    url = mariadb.new_database()
    with closing(Connection(url)) as hss:
        hss.run("CREATE TABLE users (imsi VARCHAR(15) PRIMARY KEY, sqn BIGINT) ENGINE=MyISAM CHARSET=latin1")
        hss.run("CREATE TABLE pdn (id INT AUTO_INCREMENT PRIMARY KEY, users_imsi VARCHAR(15)) ENGINE=MyISAM")
        hss.run("INSERT INTO users VALUES ('001010000000001', 351)")
        hss.run("INSERT INTO pdn VALUES (60, '001010000000001')")
        looks = [
            f"{look} {table}" for look in ("SELECT * FROM", "SHOW CREATE TABLE") for table in ("users", "pdn")
        ]
        before = [query(url, look) for look in looks]
        hss.run("LOCK TABLES users WRITE, pdn WRITE")  # Even a read of them would now hang.
        write_table(url, FULL, SUBSCRIBERS)
        write_table(url, two_services(), [])
    assert [query(url, look) for look in looks] == before
    ours = {
        (name[:5], engine)
        for name, engine, *_ in query(url, "SHOW TABLE STATUS")
        if name not in ("users", "pdn")
    }
    assert ours == {("nssf_", "InnoDB")}


@pytest.mark.integration
def test_a_name_too_long_for_mysql_is_refused_not_cut(mariadb):
    url = mariadb.new_database()
    write_table(url, FULL)
    with pytest.raises(DatabaseError, match="too long"):
        write_table(url, replace(FULL, default="x" * 192))


@pytest.mark.integration
def test_a_password_may_hold_anything_and_is_never_shown(mariadb):
    name = mariadb.new_database().rpartition("/")[2]
    with mariadb.connect() as root:
        root.query(f"GRANT ALL ON {name}.* TO nssf@'127.0.0.1' IDENTIFIED BY 'sécret@/:'")
    assert (
        write_table(f"mysql+pymysql://nssf:s%C3%A9cret%40%2F%3A@127.0.0.1:{mariadb.port}/{name}", FULL) == 1
    )
    for password in ("hunter2", "hunter2/"):
        with pytest.raises((DatabaseError, ValueError)) as caught:
            write_table(f"mysql+pymysql://nssf:{password}@127.0.0.1:{mariadb.port}/{name}", FULL)
        assert "hunter2" not in str(caught.value)


@pytest.mark.parametrize("url", ["hss.db", "sqlite://", "postgresql://127.0.0.1/hss", "mysql://127.0.0.1"])
def test_a_bad_url_is_refused(url):
    with pytest.raises(ValueError, match="database URL"):
        write_table(url, FULL)


def test_the_writer_and_the_client_import_nothing_heavy():
    script = "import sys, nssf_vnf.database, nssf_vnf.client; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()
    assert not {"grpc", "google.protobuf", "pymysql", "sqlalchemy"} & set(loaded)
