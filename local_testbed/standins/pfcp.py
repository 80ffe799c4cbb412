"""PFCP (TS 29.244): as much as Sxa and Sxb need for a default bearer."""

import socket
import struct
from collections.abc import Iterable

from local_testbed.standins.signalling import Elements, Malformed, Message, Protocol

HEARTBEAT, ASSOCIATE, ESTABLISH, MODIFY, DELETE = 1, 5, 50, 52, 54  # Each response's type is one more.

CREATE_PDR, PDI, CREATE_FAR, FORWARDING, UPDATE_FAR, UPDATE_FORWARDING = 1, 2, 3, 4, 10, 11
CAUSE, SOURCE_INTERFACE, F_TEID, NETWORK_INSTANCE, PRECEDENCE = 19, 20, 21, 22, 29
DESTINATION_INTERFACE, APPLY_ACTION, PDR_ID, F_SEID, NODE_ID = 42, 44, 56, 57, 60
OUTER_HEADER_CREATION, UE_ADDRESS, OUTER_HEADER_REMOVAL, RECOVERY_TIME, FAR_ID = 84, 93, 95, 96, 108

ACCEPTED, REJECTED, SESSION_NOT_FOUND, NO_ASSOCIATION = 1, 64, 65, 72
ACCESS, CORE = b"\x00", b"\x01"
DROP, FORWARD = b"\x01", b"\x02"

_VERSION_1, _HAS_SEID = 0x20, 0x01
_ELEMENT = struct.Struct("!HH")
_SECONDS_FROM_1900_TO_1970 = 2_208_988_800


def pack(elements: Iterable[tuple[int, bytes]]) -> bytes:
    return b"".join(_ELEMENT.pack(kind, len(value)) + value for kind, value in elements)


def unpack(data: bytes) -> Elements:
    elements, offset = Elements(), 0
    while offset < len(data):
        start = offset + _ELEMENT.size
        end = start + int.from_bytes(data[offset + 2 : start])
        if end > len(data):
            raise Malformed("an element is cut short")
        elements.append((int.from_bytes(data[offset : offset + 2]), data[start:end]))
        offset = end
    return elements


def encode(message: Message) -> bytes:
    seid = b"" if message.session is None else message.session.to_bytes(8)
    body = seid + (message.sequence << 8).to_bytes(4) + pack(message.elements)
    return struct.pack("!BBH", _VERSION_1 | (_HAS_SEID if seid else 0), message.kind, len(body)) + body


def decode(data: bytes) -> Message:
    head = 16 if data[:1] and data[0] & _HAS_SEID else 8
    end = 4 + int.from_bytes(data[2:4])
    if not head <= end <= len(data) or data[0] & 0xE0 != _VERSION_1:
        raise Malformed("not PFCP")
    seid = int.from_bytes(data[4:12]) if head == 16 else None
    return Message(data[1], seid, unpack(data[head:end]), int.from_bytes(data[head - 4 : head - 1]))


def _rejection(request: Message, address: str) -> Message:
    node = [node_id(address)] if request.kind in (ASSOCIATE, ESTABLISH) else []
    return Message(
        request.kind + 1, None if request.session is None else 0, Elements([*node, cause(REJECTED)])
    )


PROTOCOL = Protocol(
    "PFCP",
    8805,
    encode,
    decode,
    frozenset(n + 1 for n in (HEARTBEAT, ASSOCIATE, ESTABLISH, MODIFY, DELETE)),
    _rejection,
)


def group(kind: int, *elements: tuple[int, bytes]) -> tuple[int, bytes]:
    return kind, pack(elements)


def cause(value: int) -> tuple[int, bytes]:
    return CAUSE, bytes([value])


def node_id(address: str) -> tuple[int, bytes]:
    return NODE_ID, b"\x00" + socket.inet_aton(address)


def f_seid(seid: int, address: str) -> tuple[int, bytes]:
    return F_SEID, b"\x02" + seid.to_bytes(8) + socket.inet_aton(address)


def recovery_time(unix_time: int) -> tuple[int, bytes]:
    return RECOVERY_TIME, ((unix_time + _SECONDS_FROM_1900_TO_1970) % 2**32).to_bytes(4)


def bearer_rules(service: str, teid: int, gateway: str, ue: str) -> list[tuple[int, bytes]]:
    """Rule 1 forwards the uplink. Rule 2 drops the downlink until `downlink_rule` says where it goes."""
    network, address = (NETWORK_INSTANCE, service.encode()), socket.inet_aton(ue)
    tunnel = F_TEID, b"\x01" + teid.to_bytes(4) + socket.inet_aton(gateway)
    uplink = group(PDI, (SOURCE_INTERFACE, ACCESS), tunnel, network, (UE_ADDRESS, b"\x02" + address))
    downlink = group(PDI, (SOURCE_INTERFACE, CORE), network, (UE_ADDRESS, b"\x06" + address))
    precedence = PRECEDENCE, (255).to_bytes(4)
    return [
        group(CREATE_PDR, (PDR_ID, b"\0\1"), precedence, uplink, (OUTER_HEADER_REMOVAL, b"\0"), _far(1)),
        group(CREATE_PDR, (PDR_ID, b"\0\2"), precedence, downlink, _far(2)),
        group(CREATE_FAR, _far(1), (APPLY_ACTION, FORWARD), group(FORWARDING, (DESTINATION_INTERFACE, CORE))),
        group(CREATE_FAR, _far(2), (APPLY_ACTION, DROP)),
    ]


def read_bearer_rules(elements: Elements) -> tuple[str, int, bytes]:
    """The service, the uplink TEID and the UE's address."""
    for rule in elements.every(CREATE_PDR):
        match = unpack(unpack(rule).one(PDI))
        if match.one(SOURCE_INTERFACE)[0] & 0x0F == ACCESS[0]:
            tunnel, ue = match.one(F_TEID), match.one(UE_ADDRESS)
            # Each must have its V4 flag, and not the flag that asks us to choose.
            if len(tunnel) < 9 or tunnel[0] & 0x05 != 0x01 or len(ue) < 5 or ue[0] & 0x12 != 0x02:
                raise Malformed("the uplink rule does not give an IPv4 tunnel and UE address")
            return match.one(NETWORK_INSTANCE).decode(), int.from_bytes(tunnel[1:5]), ue[1:5]
    raise Malformed("there is no uplink rule")


def downlink_rule(teid: int, enb: str) -> tuple[int, bytes]:
    tunnel = OUTER_HEADER_CREATION, b"\x01\x00" + teid.to_bytes(4) + socket.inet_aton(enb)
    forwarding = group(UPDATE_FORWARDING, (DESTINATION_INTERFACE, ACCESS), tunnel)
    return group(UPDATE_FAR, _far(2), (APPLY_ACTION, FORWARD), forwarding)


def read_downlink_rule(elements: Elements) -> tuple[int, str]:
    tunnel = unpack(unpack(elements.one(UPDATE_FAR)).one(UPDATE_FORWARDING)).one(OUTER_HEADER_CREATION)
    if len(tunnel) < 10 or not tunnel[0] & 0x01:
        raise Malformed("the downlink rule is not for GTP-U over IPv4")
    return int.from_bytes(tunnel[2:6]), socket.inet_ntoa(tunnel[6:10])


def _far(number: int) -> tuple[int, bytes]:
    return FAR_ID, number.to_bytes(4)
