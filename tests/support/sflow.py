"""Writes sFlow version 5, for the forms that Open vSwitch does not send here."""

import socket
import struct


def words(*values):
    return struct.pack(f"!{len(values)}I", *values)


def opaque(data):
    return words(len(data)) + data + bytes(-len(data) % 4)


def item(kind, body):
    return words(kind) + opaque(body)


def datagram(*samples, agent="127.0.0.1"):
    address = (
        words(2) + socket.inet_pton(socket.AF_INET6, agent)
        if ":" in agent
        else words(1) + socket.inet_aton(agent)
    )
    return words(5) + address + words(0, 1, 1000, len(samples)) + b"".join(samples)


def gtp_frame(source, destination, user_bytes=1400, port=5001):
    """The first 128 bytes."""
    inner = struct.pack(
        "!BBH5xB2x4s4sHH", 0x45, 0, user_bytes, 17, b"\x0a\x00\x0a\x02", b"\x0a\x2d\x00\x02", port, port
    )
    gtp = struct.pack("!BBHI", 0x30, 255, user_bytes, 7)
    udp = struct.pack("!HHHH", 2152, 2152, user_bytes + 16, 0)
    addresses = socket.inet_aton(source) + socket.inet_aton(destination)
    ip = struct.pack("!BBH4xBB2x", 0x45, 0, user_bytes + 36, 64, 17) + addresses
    return (bytes(12) + b"\x08\x00" + ip + udp + gtp + inner).ljust(128, b"\0")


def flow_sample(frame, rate=8, length=1450, expanded=False, extra=()):
    records = [*extra, item(1, words(1, length + 4, 4) + opaque(frame))]
    head = words(1, 0, 9, rate, 80, 0, 0, 9, 0, 10) if expanded else words(1, 9, rate, 80, 0, 9, 10)
    return item(3 if expanded else 1, head + words(len(records)) + b"".join(records))


def counter_sample(name, sent=(0, 0), received=(0, 0), expanded=False):
    """`sent` and `received` are the server's (octets, packets)."""
    totals = struct.pack("!IIQIIQI20xQI20x", 9, 6, 10**9, 1, 3, *sent, *received)
    records = [item(1005, opaque(name.encode())), item(1, totals)]
    head = words(1, 0, 9) if expanded else words(1, 9)
    return item(4 if expanded else 2, head + words(len(records)) + b"".join(records))
