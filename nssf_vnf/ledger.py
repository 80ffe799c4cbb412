"""Which UE has which replica: at most one for each service."""

from collections.abc import Callable
from itertools import takewhile

from nssf_vnf.journal import Change
from nssf_vnf.occupancy import Occupancy
from nssf_vnf.table import SliceTable


class Ledger:
    """Passes each change that it decides on to `record`. Not thread-safe.

    An assignment is two dictionary slots and no object of its own, which keeps a million of them
    small and out of the garbage collector's sight.
    """

    def __init__(self, record: Callable[[Change], None], lifetime: float) -> None:
        self.replicas: dict[str, Occupancy] = {}
        self.services: dict[str, dict[str, Occupancy]] = {}
        self._record = record
        self._lifetime = lifetime

    def follow(self, table: SliceTable, now: float) -> None:
        """Adopt a table. A replica that is gone, or has moved to another plane, loses its UEs."""
        replicas = {}
        for service in table.services:
            for plane in service.planes:
                for replica in plane.replicas:
                    occupancy = self._find(service.name, plane.name, replica.name)
                    occupancy = occupancy or Occupancy(service.name, plane.name, replica.name)
                    occupancy.ue_share = (
                        plane.downrate_bps / plane.capacity_bps if plane.capacity_bps else 1.0
                    )
                    replicas[replica.name] = occupancy
        for name, occupancy in self.replicas.items():
            if replicas.get(name) is not occupancy:
                self.release_replica(name, now)
        self.replicas = replicas
        self.services = {service.name: self.services.get(service.name, {}) for service in table.services}

    def assign(self, imsi: str, replica: str, now: float) -> None:
        occupancy = self.replicas[replica]
        renewed_at = occupancy.members.get(imsi)
        # Renewing on every question would turn each into a write.
        if renewed_at is None or now - renewed_at > self._lifetime / 10:
            self._place(imsi, occupancy, now)
            self._record(Change(imsi, occupancy.service, occupancy.plane, replica, now))

    def release(self, imsi: str, service: str, now: float) -> None:
        self._remove(imsi, service)
        self._record(Change(imsi, service, None, None, now))

    def release_replica(self, name: str, now: float) -> int:
        if (occupancy := self.replicas.get(name)) is None:
            return 0
        imsis = list(occupancy.members)
        for imsi in imsis:
            self.release(imsi, occupancy.service, now)
        return len(imsis)

    def expire(self, now: float) -> None:
        oldest = now - self._lifetime
        for occupancy in self.replicas.values():
            for imsi, _ in list(takewhile(lambda member: member[1] < oldest, occupancy.members.items())):
                self.release(imsi, occupancy.service, now)

    def learn(self, change: Change, now: float) -> None:
        """Take in a change that is already recorded, by an earlier run or by another process."""
        if change.replica is None:
            self._remove(change.imsi, change.service)
        elif occupancy := self._find(change.service, change.plane, change.replica):
            self._place(change.imsi, occupancy, change.at)
        else:
            self.release(change.imsi, change.service, now)

    def _find(self, service: str, plane: str | None, replica: str) -> Occupancy | None:
        found = self.replicas.get(replica)
        return found if found and found.service == service and found.plane == plane else None

    def _place(self, imsi: str, occupancy: Occupancy, at: float) -> None:
        holders = self.services[occupancy.service]
        previous = holders.get(imsi)
        if previous is not None and previous is not occupancy:
            previous.remove(imsi)
        holders[imsi] = occupancy
        occupancy.add(imsi, at)

    def _remove(self, imsi: str, service: str) -> None:
        if occupancy := self.services.get(service, {}).pop(imsi, None):
            occupancy.remove(imsi)
