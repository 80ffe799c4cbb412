"""GTPv2-C (TS 29.274): as much as S11 needs for a default bearer."""

import socket
import struct
from collections.abc import Iterable

from local_testbed.standins.signalling import Elements, Malformed, Message, Protocol

ECHO, CREATE_SESSION, MODIFY_BEARER, DELETE_SESSION = 1, 32, 34, 36  # Each response's type is one more.

IMSI, CAUSE, RECOVERY, APN, AMBR, EBI, PAA, BEARER_QOS, RAT_TYPE = 1, 2, 3, 71, 72, 73, 79, 80, 82
F_TEID, BEARER_CONTEXT, PDN_TYPE = 87, 93, 99
USER_PLANE_F_TEID = 2 << 8 | F_TEID
"""An element's instance number stands above its type. This one is the S5/S8-U SGW F-TEID."""

ACCEPTED, CONTEXT_NOT_FOUND, NO_RESOURCES, REJECTED = 16, 64, 73, 94
ACCEPTANCES = range(16, 64)
S1U_ENB, S1U_SGW, S5U_SGW, S11_MME, S11_SGW = 0, 1, 4, 10, 11
DEFAULT_BEARER = (EBI, b"\x05")

_VERSION_2, _HAS_TEID, _HAS_IPV4 = 0x40, 0x08, 0x80
_ELEMENT = struct.Struct("!BHB")


def pack(elements: Iterable[tuple[int, bytes]]) -> bytes:
    return b"".join(_ELEMENT.pack(kind & 0xFF, len(value), kind >> 8) + value for kind, value in elements)


def unpack(data: bytes) -> Elements:
    elements, offset = Elements(), 0
    while offset < len(data):
        if offset + _ELEMENT.size > len(data):
            raise Malformed("an element is cut short")
        kind, length, instance = _ELEMENT.unpack_from(data, offset)
        offset += _ELEMENT.size + length
        if offset > len(data):
            raise Malformed("an element is cut short")
        elements.append(((instance & 0x0F) << 8 | kind, data[offset - length : offset]))
    return elements


def encode(message: Message) -> bytes:
    teid = b"" if message.session is None else message.session.to_bytes(4)
    body = teid + (message.sequence << 8).to_bytes(4) + pack(message.elements)
    return struct.pack("!BBH", _VERSION_2 | (_HAS_TEID if teid else 0), message.kind, len(body)) + body


def decode(data: bytes) -> Message:
    head = 12 if data[:1] and data[0] & _HAS_TEID else 8
    end = 4 + int.from_bytes(data[2:4])
    if not head <= end <= len(data) or data[0] & 0xE0 != _VERSION_2:
        raise Malformed("not GTPv2-C")
    teid = int.from_bytes(data[4:8]) if head == 12 else None
    return Message(data[1], teid, unpack(data[head:end]), int.from_bytes(data[head - 4 : head - 1]))


def _rejection(request: Message, _: str) -> Message:
    return Message(request.kind + 1, 0, Elements([cause(REJECTED)]))


PROTOCOL = Protocol(
    "GTPv2-C",
    2123,
    encode,
    decode,
    frozenset(n + 1 for n in (ECHO, CREATE_SESSION, MODIFY_BEARER, DELETE_SESSION)),
    _rejection,
)


def echo(*_: object) -> Message:
    return Message(ECHO + 1, None, Elements([(RECOVERY, b"\0")]))


def cause(value: int) -> tuple[int, bytes]:
    return CAUSE, bytes([value, 0])


def bearer(*elements: tuple[int, bytes]) -> tuple[int, bytes]:
    return BEARER_CONTEXT, pack([DEFAULT_BEARER, *elements])


def f_teid(interface: int, teid: int, address: str) -> bytes:
    return struct.pack("!BI", _HAS_IPV4 | interface, teid) + socket.inet_aton(address)


def read_f_teid(value: bytes) -> tuple[int, str]:
    if len(value) < 9 or not value[0] & _HAS_IPV4:
        raise Malformed("an F-TEID has no IPv4 address")
    return int.from_bytes(value[1:5]), socket.inet_ntoa(value[5:9])


def digits(imsi: str) -> bytes:
    """Two to a byte, the first in the low half."""
    padded = imsi + "f" * (len(imsi) % 2)
    return bytes.fromhex(padded[::-1])[::-1]


def read_digits(value: bytes) -> str:
    return value[::-1].hex()[::-1].rstrip("f")


def labels(apn: str) -> bytes:
    return b"".join(bytes([len(label)]) + label for label in apn.encode().split(b"."))
