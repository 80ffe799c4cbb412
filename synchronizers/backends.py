"""What a cloud and a fabric must do. Every call is safe to repeat, from any thread.

A call that cannot finish raises `Waiting`, `PassingFault` or `PermanentFault` (see `faults`).
"""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple, Protocol, runtime_checkable

ServerState = Literal["booting", "running", "down"]


@dataclass(frozen=True)
class NetworkSpec:
    """One service's network. Its first address is the router to the networks in `reaches`."""

    name: str
    cidr: str
    reaches: frozenset[str] = frozenset()


@dataclass(frozen=True)
class ServerSpec:
    name: str
    """Unique and never reused: the identity by which a retry adopts the server."""
    label: str
    """What the operator calls it. It may change while the server runs."""
    role: str
    networks: tuple[str, ...]
    """The first is the service's own, and carries the route to the other services."""
    config: Mapping[str, Any]
    """The first configuration, given at boot. Later changes go by Ansible."""
    image: str
    flavor: str
    node: str | None = None
    zone: str | None = None
    published: Mapping[str, int] = field(default_factory=dict)
    """TCP ports, by name, that the operator must be able to reach."""
    software: str = "standin"
    node_binds: bool = True
    """If not, it starts elsewhere when `node` is down or full."""


@dataclass(frozen=True)
class Server:
    name: str
    state: ServerState
    boot_id: str
    """Changes whenever the server starts afresh from `ServerSpec.config`."""
    addresses: Mapping[str, str]
    """By network name."""
    node: str = ""
    reason: str = ""
    switch_port: str = ""
    """The name of its first port on br-int, by which sFlow's counters know it, if not its address."""
    endpoints: Mapping[str, str] = field(default_factory=dict)
    """HOST:PORT, as the operator reaches it, of each published port."""
    inventory: Mapping[str, str] = field(default_factory=dict)
    """Ansible host variables. `instance_dir` names the folder that holds its configuration."""
    zone: str = ""
    """Where it runs now."""


@dataclass(frozen=True)
class Size:
    vcpus: float
    ram_mb: float


@dataclass(frozen=True)
class ComputeNode:
    name: str
    total: Size
    """Physical, before overcommit."""
    used: Size
    cpu_ratio: float = 16.0
    ram_ratio: float = 1.5
    zone: str = ""
    general: bool = True
    """It also takes servers that name no zone."""

    @property
    def limit(self) -> Size:
        """After overcommit."""
        return Size(self.total.vcpus * self.cpu_ratio, self.total.ram_mb * self.ram_ratio)

    def slots(self, size: Size) -> int:
        """How many more fit; under 0 if it is overfull. Of CPU and RAM, the lesser decides."""
        by_cpu = (self.limit.vcpus - self.used.vcpus) / size.vcpus
        return math.floor(min(by_cpu, (self.limit.ram_mb - self.used.ram_mb) / size.ram_mb))

    def using(self, size: Size, count: int = 1) -> "ComputeNode":
        used = Size(self.used.vcpus + count * size.vcpus, self.used.ram_mb + count * size.ram_mb)
        return replace(self, used=used)

    def takes(self, zone: str) -> bool:
        return self.zone in ("", zone) if zone else self.general


class Traffic(NamedTuple):
    """All packets, a protocol's, or those of one of its ports."""

    protocol: str = "all"
    port: int = 0

    @classmethod
    def parse(cls, text: str) -> "Traffic":
        found = re.fullmatch(r"(all|icmp)|(tcp|udp)(?:/([1-9][0-9]{0,4}))?", text.strip().lower())
        if not found or int(found[3] or 0) > 65535:
            raise ValueError(
                f"{text[:40]!r} must be all, icmp, tcp, udp, or one with a port, such as udp/5004"
            )
        return cls(found[1] or found[2], int(found[3] or 0))

    @classmethod
    def parse_all(cls, text: str) -> list["Traffic"]:
        return [cls.parse(word) for word in text.replace(",", " ").split()]

    def __str__(self) -> str:
        return f"{self.protocol}/{self.port}" if self.port else self.protocol


@dataclass(frozen=True)
class Detour:
    """Packets that go to the server at `via` first, with their addresses as they were. It sends them on."""

    source: str
    target: str
    """Each an address or a network."""
    via: str
    protocol: str = "all"
    source_port: int = 0
    target_port: int = 0
    rank: int = 0
    """Detours with the same ends are taken from the lowest up."""
    copy: bool = False
    """`via` only gets a copy."""


class Cloud(Protocol):
    poll_interval: float
    """Seconds between looks at `servers` that this cloud takes in its stride."""

    def ensure_network(self, spec: NetworkSpec) -> None: ...

    def delete_network(self, name: str) -> None: ...

    def ensure_server(self, spec: ServerSpec) -> Server:
        """Create, adopt or repair the server, and return it running. A repair keeps its addresses."""

    def move_server(self, name: str, zone: str) -> Server:
        """Take a running server to another zone, with its addresses, `boot_id` and memory.

        `ensure_server` never moves one. If the move is refused or rolled back, it serves on where it was.
        """

    def delete_server(self, name: str) -> None:
        """Return once it is gone, whatever state it was in."""

    def servers(self) -> Mapping[str, Server]:
        """All that are ours, at a cost that does not grow with their number."""

    def nodes(self) -> Sequence[ComputeNode]: ...

    def flavor(self, name: str) -> Size: ...

    def command(self, name: str, argv: Sequence[str]) -> list[str]:
        """The command line that runs `argv` as root inside the server."""


class Fabric(Protocol):
    def wire(self, networks: Sequence[NetworkSpec]) -> None:
        """Let each network reach its own servers and those of `reaches`, both ways, and nothing else."""

    def plug(self, server: Server) -> None:
        """Make a running server's ports part of the graph."""

    def unplug(self, name: str) -> None:
        """Forget the ports of a server that is gone."""


@runtime_checkable
class SteeringFabric(Protocol):
    """A fabric that can put a server into the path of others' packets."""

    def steer(self, name: str, detours: Sequence[Detour]) -> None:
        """Replace that server's detours in one step, which breaks no flow."""
