"""IPv4 packets that are on their way to somebody else."""

import socket
import struct
from pathlib import Path
from typing import NamedTuple

from local_testbed.standins.shaping import device_of

ETH_P_IP = 0x0800
PROTOCOLS = {"icmp": socket.IPPROTO_ICMP, "tcp": socket.IPPROTO_TCP, "udp": socket.IPPROTO_UDP}
_IP, _UDP = struct.Struct("!BBHIBBH4s4s"), struct.Struct("!HHHH")


class Flow(NamedTuple):
    protocol: int
    source: bytes
    target: bytes
    source_port: int = 0
    target_port: int = 0


def dissect(packet: bytes) -> tuple[Flow, bytes] | None:
    """Its flow, and what follows the IP header. A later fragment has no ports."""
    if len(packet) < _IP.size or packet[0] >> 4 != 4:
        return None
    rest = packet[4 * (packet[0] & 0x0F) : int.from_bytes(packet[2:4])]
    first = not (packet[6] & 0x1F or packet[7])
    has_ports = first and len(rest) >= _UDP.size and packet[9] in (socket.IPPROTO_TCP, socket.IPPROTO_UDP)
    ports = _UDP.unpack_from(rest)[:2] if has_ports else ()
    return Flow(packet[9], packet[12:16], packet[16:20], *ports), rest


def udp_packet(flow: Flow, payload: bytes) -> bytes:
    """The kernel fills in the length and checksum of IP, and UDP's checksum is optional."""
    ip = _IP.pack(0x45, 0, 0, 0, 64, socket.IPPROTO_UDP, 0, flow.source, flow.target)
    return ip + _UDP.pack(flow.source_port, flow.target_port, _UDP.size + len(payload), 0) + payload


class Passage:
    """The link by which the fabric hands us packets, and takes them back."""

    def __init__(self, address: str) -> None:
        device = device_of(address)
        Path(f"/proc/sys/net/ipv4/conf/{device}/forwarding").write_text(
            "0"
        )  # Or the kernel would send them on too.
        self._own = socket.inet_aton(address)
        self.inbox = socket.socket(socket.AF_PACKET, socket.SOCK_DGRAM, 0)
        self.inbox.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 20)
        self.inbox.bind((device, ETH_P_IP))
        self._outbox = socket.socket(
            socket.AF_INET, socket.SOCK_RAW | socket.SOCK_NONBLOCK, socket.IPPROTO_RAW
        )

    def receive(self) -> tuple[bytes, Flow, bytes] | None:
        """A packet, its flow and what follows its IP header. None for one that is meant for us."""
        packet = self.inbox.recv(2048)
        parts = dissect(packet)
        return (packet, *parts) if parts and parts[0].target != self._own else None

    def send(self, packet: bytes) -> None:
        try:  # noqa: SIM105 - `suppress` costs too much for each packet.
            self._outbox.sendto(packet, (socket.inet_ntoa(packet[16:20]), 0))
        except OSError:
            pass
