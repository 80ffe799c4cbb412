"""Our resources of one kind in Neutron.

Most take no tag as they are created, and a crash could come before the tagging. So the mark that makes
one ours is its description, and the tag follows.
"""

from collections.abc import Callable, Iterable
from typing import Any

from synchronizers.openstack.api import Api, Json, Refused, tolerating
from synchronizers.openstack.listing import Listing

MAX_AGE = 20.0


class Owned:
    def __init__(self, api: Api, mark: str, path: str, one: str, many: str = "") -> None:
        self._api, self._mark, self._path = api, mark, path
        self._one, self._many = one, many or f"{one}s"
        self.listing = Listing(self.fetch, MAX_AGE)

    def fetch(self) -> list[Json]:
        """Oldest first."""
        ours = {"description": self._mark, "project_id": self._api.project()}
        found = self._api.list("network", self._path, self._many, **ours)
        # A filter that the server does not know lets everything through.
        checked = [each for each in found if ours.items() <= each.items()]
        return sorted(checked, key=lambda each: (each.get("created_at", ""), each["id"]))

    def named(self, name: str, fresh: bool = False) -> list[Json]:
        return [
            each for each in (self.listing.fresh if fresh else self.listing.get)() if each["name"] == name
        ]

    def ensure(self, name: str, spare: Callable[[Json], Any] = lambda _: False, **fields: Any) -> Json:
        """Create or adopt one. A twin, from a call that outlived a crash, goes; `spare` ranks it last."""
        found = self.listing.search(lambda listed: [each for each in listed if each["name"] == name])
        kept, *twins = sorted(found, key=spare) or [self._create(name, fields)]
        for twin in twins:
            with tolerating(409):
                self.delete(twin)
        self.tag(kept)
        return kept

    def _create(self, name: str, fields: Json) -> Json:
        body = {self._one: {**fields, "name": name, "description": self._mark}}
        try:
            return dict(self.change("POST", "", body)[self._one])
        except Refused as refused:
            # Neutron can break as it writes its answer, with the thing made. Zed's does so for QoS policies.
            if refused.status == 500 and (made := self.named(name)):
                return made[0]
            raise

    def create_all(self, resources: Iterable[Json]) -> list[Json]:
        """All or none."""
        body = {self._many: [{**fields, "description": self._mark} for fields in resources]}
        return list(self.change("POST", "", body)[self._many])

    def update(self, resource: Json, **fields: Any) -> None:
        if not fields.items() <= resource.items():
            self.change("PUT", f"/{resource['id']}", {self._one: fields})

    def tag(self, resource: Json) -> None:
        if self._mark not in resource.get("tags", [self._mark]):
            # The tags of QoS policies are under /policies, not /qos/policies.
            path = f"/{self._path.rpartition('/')[2]}/{resource['id']}/tags/{self._mark}"
            self._api.call("network", "PUT", path)
            resource["tags"].append(self._mark)

    def delete(self, resource: Json) -> None:
        with tolerating(404):
            self.change("DELETE", f"/{resource['id']}")

    def change(self, method: str, below: str, body: Json | None = None) -> Json:
        try:
            return self._api.call("network", method, self._path + below, body)
        finally:
            self.listing.outdate()  # Even a call that failed may have taken effect.
