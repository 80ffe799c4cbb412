"""What the cloud holds under each of our servers' names, from one list of servers and one of ports."""

import math
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

from synchronizers.backends import ServerState
from synchronizers.openstack.api import Api, Json
from synchronizers.openstack.listing import Listing
from synchronizers.openstack.owned import Owned

MANAGEMENT = ""
"""Stands for the management network among the networks' names."""

# The keys of a server's metadata. They are stored in the cloud, so later releases must read them.
FORMAT, NAME, LABEL, SERVING = (
    "slicewright:format",
    "slicewright:name",
    "slicewright:label",
    "slicewright:serving",
)
ADDRESS, ENDPOINT = "slicewright:address:", "slicewright:endpoint:"
PINNED = "slicewright:pinned-zone"  # Nova itself does not tell before microversion 2.96.

BOOTING = ("BUILD", "REBOOT", "HARD_REBOOT", "REBUILD", "RESIZE", "REVERT_RESIZE")
UP = (
    "ACTIVE",
    "MIGRATING",
    "PASSWORD",
    "VERIFY_RESIZE",
    "UNKNOWN",
)  # UNKNOWN: Nova has lost the host's agent.
WAIT_STEP = 0.5


def port_name(server: str, network: str) -> str:
    return server if network == MANAGEMENT else f"{server}@{network}"


def address_of(port: Json) -> str:
    return next((each["ip_address"] for each in port["fixed_ips"] if "." in each["ip_address"]), "")


@dataclass
class Holding:
    name: str
    server: Json | None = None
    ports: dict[str, Json] = field(default_factory=dict)
    """By network."""
    twin_servers: list[Json] = field(default_factory=list)
    twin_ports: list[Json] = field(default_factory=list)
    """Twins come from calls that the cloud finished after their caller had died."""

    @property
    def metadata(self) -> Mapping[str, str]:
        return self.server["metadata"] if self.server else {}

    @property
    def status(self) -> str:
        return self.server["status"] if self.server else ""

    @property
    def task(self) -> str:
        return (self.server or {}).get("OS-EXT-STS:task_state") or ""

    @property
    def zone(self) -> str:
        return (self.server or {}).get("OS-EXT-AZ:availability_zone") or ""

    @property
    def addresses(self) -> dict[str, str]:
        """Those that it was booted with, by network and in order. They outlast a port's removal."""
        numbered = {
            int(key[len(ADDRESS) :]): text for key, text in self.metadata.items() if key.startswith(ADDRESS)
        }
        pairs = (numbered[number].partition("@") for number in sorted(numbered))
        return {network: address for address, _, network in pairs}

    @property
    def damage(self) -> str:
        """What only a new server can mend."""
        if self.server and self.status == "ERROR":
            return "Nova has put it in ERROR"
        if self.server and self.status != "BUILD":
            for network, address in self.addresses.items():
                port = self.ports.get(network)
                if not port or (port["device_id"], address_of(port)) != (self.server["id"], address):
                    return f"it has lost its port on the {network or 'management'} network"
        return ""

    @property
    def condition(self) -> tuple[ServerState, str]:
        if self.task == "deleting":
            return "down", "it is being deleted"
        if self.damage:
            return "down", self.damage
        if self.status in UP:
            return ("running" if self.metadata.get(SERVING) else "booting"), ""
        return ("booting", "") if self.status in BOOTING else ("down", f"Nova has it as {self.status}")


class Survey:
    def __init__(self, api: Api, mark: str, ports: Owned, poll_interval: float) -> None:
        self._api, self._mark, self._ports = api, mark, ports
        self._poll_interval = poll_interval
        self._written: dict[str, float] = {}
        self._last_write = -math.inf
        self._holdings = Listing(self._fetch, 2 * poll_interval)
        self._building = Listing(lambda: self._ids(status="BUILD"), WAIT_STEP)
        self._migrating = Listing(lambda: self._ids(status="MIGRATING"), WAIT_STEP)
        self._existing = Listing(self._ids, WAIT_STEP)

    def all(self, fresh: bool = False) -> Mapping[str, Holding]:
        return self._holdings.get(self._poll_interval / 2, time.monotonic() if fresh else self._last_write)

    def of(self, name: str, max_age: float | None = None) -> Holding:
        """By default this rides on the regular look for drift, and costs no call."""
        since = time.monotonic() if max_age == 0 else self._written.get(name, -math.inf)
        return self._holdings.get(max_age, since).get(name) or Holding(name)

    @contextmanager
    def changing(self, name: str) -> Iterator[None]:
        """No list from before the change will answer for this server."""
        try:
            yield
        finally:
            self._written[name] = self._last_write = time.monotonic()

    def forget(self, name: str) -> None:
        self._written.pop(name, None)

    def await_built(self, server_id: str, deadline: float) -> bool:
        return _await_absence(self._building, server_id, deadline)

    def await_migrated(self, server_id: str, deadline: float) -> bool:
        return _await_absence(self._migrating, server_id, deadline)

    def await_gone(self, server_id: str, deadline: float) -> bool:
        return _await_absence(self._existing, server_id, deadline)

    def _ids(self, **filters: str) -> set[str]:
        """Far cheaper than the detailed list, for which Nova asks Neutron."""
        return {
            each["id"]
            for each in self._api.list("compute", "/servers", "servers", tags=self._mark, **filters)
        }

    def _fetch(self) -> dict[str, Holding]:
        # Servers first: the ports of one that is seen running are then sure to be seen attached.
        listed = self._api.list("compute", "/servers/detail", "servers", tags=self._mark)
        ports = self._ports.fetch()
        servers = [each for each in listed if self._mark in each.get("tags", ()) and NAME in each["metadata"]]
        ids, attached = {each["id"] for each in servers}, {port["device_id"] for port in ports}
        found: dict[str, Holding] = {}
        for server in sorted(
            servers, key=lambda each: (each["id"] not in attached, each["created"], each["id"])
        ):
            holding = found.setdefault(server["metadata"][NAME], Holding(server["metadata"][NAME], server))
            if holding.server is not server:
                holding.twin_servers.append(server)
        for port in sorted(ports, key=lambda each: each["device_id"] not in ids):
            name, _, network = port["name"].partition("@")
            holding = found.setdefault(name, Holding(name))
            if holding.ports.setdefault(network, port) is not port:
                holding.twin_ports.append(port)
        return found


def _await_absence(listing: Listing[set[str]], server_id: str, deadline: float) -> bool:
    began = time.monotonic()
    while time.monotonic() < deadline:
        time.sleep(WAIT_STEP)
        if server_id not in listing.get(since=began):
            return True
    return False
