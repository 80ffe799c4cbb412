"""Takes a running server to another availability zone, by Nova's live migration."""

from collections import Counter

from synchronizers.faults import PassingFault, PermanentFault, Waiting
from synchronizers.openstack.api import Api, Json, Refused, tolerating
from synchronizers.openstack.capacity import Capacity, Demand
from synchronizers.openstack.catalog import size_of
from synchronizers.openstack.survey import LABEL, PINNED, Holding, Survey

# The last in which Nova checks before it answers, and so says why it refuses. It also still has `force`.
MIGRATION_VERSION = "2.33"
EVENT_DETAILS_VERSION = "2.84"


class Mover:
    """Nova's record is the truth. What is lost here in a crash costs at most one more try."""

    def __init__(self, api: Api, survey: Survey, capacity: Capacity) -> None:
        self._api, self._survey, self._capacity = api, survey, capacity
        self._asked: set[str] = set()
        self._tries: Counter[str] = Counter()

    def move(self, name: str, zone: str, deadline: float) -> Holding:
        holding = self._survey.of(name, max_age=0)
        while holding.task or holding.zone != zone:
            if not holding.server:
                raise PassingFault(f"the cloud has no server {name} of ours")
            label = holding.metadata.get(LABEL, name)
            if holding.task == "migrating":
                self._asked.add(name)
                with self._survey.changing(name):
                    if not self._survey.await_migrated(holding.server["id"], deadline):
                        raise Waiting(f"waiting for Nova to move {label} to {zone}")
                self._capacity.outdate()
            elif name in self._asked:
                self._asked.remove(name)
                if cause := self._failure(holding.server):
                    raise PassingFault(f"Nova did not move {label} to {zone}: {cause}")
            elif holding.task or holding.status != "ACTIVE":
                raise Waiting(f"waiting to move {label}, which Nova has as {holding.task or holding.status}")
            else:
                self._start(holding, holding.server, zone, label)
            holding = self._survey.of(name, max_age=0)
        self.forget(name)
        return holding

    def forget(self, name: str) -> None:
        self._asked.discard(name)
        del self._tries[name]

    def _start(self, holding: Holding, server: Json, zone: str, label: str) -> None:
        if self._capacity.hosts() is None:
            raise PermanentFault(f"cannot move {label} to {zone}: live migration needs an administrator")
        hosts = self._capacity.roomiest(Demand(size_of(server["flavor"]), None, zone, kept_free=0))
        request = {
            "host": hosts[self._tries[holding.name] % len(hosts)],  # One that refused is not asked for ever.
            "block_migration": "auto",
            # The scheduler keeps a server in the zone that it was booted for, and nothing lifts that pin.
            # Without the scheduler, Nova still checks the host's room and its hypervisor.
            "force": holding.metadata.get(PINNED, zone) != zone,
        }
        self._tries[holding.name] += 1
        path = f"/servers/{server['id']}/action"
        try:
            with self._survey.changing(holding.name):
                self._api.call(
                    "compute", "POST", path, {"os-migrateLive": request}, version=MIGRATION_VERSION
                )
        except Refused as refused:
            raise PassingFault(f"Nova refuses to move {label} to {zone}: {refused.cause}") from refused
        finally:
            self._capacity.outdate()
        self._asked.add(holding.name)

    def _failure(self, server: Json) -> str:
        """A server that was rolled back is ACTIVE and shows no fault. Only its history tells."""
        query = {"instance_uuid": server["id"], "migration_type": "live-migration"}
        migrations = self._api.list("compute", "/os-migrations", "migrations", **query)
        last = max(migrations, key=lambda each: each["id"], default=None)
        if last is None or last["status"] == "completed":
            return ""
        outcome = f"its migration to {last['dest_compute'] or 'another host'} was rolled back"
        return ": ".join([outcome, *self._errors(server)[:1]])

    def _errors(self, server: Json) -> list[str]:
        """Of its last migration, first to last."""
        path = f"/servers/{server['id']}/os-instance-actions"
        with tolerating(403, 404, 406):  # 406: Train's events have no details.
            for action in self._api.call("compute", "GET", path)["instanceActions"]:
                if action["action"] == "live-migration":
                    shown = self._api.call(
                        "compute", "GET", f"{path}/{action['request_id']}", version=EVENT_DETAILS_VERSION
                    )
                    events = reversed(shown["instanceAction"]["events"])
                    return [each["details"] for each in events if each.get("details")]
        return []
