"""Which UE has which replica: at most one for each service."""

from collections.abc import Callable
from itertools import islice, takewhile

from nssf_vnf.journal import ANY_REPLICA, Change
from nssf_vnf.occupancy import Cohort, Occupancy, by_imsi
from nssf_vnf.table import SliceTable

_RENEWAL = 0.1  # The part of its lifetime after which an assignment is renewed.


class Ledger:
    """Passes each change that it decides on to `record`. Not thread-safe.

    An assignment is two dictionary slots and no object of its own, which keeps a million of them
    small and out of the garbage collector's sight.
    """

    def __init__(self, record: Callable[[Change], None], lifetime: float) -> None:
        self.replicas: dict[str, Occupancy] = {}
        self.services: dict[str, dict[str, Cohort]] = {}
        self.size = 0  # With those of retired replicas, which still take memory.
        self.retired: list[Occupancy] = []
        self._record = record
        self._lifetime = lifetime

    def follow(self, table: SliceTable) -> None:
        """Adopt a table. A replica that is gone, or has moved to another plane, loses its UEs."""
        replicas = {}
        for service in table.services:
            for plane in service.planes:
                for replica in plane.replicas:
                    occupancy = self.find(service.name, plane.name, replica.name)
                    occupancy = occupancy or Occupancy(service.name, plane.name, replica.name)
                    occupancy.ue_share = (
                        plane.downrate_bps / plane.capacity_bps if plane.capacity_bps else 1.0
                    )
                    replicas[replica.name] = occupancy
        for name, occupancy in self.replicas.items():
            if replicas.get(name) is not occupancy:
                self._retire(occupancy)
        self.replicas = replicas
        names = [service.name for service in table.services] + [each.service for each in self.retired]
        self.services = {name: self.services.get(name) or by_imsi() for name in names}

    def holder(self, imsi: str, service: str) -> Cohort | None:
        held = self.services[service].get(imsi)
        return None if held is None or held.occupancy.is_retired else held

    def sessions(self, service: str) -> int:
        leaving = sum(len(each.members) for each in self.retired if each.service == service)
        return len(self.services[service]) - leaving

    def assign(self, imsi: str, held: Cohort | None, replica: str, now: float) -> None:
        occupancy = self.replicas[replica]
        # Renewing on every question would turn each into a write.
        if held is None or held.occupancy is not occupancy or now - held.since > self._lifetime * _RENEWAL:
            previous = self._place(imsi, occupancy, now)
            self._record(Change(imsi, occupancy.service, occupancy.plane, replica, now, previous))

    def release(self, imsi: str, service: str, now: float, only_from: str = ANY_REPLICA) -> None:
        """`only_from` spares the UE if another process has meanwhile recorded it elsewhere."""
        self._remove(imsi, service)
        self._record(Change(imsi, service, None, None, now, only_from))

    def release_replica(self, name: str) -> int:
        """Takes effect at once; `sweep` records it."""
        if (occupancy := self.replicas.get(name)) is None:
            return 0
        self.replicas[name] = occupancy.successor()
        self._retire(occupancy)
        return len(occupancy.members)

    def sweep(self, now: float, limit: int) -> bool:
        """Release up to `limit` UEs of retired replicas, and tell whether there may be more."""
        if self.retired:
            occupancy = self.retired[-1]
            self._release_all(list(islice(occupancy.members, limit)), occupancy, now)
            if not occupancy.members:
                self.retired.pop().members.clear()  # An emptied dictionary keeps its room.
        return bool(self.retired)

    def expire(self, now: float, limit: int) -> bool:
        """Release up to `limit` UEs that have not asked for too long, and tell whether there may be more."""
        oldest = now - self._lifetime
        for occupancy in self.replicas.values():
            stale = takewhile(lambda member: member[1] < oldest, occupancy.members.items())
            imsis = [imsi for imsi, _ in islice(stale, limit)]
            self._release_all(imsis, occupancy, now)
            if not (limit := limit - len(imsis)):
                return True
        return False

    def learn(self, change: Change, now: float) -> None:
        """Take in a change that is already recorded, by an earlier run or by another process."""
        if change.replica is None:
            self._remove(change.imsi, change.service)
        elif occupancy := self.find(change.service, change.plane, change.replica):
            self._place(change.imsi, occupancy, change.at)
        else:
            self.release(change.imsi, change.service, now, change.replica)

    def move_to_back(self, imsi: str, service: str) -> None:
        """Of the order in which its replica's UEs expire."""
        if held := self.services.get(service, {}).get(imsi):
            held.occupancy.add(imsi, held.since)

    def find(self, service: str, plane: str | None, replica: str) -> Occupancy | None:
        found = self.replicas.get(replica)
        return found if found and found.service == service and found.plane == plane else None

    def _retire(self, occupancy: Occupancy) -> None:
        occupancy.is_retired, occupancy.newest = True, None
        if occupancy.members:
            self.retired.append(occupancy)

    def _release_all(self, imsis: list[str], occupancy: Occupancy, now: float) -> None:
        for imsi in imsis:
            self.release(imsi, occupancy.service, now, occupancy.replica)

    def _place(self, imsi: str, occupancy: Occupancy, at: float) -> str | None:
        """Returns the replica that the UE was on."""
        holders = self.services[occupancy.service]
        previous = holders.get(imsi)
        if previous is None:
            self.size += 1
        elif previous.occupancy is not occupancy:
            previous.occupancy.remove(imsi)
        cohort = occupancy.newest
        if cohort is None or abs(at - cohort.since) > self._lifetime * _RENEWAL / 100:
            cohort = occupancy.newest = Cohort(occupancy, at)
        holders[imsi] = cohort
        occupancy.add(imsi, cohort.since)
        return previous.occupancy.replica if previous else None

    def _remove(self, imsi: str, service: str) -> None:
        if held := self.services.get(service, {}).pop(imsi, None):
            held.occupancy.remove(imsi)
            self.size -= 1
