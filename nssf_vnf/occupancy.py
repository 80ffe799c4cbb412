"""Who is on one replica, and how busy that makes it."""

from dataclasses import dataclass, field, replace
from typing import Any

from nssf_vnf.selection import PlainBusyness


def by_imsi() -> dict[str, Any]:
    """Having had a key that is no string, it stores hashes, which saves a cache miss in each collision."""
    table: dict[Any, Any] = {0: 0}
    del table[0]
    return table


@dataclass(slots=True)
class _Report:
    utilization: float
    saturated: bool
    sessions: int
    expires_at: float
    # UEs sent here since, whose traffic the report cannot have seen.
    newcomers: set[str] = field(default_factory=set)


@dataclass(slots=True)
class Cohort:
    """The UEs that came to a replica, or renewed it, at about one time. They share this object."""

    occupancy: "Occupancy"
    since: float


class Occupancy:
    __slots__ = ("_report", "is_retired", "members", "newest", "plane", "replica", "service", "ue_share")

    def __init__(self, service: str, plane: str, replica: str) -> None:
        self.service = service
        self.plane = plane
        self.replica = replica
        self.is_retired = False  # Its members no longer count, and are released bit by bit.
        self.ue_share = 1.0  # The part of the capacity that one UE at its full rate takes.
        self.members: dict[str, float] = by_imsi()  # IMSI to its last renewal, oldest first.
        self.newest: Cohort | None = None
        self._report: _Report | None = None

    def add(self, imsi: str, at: float) -> None:
        is_new = self.members.pop(imsi, None) is None
        self.members[imsi] = at
        if is_new and self._report:
            self._report.newcomers.add(imsi)

    def remove(self, imsi: str) -> None:
        del self.members[imsi]
        if self._report:
            self._report.newcomers.discard(imsi)

    def successor(self) -> "Occupancy":
        """The same replica with nobody on it."""
        empty = Occupancy(self.service, self.plane, self.replica)
        empty.ue_share = self.ue_share
        empty._report = self._report and replace(self._report, newcomers=set())
        return empty

    def report(self, utilization: float, saturated: bool, expires_at: float) -> None:
        # Rounded, so that idle replicas tie and are told apart by their sessions, not by noise.
        self._report = _Report(round(utilization, 2), saturated, len(self.members), expires_at)

    def busyness(self, now: float) -> PlainBusyness:
        """A UE that no report has seen counts at its full rate; one that left takes its part along."""
        sessions, report = len(self.members), self._report
        if report is None or now >= report.expires_at:
            self._report = None
            return False, sessions * self.ue_share, sessions
        newcomers = len(report.newcomers)
        stayed = (sessions - newcomers) / report.sessions if report.sessions else 1.0
        return report.saturated, report.utilization * stayed + newcomers * self.ue_share, sessions
