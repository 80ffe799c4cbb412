"""Writes the contracts' rates where OAI takes them from: the AMBR columns of its HSS.

The HSS owns the rest of each row, above all `sqn`. So rows are only ever updated, never added or replaced.
"""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import closing
from typing import Any

from model_store import require_lease
from nssf_vnf.identifiers import IMSI_LENGTHS
from nssf_vnf.refusals import Refused
from nssf_vnf.selection import Busyness, Rule
from nssf_vnf.sql import Connection, DatabaseError, NoTableYet
from nssf_vnf.subscribers import SubscriberIndex
from nssf_vnf.table import SliceTable, Subscriber
from synchronizers.faults import PassingFault, PermanentFault

HIGHEST_RATE = 2**31 - 1  # The HSS reads each with atoi.
ROWS_PER_STATEMENT = 2000
IDLE = Busyness(saturated=False, estimate=0.0, sessions=0)

Ambr = tuple[int, int]
"""Up and down, in bit/s."""
Updates = dict[Ambr, list[Any]]
"""The keys of the rows that must get each pair of rates."""


def write_rates(database: str, table: SliceTable, subscribers: Iterable[Subscriber]) -> int:
    """Return how many rows had other rates. The tables cannot roll back, so all is checked first."""
    with closing(Connection(database)) as hss:
        if not hss.is_mysql:
            raise PermanentFault("OAI's HSS needs hss_database to be MySQL or MariaDB")
        try:
            users, pdns = _plan(hss, _Tariff(table, subscribers))
            require_lease()
            _update(hss, "pdn SET aggregate_ambr_ul = ?, aggregate_ambr_dl = ? WHERE id", pdns)
            _update(hss, "users SET ue_ambr_ul = ?, ue_ambr_dl = ? WHERE imsi", users)
        except NoTableYet as error:
            raise PassingFault(
                "hss_database lacks OAI's tables users and pdn; import oai_db first"
            ) from error
        except DatabaseError as error:
            raise PassingFault(f"cannot write the rates into OAI's HSS: {error}") from error
    return sum(map(len, (*users.values(), *pdns.values())))


class _Tariff:
    def __init__(self, table: SliceTable, subscribers: Iterable[Subscriber]) -> None:
        self._rule, self._index = Rule(table), SubscriberIndex(subscribers)

    def of(self, imsi: str, apn: str | None = None) -> Ambr | None:
        """The rates of the plane that the NSSF would now give a new UE, if it would give one."""
        if not (imsi.isascii() and imsi.isdigit() and len(imsi) in IMSI_LENGTHS):
            return None
        try:
            wish = self._rule.choose_service(imsi, self._index.find(imsi), apn)
            plane = self._rule.choose_replica(wish, None, 0, lambda _: IDLE).plane
        except Refused:
            return None
        if (rate := max(plane.uprate_bps, plane.downrate_bps)) > HIGHEST_RATE:
            raise PermanentFault(
                f"plane {plane.name} gives IMSI {imsi} {rate} bit/s, but OAI's HSS holds at most "
                f"{HIGHEST_RATE}; no rate was changed"
            )
        return plane.uprate_bps, plane.downrate_bps


def _plan(hss: Connection, tariff: _Tariff) -> tuple[Updates, Updates]:
    users: Updates = defaultdict(list)
    pdns: Updates = defaultdict(list)
    highest: dict[str, Ambr] = {}
    # Read to the end at once: an open MyISAM read would keep the HSS from writing.
    rows = list(hss.rows("SELECT id, users_imsi, apn, aggregate_ambr_ul, aggregate_ambr_dl FROM pdn"))
    for key, imsi, apn, *stored in rows:
        if ambr := tariff.of(imsi, apn):
            up, down = highest.get(imsi, ambr)
            highest[imsi] = max(up, ambr[0]), max(down, ambr[1])
            if ambr != tuple(stored):
                pdns[ambr].append(key)
    for imsi, *stored in list(hss.rows("SELECT imsi, ue_ambr_ul, ue_ambr_dl FROM users")):
        if (ambr := highest.get(imsi) or tariff.of(imsi)) and ambr != tuple(stored):
            users[ambr].append(imsi)
    return users, pdns


def _update(hss: Connection, clauses: str, updates: Updates) -> None:
    for ambr, keys in updates.items():
        for start in range(0, len(keys), ROWS_PER_STATEMENT):
            chunk = keys[start : start + ROWS_PER_STATEMENT]
            hss.run(f"UPDATE {clauses} IN ({','.join('?' * len(chunk))})", [*ambr, *chunk])
