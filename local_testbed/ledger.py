"""What a testbed remembers from one run to the next: networks, links, and each server's lease."""

import contextlib
import copy
import json
import threading
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field
from ipaddress import IPv4Address, IPv4Network
from pathlib import Path

from local_testbed.files import write_json
from synchronizers.faults import PassingFault, PermanentFault, Waiting

FORMAT = 1
FIRST_HOST = 2  # After the network's own address and its router.
LAST_LOOPBACK_HOST = 254


@dataclass(frozen=True)
class Network:
    cidr: str
    number: int
    """The third byte of its addresses on loopback."""


@dataclass(frozen=True)
class Lease:
    role: str
    flavor: str
    node: str
    hosts: dict[str, int]
    """The server's place in each of its networks, in the order of its interfaces."""
    ports: dict[str, int]
    """The host's loopback port for each published name."""


@dataclass
class Books:
    networks: dict[str, Network] = field(default_factory=dict)
    links: list[tuple[str, str]] = field(default_factory=list)
    leases: dict[str, Lease] = field(default_factory=dict)
    loopback_block: int = 0

    def cidrs(self) -> dict[str, IPv4Network]:
        return {name: IPv4Network(network.cidr) for name, network in self.networks.items()}

    def addresses(self, lease: Lease, *, loopback: bool) -> dict[str, str]:
        def first(network: Network) -> IPv4Address:
            own = network.cidr.partition("/")[0]
            return IPv4Address(f"127.{self.loopback_block}.{network.number}.0" if loopback else own)

        return {name: str(first(self.networks[name]) + host) for name, host in lease.hosts.items()}

    def add_network(self, name: str, cidr: str) -> None:
        try:
            wanted = IPv4Network(cidr)
        except ValueError as error:
            raise PermanentFault(f"network {name}: {cidr!r} is not an IPv4 network: {error}") from error
        if wanted.num_addresses <= FIRST_HOST + 1:
            raise PermanentFault(f"network {name}: {cidr} has no room for a router and a server")
        if name in self.networks and self.networks[name].cidr == str(wanted):
            return
        for other, taken in self.cidrs().items():
            if other != name and taken.overlaps(wanted):
                raise PermanentFault(f"network {name}: {cidr} overlaps {taken} of network {other}")
        if users := self._users(name):
            raise PermanentFault(f"network {name} cannot change to {cidr} while it has servers: {users}")
        self.networks.pop(name, None)
        free = set(range(1, 256)) - {network.number for network in self.networks.values()}
        if not free:
            raise PermanentFault(f"network {name}: the testbed holds at most 255 networks")
        self.networks[name] = Network(str(wanted), min(free))

    def remove_network(self, name: str) -> None:
        if users := self._users(name):
            raise Waiting(f"network {name} still has servers: {users}")
        self.networks.pop(name, None)

    def hosts_for(self, server: str, networks: Sequence[str], *, loopback: bool) -> dict[str, int]:
        held = self.leases[server].hosts if server in self.leases else {}
        return {name: held.get(name) or self._free_host(name, loopback) for name in networks}

    def _free_host(self, name: str, loopback: bool) -> int:
        if name not in self.networks:
            raise Waiting(f"network {name} does not exist yet")
        last = IPv4Network(self.networks[name].cidr).num_addresses - 2
        taken = {lease.hosts.get(name) for lease in self.leases.values()}
        for host in range(FIRST_HOST, (min(last, LAST_LOOPBACK_HOST) if loopback else last) + 1):
            if host not in taken:
                return host
        raise PassingFault(f"network {name} has no free address")

    def _users(self, network: str) -> str:
        return ", ".join(name for name, lease in self.leases.items() if network in lease.hosts)


class Ledger:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._lock = threading.Lock()
        self.books = _read(path) if path.exists() else Books()
        """Never changed in place, so it can be read without a lock."""

    @contextlib.contextmanager
    def edit(self) -> Iterator[Books]:
        """The changes count once they are on disk, and not at all if the block fails."""
        with self._lock:
            draft = copy.copy(self.books)
            draft.networks, draft.leases = dict(draft.networks), dict(draft.leases)
            yield draft
            if draft != self.books:
                write_json(self._path, {"format": FORMAT, **asdict(draft)}, durable=True)
                self.books = draft


def _read(path: Path) -> Books:
    try:
        stored = json.loads(path.read_bytes())
        if stored["format"] != FORMAT:
            raise PermanentFault(f"{path} has format {stored['format']}, and this release reads {FORMAT}")
        return Books(
            {name: Network(**fields) for name, fields in stored["networks"].items()},
            [(one, other) for one, other in stored["links"]],
            {name: Lease(**fields) for name, fields in stored["leases"].items()},
            stored["loopback_block"],
        )
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise PermanentFault(f"{path} is damaged ({error!r}); remove it to lease addresses anew") from error
