"""Reads sFlow version 5 datagrams: flow and counter samples, compact and expanded."""

import socket
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

FLOW, COUNTERS, EXPANDED_FLOW, EXPANDED_COUNTERS = 1, 2, 3, 4
RAW_PACKET = 1
GENERIC_INTERFACE, PORT_NAME = 1, 1005
ETHERNET = 1

_AGENT_ADDRESSES = {0: (socket.AF_UNSPEC, 0), 1: (socket.AF_INET, 4), 2: (socket.AF_INET6, 16)}
_OCTETS_NOT_COUNTED = 2**64 - 1
_PAIR = struct.Struct("!II")
_WORD = struct.Struct("!I")
# Each ends with the number of records. The expanded forms spend two words on what the compact pack in one.
_FLOW_HEADS = {FLOW: struct.Struct("!8xI16xI"), EXPANDED_FLOW: struct.Struct("!12xI24xI")}
_COUNTER_HEADS = {COUNTERS: struct.Struct("!8xI"), EXPANDED_COUNTERS: struct.Struct("!12xI")}
_RAW_PACKET = struct.Struct("!IIII")
_INTERFACE = struct.Struct("!I20xQI20xQI20x")


class MalformedDatagram(ValueError):
    pass


class FlowSample(NamedTuple):
    sampling_rate: int
    frame_bytes: int
    """Without what the agent stripped, such as the checksum."""
    header: bytes
    """The start of the Ethernet frame."""


class CounterSample(NamedTuple):
    """One port's totals, as the switch sees them: `in` is what the server behind it sent."""

    if_index: int
    port_name: str | None
    in_octets: int
    in_packets: int
    out_octets: int
    out_packets: int


@dataclass
class Datagram:
    agent: str
    """Empty if the agent does not know its address."""
    sequence: int
    flows: list[FlowSample] = field(default_factory=list)
    counters: list[CounterSample] = field(default_factory=list)
    skipped: int = 0
    """Samples and records of a kind that we do not read, or whose rate or octets the agent does not know."""


def parse(data: bytes) -> Datagram:
    try:
        version, address_kind = _PAIR.unpack_from(data)
        if version != 5 or address_kind not in _AGENT_ADDRESSES:
            raise MalformedDatagram(f"version {version} with address type {address_kind} is not sFlow 5")
        family, size = _AGENT_ADDRESSES[address_kind]
        _, sequence, _, count = struct.unpack_from("!IIII", data, 8 + size)
        datagram = Datagram(socket.inet_ntop(family, data[8 : 8 + size]) if size else "", sequence)
        for kind, sample in _items(data, 24 + size, count):
            if kind in _FLOW_HEADS:
                _read_flow(sample, _FLOW_HEADS[kind], datagram)
            elif kind in _COUNTER_HEADS:
                _read_counters(sample, _COUNTER_HEADS[kind], datagram)
            else:
                datagram.skipped += 1
    except struct.error as error:
        raise MalformedDatagram("a structure is cut short") from error
    return datagram


def _items(data: bytes, offset: int, count: int) -> Iterator[tuple[int, bytes]]:
    """Each carries its length, so one of an unknown kind costs us none of the others."""
    for _ in range(count):
        (kind,) = _WORD.unpack_from(data, offset)
        body = _opaque(data, offset + 4)
        yield kind, body
        offset += 8 + len(body) + -len(body) % 4


def _opaque(data: bytes, offset: int) -> bytes:
    (length,) = _WORD.unpack_from(data, offset)
    if offset + 4 + length > len(data):
        raise MalformedDatagram(f"a length of {length} reaches past the end")
    return data[offset + 4 : offset + 4 + length]


def _read_flow(sample: bytes, head: struct.Struct, datagram: Datagram) -> None:
    sampling_rate, count = head.unpack_from(sample)
    for kind, record in _items(sample, head.size, count):
        if kind == RAW_PACKET and sampling_rate:
            protocol, length, stripped, _ = _RAW_PACKET.unpack_from(record)
            if protocol == ETHERNET:
                datagram.flows.append(FlowSample(sampling_rate, length - stripped, _opaque(record, 12)))
                continue
        datagram.skipped += 1


def _read_counters(sample: bytes, head: struct.Struct, datagram: Datagram) -> None:
    (count,) = head.unpack_from(sample)
    totals = name = None
    for kind, record in _items(sample, head.size, count):
        if kind == GENERIC_INTERFACE:
            totals = _INTERFACE.unpack_from(record)
        elif kind == PORT_NAME:
            name = _opaque(record, 0).decode(errors="replace")
        else:
            datagram.skipped += 1
    if totals and _OCTETS_NOT_COUNTED in totals:  # Such a counter stands still, like an idle port's.
        datagram.skipped += 1
    elif totals:
        datagram.counters.append(CounterSample(totals[0], name, *totals[1:]))
