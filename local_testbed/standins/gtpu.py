"""GTP-U (TS 29.281): moves packets between TUN devices and tunnels, for the eNB and the SPGW-U alike."""

import fcntl
import os
import select
import socket
import struct
import threading
from contextlib import suppress
from dataclasses import dataclass

from local_testbed.standins.control import in_background

PORT = 2152
UE_MTU = 1400  # Leaves room for GTP-U, and for a cloud's VXLAN under it.
ECHO_REQUEST, ECHO_RESPONSE, G_PDU = 1, 2, 255
SOURCE, DESTINATION = slice(12, 16), slice(16, 20)
BATCH = 32

_HEADER = struct.Struct("!BBHI")
_TUNSETIFF, _TUN_WITHOUT_PACKET_INFO = 0x400454CA, 0x1001


def open_tun(name: str) -> int:
    """The device lasts as long as the descriptor, in the namespace of the calling thread."""
    tun = os.open("/dev/net/tun", os.O_RDWR | os.O_NONBLOCK)
    fcntl.ioctl(tun, _TUNSETIFF, struct.pack("16sH", name.encode(), _TUN_WITHOUT_PACKET_INFO))
    return tun


def encapsulate(teid: int, packet: bytes) -> bytes:
    return _HEADER.pack(0x30, G_PDU, len(packet), teid) + packet


def decapsulate(data: bytes) -> tuple[int, int, bytes] | None:
    """The message type, the TEID and what follows all headers. None if it is not GTP-U."""
    if len(data) < _HEADER.size:
        return None
    flags, kind, length, teid = _HEADER.unpack_from(data)
    start = 12 if flags & 0x07 else 8
    if flags & 0xF0 != 0x30 or length != len(data) - 8 or start > len(data):
        return None
    while flags & 0x04 and data[start - 1]:  # Extension headers, such as 5G's PDU session container.
        if start >= len(data) or not data[start] or (start := start + 4 * data[start]) > len(data):
            return None
    return kind, teid, data[start:]


@dataclass
class Bearer:
    tun: int
    ue: bytes
    teid: int
    """The one that we receive on."""
    peer: tuple[str, int] | None = None
    peer_teid: int = 0


class Forwarder:
    def __init__(self, address: str, at_gateway: bool) -> None:
        # Where the UE's address stands in a packet from a TUN device, and in one from a tunnel.
        self._entering, self._leaving = (DESTINATION, SOURCE) if at_gateway else (SOURCE, DESTINATION)
        self._by_teid: dict[int, Bearer] = {}
        self._by_tun: dict[int, dict[bytes, Bearer]] = {}
        self._lock = threading.Lock()
        self._socket = socket.socket(type=socket.SOCK_DGRAM | socket.SOCK_NONBLOCK)
        self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 20)
        self._socket.bind((address, PORT))
        self._poller = select.epoll()
        self._poller.register(self._socket, select.EPOLLIN)
        in_background(self._run)

    def add(self, bearer: Bearer) -> None:
        with self._lock:
            if bearer.tun not in self._by_tun:
                self._poller.register(bearer.tun, select.EPOLLIN)
            self._by_tun.setdefault(bearer.tun, {})[bearer.ue] = self._by_teid[bearer.teid] = bearer

    def remove(self, bearer: Bearer, close_tun: bool = False) -> None:
        with self._lock:
            del self._by_teid[bearer.teid], self._by_tun[bearer.tun][bearer.ue]
            if close_tun:
                self._poller.unregister(bearer.tun)
                del self._by_tun[bearer.tun]
                os.close(bearer.tun)

    def _run(self) -> None:
        tunnels = self._socket.fileno()
        while True:
            for ready, _ in self._poller.poll():
                # It ends when there is no more to read. A packet that cannot be sent is dropped.
                with self._lock, suppress(OSError):
                    if ready == tunnels:
                        self._from_tunnels()
                    elif ready in self._by_tun:
                        self._from_tun(ready)

    def _from_tun(self, tun: int) -> None:
        bearers = self._by_tun[tun]
        for _ in range(BATCH):
            packet = os.read(tun, 2048)
            bearer = bearers.get(packet[self._entering])
            if bearer and bearer.peer and packet[0] >> 4 == 4:
                self._socket.sendto(encapsulate(bearer.peer_teid, packet), bearer.peer)

    def _from_tunnels(self) -> None:
        for _ in range(BATCH):
            data, sender = self._socket.recvfrom(2048)
            kind, teid, packet = decapsulate(data) or (0, 0, b"")
            if kind == G_PDU:
                bearer = self._by_teid.get(teid)
                if bearer and packet[self._leaving] == bearer.ue and packet[0] >> 4 == 4:
                    os.write(bearer.tun, packet)
            elif kind == ECHO_REQUEST and data[0] & 0x02:
                recovery = b"\x0e\x00"
                self._socket.sendto(
                    _HEADER.pack(0x32, ECHO_RESPONSE, 6, 0) + data[8:10] + b"\0\0" + recovery, sender
                )
