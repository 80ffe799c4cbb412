"""Measures round trips from the RAN: to a gateway by GTP-U echo, to another server by a TCP handshake."""

import socket
import statistics
import struct
import threading
import time
from collections import deque
from contextlib import suppress
from dataclasses import dataclass, field
from ipaddress import IPv4Address
from pathlib import Path

from local_testbed.standins import control, gtpu
from local_testbed.standins.instance import Config, StandIn

SAMPLES = 5  # Their median passes over two that a busy machine has held up.
FAST, SLOW = 0.2, 1.0
PATIENCE = 5.0
"""How long an answer may take, and how long measuring goes on when nobody asks."""
MOST_GATEWAYS, MOST_HOSTS = 4000, 16
DISCARD_PORT = 9  # A refusal tells the time as well as a welcome.

_ECHO = struct.Struct("!BBHIHH")


@dataclass
class _Target:
    interval: float = SLOW
    due: float = 0.0
    samples: deque[tuple[float, float]] = field(default_factory=lambda: deque(maxlen=SAMPLES))

    def note(self, sent: float) -> None:
        now = time.monotonic()
        self.samples.append((now, now - sent))

    def median_ms(self) -> float | None:
        samples = list(self.samples)
        if not samples or time.monotonic() - samples[-1][0] > PATIENCE:
            return None
        return round(1000 * statistics.median(seconds for _, seconds in samples), 2)


class Probe(StandIn):
    def __init__(self, folder: Path, config: Config) -> None:
        super().__init__(folder, config)
        self._gateways: dict[str, _Target] = {}
        self._hosts: dict[str, _Target] = {}
        self._sent: dict[int, tuple[str, float]] = {}
        self._asked = threading.Event()
        self._asked_at = 0.0
        self._socket = socket.socket(type=socket.SOCK_DGRAM)
        self._socket.bind((self.address, 0))
        for work in (self._send_echoes, self._take_echoes):
            control.in_background(work)
        listener = "0.0.0.0" if self.user_plane else self.address
        control.serve(listener, control.REPORT_PORT, {"round_trips": self._round_trips})

    def _round_trips(self, closely: list[str], gateways: list[str], hosts: list[str]) -> dict[str, float]:
        """In ms, of those that answer. It goes on measuring these addresses, and no others."""
        if len(closely) + len(gateways) > MOST_GATEWAYS or len(hosts) > MOST_HOSTS:
            raise control.Refusal(
                f"a probe measures up to {MOST_GATEWAYS} gateways and {MOST_HOSTS} other hosts"
            )
        self._gateways = _kept(self._gateways, gateways, SLOW) | _kept(self._gateways, closely, FAST)
        self._hosts = _kept(self._hosts, hosts, SLOW)
        self._asked_at = time.monotonic()
        self._asked.set()
        medians = ((address, each.median_ms()) for address, each in (self._hosts | self._gateways).items())
        return {address: median for address, median in medians if median is not None}

    def _send_echoes(self) -> None:
        sequence = 0
        while self._asked.wait():
            now = time.monotonic()
            if now - self._asked_at > PATIENCE:
                self._asked.clear()
            for address, _ in _due(self._gateways, now):
                sequence = (sequence + 1) % 65536
                self._sent[sequence] = address, time.monotonic()
                with suppress(OSError):
                    self._socket.sendto(
                        _ECHO.pack(0x32, gtpu.ECHO_REQUEST, 4, 0, sequence, 0), (address, gtpu.PORT)
                    )
            for address, target in _due(self._hosts, now):
                control.in_background(self._shake_hands, address, target)
            time.sleep(FAST)

    def _take_echoes(self) -> None:
        while True:
            data, (sender, _) = self._socket.recvfrom(2048)
            if len(data) >= _ECHO.size and data[1] == gtpu.ECHO_RESPONSE:
                address, sent = self._sent.pop(_ECHO.unpack_from(data)[4], ("", 0.0))
                if address == sender and (target := self._gateways.get(address)):
                    target.note(sent)

    def _shake_hands(self, address: str, target: _Target) -> None:
        sent = time.monotonic()
        with suppress(OSError):
            with suppress(ConnectionRefusedError):
                socket.create_connection((address, DISCARD_PORT), PATIENCE, (self.address, 0)).close()
            target.note(sent)


def _kept(known: dict[str, _Target], addresses: list[str], interval: float) -> dict[str, _Target]:
    targets = {each: known.get(each) or _Target() for each in addresses if each in known or IPv4Address(each)}
    for target in targets.values():
        target.interval = interval
    return targets


def _due(targets: dict[str, _Target], now: float) -> list[tuple[str, _Target]]:
    due = [(address, target) for address, target in targets.items() if target.due <= now]
    for _, target in due:
        target.due = now + target.interval - FAST / 2
    return due
