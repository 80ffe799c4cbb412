"""The `Cloud` and the `Fabric` of a testbed. Its agent does the work."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from local_testbed import placement
from synchronizers.backends import ComputeNode, Detour, NetworkSpec, Server, ServerSpec, Size
from synchronizers.faults import PermanentFault


class LocalCloud:
    poll_interval = 1.0

    def __init__(self, call: Callable[..., Any]) -> None:
        self._call = call

    def ensure_network(self, spec: NetworkSpec) -> None:
        self._call("ensure_network", name=spec.name, cidr=spec.cidr)

    def delete_network(self, name: str) -> None:
        self._call("delete_network", name=name)

    def ensure_server(self, spec: ServerSpec) -> Server:
        if spec.software != "standin":
            raise PermanentFault(f"the local testbed runs only the stand-ins; {spec.software} needs a cloud")
        return Server(**self._call("ensure_server", **vars(spec)))

    def move_server(self, name: str, zone: str) -> Server:
        return Server(**self._call("move_server", name=name, zone=zone))

    def delete_server(self, name: str) -> None:
        self._call("delete_server", name=name)

    def servers(self) -> Mapping[str, Server]:
        return {fields["name"]: Server(**fields) for fields in self._call("servers")}

    def nodes(self) -> Sequence[ComputeNode]:
        return [placement.node_from_json(fields) for fields in self._call("nodes")]

    def flavor(self, name: str) -> Size:
        return placement.flavor_size(name)

    def command(self, name: str, argv: Sequence[str]) -> list[str]:
        return [*self._call("entrance", name=name), *argv]


class LocalFabric:
    def __init__(self, call: Callable[..., Any]) -> None:
        self._call = call

    def wire(self, networks: Sequence[NetworkSpec]) -> None:
        self._call("wire", links=[(spec.name, other) for spec in networks for other in spec.reaches])

    def plug(self, server: Server) -> None:
        """A port joins the graph as it is made, for a server may talk while it boots. This confirms it."""
        self._call("update_flows")

    def unplug(self, name: str) -> None:
        self.steer(name, [])

    def steer(self, name: str, detours: Sequence[Detour]) -> None:
        self._call("steer", name=name, detours=[vars(detour) for detour in detours])

    def set_delay(self, round_trip_ms: float) -> None:
        """What the link between the site `edge` and the others adds to a round trip."""
        self._call("set_delay", round_trip_ms=round_trip_ms)

    def sample(self, target: tuple[str, int], rate: int, polling: int = 1) -> str:
        """Send br-int's sFlow to a UDP address on the host's loopback, and return its agent address.

        One packet in `rate` is sampled, and counters come every `polling` seconds. Each port is named
        after its server's address. Without a user plane there is no switch, which is a `PermanentFault`.
        """
        return str(self._call("sample", target=target, rate=rate, polling=polling))
