"""The slice table and the subscribers as rows of the HSS database."""

import json
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import lru_cache
from itertools import groupby
from operator import itemgetter

from nssf_vnf.identifiers import ImsiPattern, Plmn, Snssai
from nssf_vnf.schema import advance_version, ensure_schema, lock_version
from nssf_vnf.sql import Connection, DatabaseError, Row
from nssf_vnf.table import Plane, Replica, Service, SliceTable, Subscriber

__all__ = ["DatabaseError", "write_table"]

_SERVICE_COLUMNS = "service service_number spgwc apn sst sd nrf nsi_id plmns tacs max_sessions"
_PLANE_COLUMNS = "plane plane_number uprate_bps downrate_bps capacity_bps"
_REPLICA_COLUMNS = "replica spgwu selectable draining ready"
_COLUMNS = f"{_SERVICE_COLUMNS} {_PLANE_COLUMNS} {_REPLICA_COLUMNS}".split()
_PLANE_START, _REPLICA_START = _COLUMNS.index("plane"), _COLUMNS.index("replica")


def write_table(url: str, table: SliceTable, subscribers: Iterable[Subscriber] | None = None) -> int:
    """Store the table, and the subscribers unless they are None, in one transaction.

    Returns the table's version, which grows if either differs from what was stored.
    Raises ValueError for bad input and DatabaseError for the rest, with nothing changed.
    """
    wanted = None if subscribers is None else _subscriber_rows(subscribers)
    with closing(Connection(url, create=True)) as connection:
        ensure_schema(connection)
        with connection.transaction(write=True):
            version = lock_version(connection, "table")
            changed = _replace_slices(connection, table)
            if wanted is not None and _replace_subscribers(connection, wanted):
                advance_version(connection, "subscribers")
                changed = True
            if changed:
                advance_version(connection, "table")
                version += 1
    return version


def read_table(connection: Connection) -> SliceTable:
    settings, slices = _stored_slices(connection)
    services = (_service(key, rows) for key, rows in groupby(slices, itemgetter(slice(_PLANE_START))))
    return SliceTable(tuple(services), *(settings[0] if settings else ()))


def read_subscribers(connection: Connection) -> Iterator[Subscriber]:
    for imsi, services, plane in connection.rows("SELECT imsi, services, plane FROM nssf_subscribers"):
        yield Subscriber(imsi, _decode_names(services), plane)


def _stored_slices(connection: Connection) -> tuple[list[Row], list[Row]]:
    return (
        list(connection.rows("SELECT default_service, imsi_digits FROM nssf_settings")),
        list(connection.rows(f"SELECT {', '.join(_COLUMNS)} FROM nssf_slices ORDER BY position")),
    )


def _replace_slices(connection: Connection, table: SliceTable) -> bool:
    settings = (table.default, table.imsi_digits)
    slices = [row + (None,) * (len(_COLUMNS) - len(row)) for row in _slice_rows(table)]
    if _stored_slices(connection) == ([settings], slices):
        return False
    connection.replace_rows("nssf_settings", ("id", "default_service", "imsi_digits"), [(1, *settings)])
    connection.run("DELETE FROM nssf_slices")
    numbered = [(position, *row) for position, row in enumerate(slices)]
    connection.replace_rows("nssf_slices", ("position", *_COLUMNS), numbered)
    return True


def _slice_rows(table: SliceTable) -> Iterator[tuple[object, ...]]:
    """A row for each replica, and a shorter one for a service or plane that has none."""
    for service in table.services:
        snssai = (service.snssai.sst, service.snssai.sd) if service.snssai else (None, None)
        area = (json.dumps([str(plmn) for plmn in service.plmns]), json.dumps(service.tacs))
        of_service = (
            *(service.name, service.number, service.spgwc, service.apn, *snssai),
            *(service.nrf, service.nsi_id, *area, service.max_sessions),
        )
        if not service.planes:
            yield of_service
        for plane in service.planes:
            rates = (plane.uprate_bps, plane.downrate_bps, plane.capacity_bps)
            of_plane = (*of_service, plane.name, plane.number, *rates)
            if not plane.replicas:
                yield of_plane
            for replica in plane.replicas:
                flags = (replica.selectable, replica.draining, replica.ready)
                yield (*of_plane, replica.name, replica.address, *flags)


def _service(columns: Row, rows: Iterable[Row]) -> Service:
    name, number, spgwc, apn, sst, sd, nrf, nsi_id, plmns, tacs, max_sessions = columns
    planes = groupby(rows, itemgetter(slice(_PLANE_START, _REPLICA_START)))
    return Service(
        name,
        number,
        spgwc,
        tuple(_plane(key, of_plane) for key, of_plane in planes if key[0] is not None),
        apn=apn,
        snssai=None if sst is None else Snssai(sst, sd),
        nrf=nrf,
        nsi_id=nsi_id,
        plmns=tuple(Plmn(*plmn.split("-")) for plmn in json.loads(plmns)),
        tacs=tuple(json.loads(tacs)),
        max_sessions=max_sessions,
    )


def _plane(columns: Row, rows: Iterable[Row]) -> Plane:
    replicas = tuple(
        Replica(name, address, *map(bool, flags))
        for name, address, *flags in (row[_REPLICA_START:] for row in rows)
        if name is not None
    )
    name, number, uprate, downrate, capacity = columns
    return Plane(name, number, uprate, downrate, capacity, replicas)


# Millions of subscribers share a few lists of services.
@lru_cache(maxsize=1024)
def _encode_names(names: tuple[str, ...]) -> str:
    return json.dumps(names, ensure_ascii=False)


@lru_cache(maxsize=1024)
def _decode_names(text: str) -> tuple[str, ...]:
    return tuple(json.loads(text))


def _subscriber_rows(subscribers: Iterable[Subscriber]) -> dict[str, Row]:
    rows: dict[str, Row] = {}
    for text, services, plane in subscribers:
        imsi = str(ImsiPattern.parse(text))
        if not services or isinstance(services, str):
            raise ValueError(f"subscriber {imsi} needs a list of one or more services")
        row = (imsi, _encode_names(tuple(services)), plane)
        if rows.setdefault(imsi, row) != row:
            raise ValueError(f"subscriber {imsi} is listed twice, with different services or planes")
    return rows


def _replace_subscribers(connection: Connection, wanted: dict[str, Row]) -> bool:
    """Write only the rows that differ; `wanted` is used up."""
    gone = []
    for row in connection.rows("SELECT imsi, services, plane FROM nssf_subscribers"):
        if row[0] not in wanted:
            gone.append(row[0])
        elif wanted[row[0]] == row:
            del wanted[row[0]]
    connection.delete_imsis("nssf_subscribers", gone)
    connection.replace_rows("nssf_subscribers", ("imsi", "services", "plane"), list(wanted.values()))
    return bool(gone or wanted)
