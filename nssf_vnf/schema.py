"""The NSSF's tables in the HSS database, and their version rows. All are named nssf_*."""

import time
from contextlib import suppress
from typing import NamedTuple

from nssf_vnf.sql import Connection, DatabaseError, NoTableYet

SCHEMA_VERSION = 1
POLL_SECONDS = 0.1
RETRY_SECONDS = 1.0  # In place of POLL_SECONDS after a failure.

# 191 characters of utf8mb4 are the most that older MySQL servers can index.
_TABLES = {
    "nssf_settings": "default_service VARCHAR(191), imsi_digits INTEGER, id INTEGER PRIMARY KEY",
    "nssf_slices": """
        position INTEGER PRIMARY KEY,
        service VARCHAR(191) NOT NULL, service_number BIGINT NOT NULL, spgwc VARCHAR(255),
        apn VARCHAR(255), sst INTEGER, sd CHAR(6), nrf TEXT, nsi_id TEXT, plmns TEXT, tacs MEDIUMTEXT,
        max_sessions BIGINT,
        plane VARCHAR(191), plane_number BIGINT, uprate_bps BIGINT, downrate_bps BIGINT, capacity_bps BIGINT,
        replica VARCHAR(191), spgwu VARCHAR(255), selectable BOOLEAN, draining BOOLEAN, ready BOOLEAN""",
    "nssf_subscribers": "imsi VARCHAR(31) PRIMARY KEY, services TEXT NOT NULL, plane VARCHAR(191)",
    "nssf_assignments": """
        imsi VARCHAR(15) NOT NULL, service VARCHAR(191) NOT NULL,
        plane VARCHAR(191) NOT NULL, replica VARCHAR(191) NOT NULL,
        changed_at DOUBLE NOT NULL, revision BIGINT NOT NULL, PRIMARY KEY (imsi, service)""",
    "nssf_releases": """
        imsi VARCHAR(15) NOT NULL, service VARCHAR(191) NOT NULL,
        changed_at DOUBLE NOT NULL, revision BIGINT NOT NULL, PRIMARY KEY (imsi, service)""",
    "nssf_versions": "name VARCHAR(32) PRIMARY KEY, version BIGINT NOT NULL, changed_at DOUBLE NOT NULL",
}
_READ_BY_REVISION = ("nssf_assignments", "nssf_releases")


class Version(NamedTuple):
    """The time tells apart equal numbers of a database that was restored or made anew."""

    number: int = 0
    changed_at: float = 0.0


class Versions(NamedTuple):
    """`table` grows with the slices and with the subscribers."""

    table: Version = Version()
    subscribers: Version = Version()
    assignments: Version = Version()


def read_versions(connection: Connection) -> Versions:
    rows = connection.rows("SELECT name, version, changed_at FROM nssf_versions")
    found = {name: Version(number, changed_at) for name, number, changed_at in rows}
    if "schema" not in found:
        raise NoTableYet("the database holds no slice table yet")
    if (schema := found["schema"].number) > SCHEMA_VERSION:
        raise DatabaseError(f"the nssf_ tables have schema {schema}; this release knows {SCHEMA_VERSION}")
    return Versions(*(found[name] for name in Versions._fields))


def poll_versions(connection: Connection) -> Versions:
    """For a server, to which tables that were created but never filled are no tables."""
    versions = read_versions(connection)
    if versions.table.number == 0:
        raise NoTableYet("the database holds no slice table yet")
    return versions


def lock_version(connection: Connection, name: str) -> int:
    """Make other writers of this version wait for our transaction, and return its number."""
    lock = " FOR UPDATE" if connection.is_mysql else ""
    [(number,)] = connection.rows(f"SELECT version FROM nssf_versions WHERE name = ?{lock}", [name])
    return int(number)


def advance_version(connection: Connection, name: str) -> None:
    statement = "UPDATE nssf_versions SET version = version + 1, changed_at = ? WHERE name = ?"
    connection.run(statement, [time.time(), name])


def ensure_schema(connection: Connection) -> None:
    """Create what is missing. Safe to repeat, and to run from two processes at once."""
    with suppress(NoTableYet):
        read_versions(connection)
        return
    for name, columns in _TABLES.items():
        create = f"CREATE TABLE IF NOT EXISTS {name}"
        if connection.is_mysql:
            index = ", INDEX (revision)" if name in _READ_BY_REVISION else ""
            connection.run(f"{create} ({columns}{index}) ENGINE=InnoDB CHARSET=utf8mb4 COLLATE=utf8mb4_bin")
        else:
            connection.run(f"{create} ({columns}) WITHOUT ROWID")
            if name in _READ_BY_REVISION:
                connection.run(f"CREATE INDEX IF NOT EXISTS {name}_revision ON {name} (revision)")
    insert = "INSERT IGNORE" if connection.is_mysql else "INSERT OR IGNORE"
    # The schema's row comes last: it says that all the rest is there.
    for name, number in [*((name, 0) for name in Versions._fields), ("schema", SCHEMA_VERSION)]:
        connection.run(f"{insert} INTO nssf_versions VALUES (?, ?, ?)", [name, number, time.time()])
