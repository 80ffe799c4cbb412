"""Receives sFlow on UDP, from known agents only."""

import ipaddress
import logging
import socket
import struct
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import suppress

from slice_control.monitoring.sflow import Datagram, MalformedDatagram, parse

log = logging.getLogger(__name__)

_SO_TIMESTAMP = 29  # Linux's, which Python does not name.
_TIMEVAL = struct.Struct("ll")

Sink = Callable[[Datagram, float], None]
"""Takes a datagram and its time of arrival: an agent's own clock moves in whole seconds."""


class Collector:
    def __init__(self, address: tuple[str, int], agents: Iterable[str], sinks: Iterable[Sink]) -> None:
        """`agents` are the addresses or subnets that datagrams may come from."""
        self.counts: Counter[str] = Counter()
        self.traffic = threading.Event()
        """Set by each datagram with a packet in it."""
        self._agents = [ipaddress.ip_network(agent) for agent in agents]
        self._known: set[str] = set()
        self._sinks = list(sinks)
        self._stopping = False
        self._socket = socket.socket(
            socket.AF_INET6 if ":" in address[0] else socket.AF_INET, socket.SOCK_DGRAM
        )
        try:
            self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 22)
            self._socket.setsockopt(socket.SOL_SOCKET, _SO_TIMESTAMP, 1)
            self._socket.bind(address)
        except OSError:
            self._socket.close()
            raise
        self.address: tuple[str, int] = self._socket.getsockname()[:2]
        self._thread = threading.Thread(target=self._run, name="sflow", daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._stopping = True
        with suppress(OSError):  # Linux wakes the reader, and then objects that UDP has no connection.
            self._socket.shutdown(socket.SHUT_RD)
        self._thread.join()
        self._socket.close()

    def take(self, data: bytes, sender: str, now: float) -> None:
        if not self._is_known(sender):
            self._count_refusal("from_unknown_agents", f"{sender} is not among monitor.agents")
            return
        try:
            datagram = parse(data)
        except MalformedDatagram as error:
            self._count_refusal("malformed", f"from {sender}: {error}")
            return
        datagram.agent = datagram.agent or sender
        self.counts["datagrams"] += 1
        self.counts["flow_samples"] += len(datagram.flows)
        self.counts["counter_samples"] += len(datagram.counters)
        self.counts["skipped_records"] += datagram.skipped
        for sink in self._sinks:
            sink(datagram, now)
        if datagram.flows:
            self.traffic.set()

    def _run(self) -> None:
        """The kernel's times, since after a stall of ours the backlog would read as a burst of load."""
        arrived = 0.0
        while True:
            data, notes, _, sender = self._socket.recvmsg(65535, socket.CMSG_SPACE(_TIMEVAL.size))
            if self._stopping:
                return
            seconds, microseconds = _TIMEVAL.unpack(notes[0][2])
            waited = max(0.0, time.time() - seconds - microseconds / 1e6)
            arrived = max(arrived, time.monotonic() - waited)  # In order, even if the time of day is set.
            self.take(data, sender[0], arrived)

    def _is_known(self, sender: str) -> bool:
        if sender not in self._known and any(ipaddress.ip_address(sender) in each for each in self._agents):
            self._known.add(sender)
        return sender in self._known

    def _count_refusal(self, kind: str, cause: str) -> None:
        self.counts[kind] += 1
        if self.counts[kind] == 1:
            log.warning("an sFlow datagram was dropped, and more like it will only be counted: %s", cause)
