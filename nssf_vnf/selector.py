"""The NSSF's memory and its operations, apart from any transport or database."""

import threading
import time
from collections.abc import Callable, Iterable
from contextlib import suppress

from nssf_vnf.config import MAX_ASSIGNMENTS
from nssf_vnf.identifiers import Snssai
from nssf_vnf.journal import ANY_REPLICA, Change, Journal
from nssf_vnf.ledger import Ledger
from nssf_vnf.refusals import Code, Refused
from nssf_vnf.schema import Versions
from nssf_vnf.selection import Choice, PlainBusyness, Rule
from nssf_vnf.subscribers import SubscriberIndex
from nssf_vnf.table import SliceTable

ROWS_PER_LOCK = 500  # About a millisecond, which is how long a Select may have to wait.
_MIN_JOURNAL_LIMIT = 1_000_000


class Selector:
    """Use it inside `with selector:`, which takes its lock and on leaving writes the journal.

    So a batch pays for both once, and no answer leaves before its record.
    """

    def __init__(
        self,
        journal: Journal,
        assignment_ttl: float,
        report_ttl: float,
        max_assignments: int = MAX_ASSIGNMENTS,
        clock: Callable[[], float] = time.time,
    ) -> None:
        self.journal = journal
        self.versions = Versions()
        self.is_ready = False
        self.knows_all = True  # False while the database's assignments have not been read.
        self.max_assignments = max_assignments
        # While the database is down, UEs that came and went take memory too.
        self._journal_limit = max(max_assignments, _MIN_JOURNAL_LIMIT)
        self._ledger = Ledger(journal.add, assignment_ttl)
        self._rule = Rule(SliceTable(()))
        self._subscribers = SubscriberIndex()
        self._report_ttl = report_ttl
        self._clock = clock
        self._now = clock()
        self._lock = threading.Lock()
        self._turnstile = threading.Lock()

    def __enter__(self) -> None:
        # A bare lock goes straight back to the thread that left it, so a long job would keep all waiting.
        with self._turnstile:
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
        ledger, service = self._ledger, wish.service
        held = ledger.holder(imsi, service.name)
        sessions = 0 if service.max_sessions is None else ledger.sessions(service.name)
        replica = held.occupancy.replica if held else None
        choice = self._rule.choose_replica(wish, replica, sessions, self._busyness)
        if held is None:
            self._require_room()
        if not dry_run:
            ledger.assign(imsi, held, choice.replica.name, self._now)
        return choice

    def release(self, imsi: str, apn: str | None = None, service: str | None = None) -> int:
        self._require_ready()
        known = [name for name in self._ledger.services if self._ledger.holder(imsi, name)]
        held = known
        if not self.knows_all and len(self.journal) < self._journal_limit:
            held = list(self._ledger.services)
        if service:
            held = [name for name in held if name == service]
        elif apn:
            held = self._opened_by(apn, imsi, held)
        for name in held:
            self._ledger.release(imsi, name, self._now)
        return sum(name in known for name in held)

    def release_replica(self, replica: str) -> int:
        """Call `sweep` to its end to have it recorded."""
        return self._ledger.release_replica(replica)

    def report_load(self, replica: str, utilization: float, saturated: bool) -> None:
        if occupancy := self._ledger.replicas.get(replica):
            occupancy.report(utilization, saturated, self._now + self._report_ttl)

    def sessions(self) -> dict[str, int]:
        return {name: len(occupancy.members) for name, occupancy in self._ledger.replicas.items()}

    def members(self, replica: str) -> tuple[str, str, list[str]]:
        """A replica's service, plane and IMSIs."""
        if (occupancy := self._ledger.replicas.get(replica)) is None:
            return "", "", []
        return occupancy.service, occupancy.plane, list(occupancy.members)

    def install(self, table: SliceTable, subscribers: SubscriberIndex | None = None) -> None:
        self._rule = Rule(table)
        self._subscribers = subscribers or self._subscribers
        self._ledger.follow(table)

    def learn(self, change: Change) -> None:
        """Take in a change from the database. Ours that are on their way there stand if they foresaw it."""
        if ours := self.journal.pending(change.imsi, change.service):
            foreseen = {replica for each in ours for replica in (each.replica, each.replaces)}
            if change.replica is None or foreseen & {change.replica, ANY_REPLICA}:
                return
            if not self._ledger.find(change.service, change.plane, change.replica):
                return
            self.journal.overrule(change)
        self._ledger.learn(change, self._now)

    def open(self) -> None:
        """Start answering, with what an earlier run left in the journal."""
        for change in self.journal.changes():
            self._ledger.learn(change, self._now)
        self.is_ready = True

    def move_to_back(self, changes: Iterable[Change]) -> None:
        for change in changes:
            self._ledger.move_to_back(change.imsi, change.service)

    def record_all(self) -> None:
        for replica, occupancy in self._ledger.replicas.items():
            for imsi, at in occupancy.members.items():
                self.journal.add(Change(imsi, occupancy.service, occupancy.plane, replica, at))

    def sweep(self) -> bool:
        """Record a few releases of replicas that were dropped, and tell whether more are left."""
        return self._ledger.sweep(self._now, ROWS_PER_LOCK)

    def expire(self) -> bool:
        """Release a few expired assignments, and tell whether more may be left."""
        return self._ledger.expire(self._now, ROWS_PER_LOCK)

    def _busyness(self, replica: str) -> PlainBusyness:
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

    def _require_room(self) -> None:
        if self._ledger.size >= self.max_assignments:
            reason = f"the NSSF is at its limit of {self.max_assignments} assignments (max_assignments)"
            raise Refused(Code.SERVICE_FULL, reason)
        if len(self.journal) >= self._journal_limit:
            reason = f"the NSSF holds {self._journal_limit} changes that the database has not taken"
            raise Refused(Code.SERVICE_FULL, reason)

    def _require_ready(self) -> None:
        if not self.is_ready:
            raise Refused(Code.NOT_READY, "the NSSF has no slice table yet")
