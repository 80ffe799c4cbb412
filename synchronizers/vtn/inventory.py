"""What the fabric must know of Neutron, whose ids VTN uses as its own."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol


@dataclass(frozen=True)
class NeutronNetwork:
    id: str
    segment_id: int | None
    """The VXLAN VNI, which Neutron shows only to an administrator."""
    cidr: str
    gateway: str


@dataclass(frozen=True)
class NeutronPort:
    id: str
    network_id: str
    mac: str
    ip: str
    server: str
    """The `ServerSpec.name` of our server. Empty for any other port, such as DHCP's."""


class Inventory(Protocol):
    """Neutron as it is now: a stale answer would cost a living port its record."""

    def networks(self) -> Mapping[str, NeutronNetwork]:
        """All that `Cloud.ensure_network` made, and no others, by `NetworkSpec.name`."""

    def ports(self, server_name: str | None = None) -> Sequence[NeutronPort]:
        """That server's. Without a name, every port on our networks, whoever made it."""
