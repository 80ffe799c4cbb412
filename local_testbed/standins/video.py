"""A live test picture, as MPEG-TS over UDP. A viewer is behind NAT, so it asks, once a second."""

import logging
import socket
import subprocess
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import IO

from local_testbed.standins.control import Refusal, in_background

PORT = 5004
TS_BYTES, TS_SYNC, DATAGRAM_BYTES = 188, 0x47, 7 * 188
REQUEST = b"play"
SILENCE = 3.0
MOST_STREAMS = 8

FFMPEG = ["ffmpeg", "-nostdin", "-loglevel", "error"]
# Two key frames a second, and no look-ahead, so that a decoder can join or change over at once.
TO_STREAM = [
    *("-c:v", "libx264", "-preset", "ultrafast", "-tune", "zerolatency", "-threads", "1"),
    *("-force_key_frames", "expr:gte(t,n_forced/2)", "-pix_fmt", "yuv420p"),
    *("-muxdelay", "0", "-flush_packets", "1", "-f", "mpegts", "pipe:1"),
]
_PICTURE = ["-re", "-f", "lavfi", "-i", "testsrc2=size=480x200:rate=15,pad=480:270"]

log = logging.getLogger(__name__)


def datagrams(stream: IO[bytes]) -> Iterator[bytes]:
    """Whole TS packets, as soon as they are there. `stream` is unbuffered."""
    held = b""
    while more := stream.read(DATAGRAM_BYTES - len(held)):
        held += more
        if whole := len(held) - len(held) % TS_BYTES:
            yield held[:whole]
            held = held[whole:]


class Server:
    def __init__(self, address: str) -> None:
        self._socket = socket.socket(type=socket.SOCK_DGRAM)
        self._socket.bind((address, PORT))
        self._asked_at: dict[tuple[str, int], float] = {}
        in_background(self._listen)

    def _listen(self) -> None:
        while True:
            request, viewer = self._socket.recvfrom(64)
            known = viewer in self._asked_at
            if request == REQUEST and (known or len(self._asked_at) < MOST_STREAMS):
                self._asked_at[viewer] = time.monotonic()
                if not known:
                    in_background(self._stream, viewer)

    def _stream(self, viewer: tuple[str, int]) -> None:
        try:
            with subprocess.Popen(
                [*FFMPEG, *_PICTURE, *TO_STREAM], stdout=subprocess.PIPE, bufsize=0
            ) as encoder:
                assert encoder.stdout is not None
                for datagram in datagrams(encoder.stdout):
                    if time.monotonic() - self._asked_at[viewer] > SILENCE:
                        break
                    self._socket.sendto(datagram, viewer)
                encoder.kill()
        except OSError as error:
            log.error("cannot stream to %s: %s", viewer[0], error)
        finally:
            del self._asked_at[viewer]


def watch(address: str, server: str, seconds: float, screen: IO[bytes]) -> None:
    """One socket throughout, which takes datagrams from the server's address alone."""
    ends, next_request, seen = time.monotonic() + seconds, 0.0, False
    with socket.socket(type=socket.SOCK_DGRAM) as link, suppress(BrokenPipeError):
        link.bind((address, 0))
        link.connect((server, PORT))
        link.settimeout(0.25)
        while (now := time.monotonic()) < ends:
            if now >= next_request:
                link.send(REQUEST)
                next_request = now + 1
            with suppress(TimeoutError):
                screen.write(link.recv(2048))
                screen.flush()
                seen = True
        if not seen:
            raise Refusal("no video came; the data network needs ffmpeg")
