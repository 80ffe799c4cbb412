"""What GTPv2-C and PFCP share: typed elements, and requests over UDP that are repeated until answered."""

import itertools
import logging
import queue
import random
import socket
import struct
import threading
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from local_testbed.standins.control import Refusal, in_background

RETRY_SECONDS, TRIES = 1.0, 5
REMEMBERED_REPLIES = 1024

log = logging.getLogger(__name__)


class Malformed(ValueError):
    pass


class Elements(list[tuple[int, bytes]]):
    def one(self, kind: int) -> bytes:
        for each, value in self:
            if each == kind:
                return value
        raise Malformed(f"element {kind} is missing")

    def every(self, kind: int) -> list[bytes]:
        return [value for each, value in self if each == kind]


class Message(NamedTuple):
    kind: int
    session: int | None
    """The TEID or SEID. Messages between nodes have none."""
    elements: Elements
    sequence: int = 0


def message(kind: int, session: int | None, elements: Iterable[tuple[int, bytes]]) -> Message:
    return Message(kind, session, Elements(elements))


class Protocol(NamedTuple):
    name: str
    port: int
    encode: Callable[[Message], bytes]
    decode: Callable[[bytes], Message]
    responses: frozenset[int]
    rejection: Callable[[Message, str], Message] | None = None
    """From a request that cannot be served, and our own address, to its response."""


Handler = Callable[[Message, str], Message]
"""From a request and its sender's address to the response."""


class Endpoint:
    def __init__(self, protocol: Protocol, address: str, handlers: Mapping[int, Handler]) -> None:
        self._protocol, self._address, self._handlers = protocol, address, handlers
        self._socket = socket.socket(type=socket.SOCK_DGRAM)
        self._socket.bind((address, protocol.port))
        # Random, so that a peer does not take our first requests for repeats from before a restart.
        self._sequences = itertools.count(random.getrandbits(22))
        self._awaited: dict[tuple[str, int], queue.SimpleQueue[Message]] = {}
        self._replies: dict[tuple[tuple[str, int], bytes], bytes | None] = {}
        self._lock = threading.Lock()
        in_background(self._receive)

    def request(self, peer: str, request: Message, tries: int = TRIES) -> Message:
        sequence = next(self._sequences) % (1 << 23)
        inbox = self._awaited[peer, sequence] = queue.SimpleQueue()
        try:
            for _ in range(tries):
                self._send(
                    self._protocol.encode(request._replace(sequence=sequence)), (peer, self._protocol.port)
                )
                try:
                    return inbox.get(timeout=RETRY_SECONDS)
                except queue.Empty:
                    continue
        finally:
            del self._awaited[peer, sequence]
        raise Refusal(f"{peer} does not answer {self._protocol.name}")

    def _send(self, data: bytes, peer: tuple[str, int]) -> None:
        try:
            self._socket.sendto(data, peer)
        except OSError as error:
            log.warning("cannot send to %s: %s", peer[0], error)

    def _receive(self) -> None:
        while True:
            data, sender = self._socket.recvfrom(65535)
            try:
                received = self._protocol.decode(data)
            except Malformed:
                continue
            if received.kind in self._protocol.responses:
                if inbox := self._awaited.get((sender[0], received.sequence)):
                    inbox.put(received)
            elif received.kind in self._handlers:
                with self._lock:
                    repeated = (sender, data) in self._replies
                    reply = self._replies.setdefault((sender, data), None)
                    if len(self._replies) > REMEMBERED_REPLIES:
                        del self._replies[next(iter(self._replies))]
                if reply:
                    self._send(reply, sender)
                elif not repeated:
                    in_background(self._answer, received, data, sender)

    def _answer(self, request: Message, data: bytes, sender: tuple[str, int]) -> None:
        try:
            response = self._handlers[request.kind](request, sender[0])
        except (ValueError, IndexError, OSError, struct.error) as error:
            log.warning("cannot serve a %s request from %s: %s", self._protocol.name, sender[0], error)
            if not self._protocol.rejection:
                return
            response = self._protocol.rejection(request, self._address)
        reply = self._protocol.encode(response._replace(sequence=request.sequence))
        with self._lock:
            self._replies[sender, data] = reply
        self._send(reply, sender)
