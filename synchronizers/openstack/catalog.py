"""The images, flavors and key pairs that servers are made from."""

import threading
from collections.abc import Callable
from functools import partial

from synchronizers.backends import Size
from synchronizers.faults import PermanentFault, Waiting
from synchronizers.openstack.api import Api, Json
from synchronizers.openstack.listing import Listing

MAX_AGE = 60.0


def size_of(flavor: Json) -> Size:
    return Size(flavor["vcpus"], flavor["ram"])


class Catalog:
    def __init__(self, api: Api) -> None:
        self._api = api
        self._flavors = Listing(lambda: api.list("compute", "/flavors/detail", "flavors"), MAX_AGE)
        self._keys = Listing(lambda: api.list("compute", "/os-keypairs", "keypairs"), MAX_AGE)
        self._images: dict[str, Listing[list[Json]]] = {}
        self._lock = threading.Lock()

    def flavor(self, name: str) -> Json:
        for flavor in _matches(self._flavors, lambda each: name in (each["name"], each["id"])):
            return flavor
        known = ", ".join(sorted(each["name"] for each in self._flavors.get())[:20]) or "none"
        raise PermanentFault(f"there is no flavor {name}; the cloud has: {known}")

    def image(self, name: str, flavor: Json) -> Json:
        with self._lock:
            listing = self._images.setdefault(name, Listing(partial(self._find_images, name), MAX_AGE))
        found = _matches(listing, lambda each: each["status"] == "active")
        if len(found) > 1:
            raise PermanentFault(f"{len(found)} images are named {name}; give the id of one")
        if not found:
            for image in listing.get():
                raise Waiting(f"waiting for the image {name}, which is {image['status']}")
            raise PermanentFault(f"there is no image {name}")
        if found[0].get("min_ram", 0) > flavor["ram"] or 0 < flavor["disk"] < found[0].get("min_disk", 0):
            raise PermanentFault(
                f"the flavor {flavor['name']} has less memory or disk than the image {name} needs"
            )
        return found[0]

    def require_key(self, name: str) -> None:
        if not _matches(self._keys, lambda each: each["keypair"]["name"] == name):
            raise PermanentFault(f"cloud.openstack.key_name: there is no key pair {name}")

    def _find_images(self, name: str) -> list[Json]:
        by_name = self._api.list("image", "/images", "images", name=name)
        return by_name or self._api.list("image", "/images", "images", id=name)


def _matches(listing: Listing[list[Json]], wanted: Callable[[Json], bool]) -> list[Json]:
    return listing.search(lambda listed: list(filter(wanted, listed)))
