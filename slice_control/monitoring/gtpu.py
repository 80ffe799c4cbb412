"""Finds the user's packet in a sampled Ethernet frame."""

import socket
import struct
from typing import NamedTuple

GTP_U_PORT = 2152
G_PDU = 255
VLAN_TAGS = (b"\x81\x00", b"\x88\xa8")
IPV4 = b"\x08\x00"
TUNNEL_BYTES = 14 + 20 + 8 + 8
"""Ethernet, IP, UDP and GTP-U. Rates and capacities count the user's IP packets, without these."""

_UDP_AND_GTP = struct.Struct("!2xH4xBBHI")


class TunnelPacket(NamedTuple):
    source: str
    destination: str
    teid: int
    user_bytes: int
    inner: bytes
    """As much of the user's packet as the sample holds."""


def tunnel_packet(frame: bytes) -> TunnelPacket | None:
    ip = 14
    while frame[ip - 2 : ip] in VLAN_TAGS:
        ip += 4
    if frame[ip - 2 : ip] != IPV4 or len(frame) < ip + 20 or frame[ip + 9] != socket.IPPROTO_UDP:
        return None
    udp = ip + 4 * (frame[ip] & 0x0F)
    later_fragment = frame[ip + 6] & 0x1F or frame[ip + 7]
    if later_fragment or len(frame) < udp + _UDP_AND_GTP.size:
        return None
    port, flags, kind, length, teid = _UDP_AND_GTP.unpack_from(frame, udp)
    if port != GTP_U_PORT or kind != G_PDU or flags & 0xF0 != 0x30:
        return None
    payload = frame[udp + _UDP_AND_GTP.size :]
    if flags & 0x07:
        optional = _optional_bytes(flags, payload)
        length, payload = max(0, length - optional), payload[optional:]
    source, destination = (
        socket.inet_ntoa(frame[ip + 12 : ip + 16]),
        socket.inet_ntoa(frame[ip + 16 : ip + 20]),
    )
    return TunnelPacket(source, destination, teid, length, payload)


def _optional_bytes(flags: int, payload: bytes) -> int:
    """GTP-U's length counts the sequence number and extension headers. We follow them as far as sampled."""
    end = 4
    while flags & 0x04 and end < len(payload) and payload[end - 1] and payload[end]:
        end += 4 * payload[end]
    return end
