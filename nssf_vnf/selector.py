"""The NSSF's memory and its operations, apart from any transport or database."""

import heapq
import threading
import time
from collections.abc import Callable
from contextlib import suppress

from nssf_vnf.identifiers import Snssai
from nssf_vnf.journal import Change, Journal
from nssf_vnf.ledger import Ledger
from nssf_vnf.refusals import Code, Refused
from nssf_vnf.schema import Versions
from nssf_vnf.selection import Busyness, Choice, Rule
from nssf_vnf.subscribers import SubscriberIndex
from nssf_vnf.table import SliceTable


class Selector:
    """Use it inside `with selector:`, which takes its lock and on leaving writes the journal.

    So a batch pays for both once, and no answer leaves before its record.
    """

    def __init__(
        self,
        journal: Journal,
        assignment_ttl: float,
        report_ttl: float,
        clock: Callable[[], float] = time.time,
    ) -> None:
        self.journal = journal
        self.versions = Versions()
        self.is_ready = False
        self._ledger = Ledger(journal.add, assignment_ttl)
        self._rule = Rule(SliceTable(()))
        self._subscribers = SubscriberIndex()
        self._report_ttl = report_ttl
        self._clock = clock
        self._now = clock()
        self._lock = threading.Lock()

    def __enter__(self) -> None:
        self._lock.acquire()
        self._now = self._clock()

    def __exit__(self, *_: object) -> None:
        try:
            self.journal.flush()
        finally:
            self._lock.release()

    def select(
        self, imsi: str, apn: str | None = None, snssai: Snssai | None = None, dry_run: bool = False
    ) -> Choice:
        self._require_ready()
        wish = self._rule.choose_service(imsi, self._subscribers.find(imsi), apn, snssai)
        holders = self._ledger.services[wish.service.name]
        held = holders.get(imsi)
        choice = self._rule.choose_replica(wish, held.replica if held else None, len(holders), self._busyness)
        if not dry_run:
            self._ledger.assign(imsi, choice.replica.name, self._now)
        return choice

    def release(self, imsi: str, apn: str | None = None, service: str | None = None) -> int:
        self._require_ready()
        held = [name for name, holders in self._ledger.services.items() if imsi in holders]
        if service:
            held = [name for name in held if name == service]
        elif apn:
            held = self._opened_by(apn, imsi, held)
        for name in held:
            self._ledger.release(imsi, name, self._now)
        return len(held)

    def release_replica(self, replica: str) -> int:
        return self._ledger.release_replica(replica, self._now)

    def report_load(self, replica: str, utilization: float, saturated: bool) -> None:
        if occupancy := self._ledger.replicas.get(replica):
            occupancy.report(utilization, saturated, self._now + self._report_ttl)

    def sessions(self) -> dict[str, int]:
        return {name: len(occupancy.members) for name, occupancy in self._ledger.replicas.items()}

    def assignments(self, replica: str, after: str, limit: int) -> list[Change]:
        """A replica's first assignments whose IMSIs sort after `after`."""
        if (occupancy := self._ledger.replicas.get(replica)) is None:
            return []
        imsis = heapq.nsmallest(limit, filter(after.__lt__, occupancy.members))
        return [Change(i, occupancy.service, occupancy.plane, replica, occupancy.members[i]) for i in imsis]

    def install(self, table: SliceTable, subscribers: SubscriberIndex | None = None) -> None:
        self._rule = Rule(table)
        self._subscribers = subscribers or self._subscribers
        self._ledger.follow(table, self._now)

    def learn(self, change: Change) -> None:
        """Take in a change from the database, unless we have a later one on its way there."""
        if not self.journal.holds(change.imsi, change.service):
            self._ledger.learn(change, self._now)

    def open(self) -> None:
        """Start answering, with what an earlier run left in the journal."""
        for change in self.journal.changes():
            self._ledger.learn(change, self._now)
        self.is_ready = True

    def record_all(self) -> None:
        for replica, occupancy in self._ledger.replicas.items():
            for imsi, at in occupancy.members.items():
                self.journal.add(Change(imsi, occupancy.service, occupancy.plane, replica, at))

    def expire(self) -> None:
        self._ledger.expire(self._now)

    def _busyness(self, replica: str) -> Busyness:
        return self._ledger.replicas[replica].busyness(self._now)

    def _opened_by(self, apn: str, imsi: str, held: list[str]) -> list[str]:
        """Those of a UE's services that a Select with this APN gave it, perhaps under an earlier table."""
        profile = self._subscribers.find(imsi)
        with suppress(Refused):
            if (chosen := self._rule.choose_service(imsi, profile, apn).service.name) in held:
                return [chosen]
        if owners := self._rule.services_with_apn(apn):
            return [name for name in held if name in owners]
        return [name for name in held if profile is None or name not in profile.services]

    def _require_ready(self) -> None:
        if not self.is_ready:
            raise Refused(Code.NOT_READY, "the NSSF has no slice table yet")
