"""A function that writes its setting `text` into each MPEG-TS stream over UDP, and passes all else."""

import os
import shutil
import socket
import subprocess
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import ClassVar

from local_testbed.standins import video
from local_testbed.standins.control import Refusal, in_background
from local_testbed.standins.function import Function
from local_testbed.standins.instance import Config
from local_testbed.standins.packets import Flow, udp_packet

TEXT_FILE = "caption.txt"
_MIXER = [
    *video.FFMPEG,
    *("-analyzeduration", "600000", "-flags", "low_delay", "-threads", "1", "-f", "mpegts", "-i", "pipe:0"),
    # With its own times and all its streams, the result is the same programme to a player.
    *(
        "-copyts",
        "-mpegts_copyts",
        "1",
        "-map",
        "0",
        "-c:a",
        "copy",
        "-c:s",
        "copy",
        "-fps_mode",
        "passthrough",
    ),
    "-vf",
    f"drawtext=textfile={TEXT_FILE}:reload=1:expansion=none:fontcolor=white:fontsize=h/12"
    ":box=1:boxcolor=black@0.6:boxborderw=6:x=(w-tw)/2:y=h-h/6",
    *video.TO_STREAM,
]


class _Stream:
    """The viewer gets the original until the captioned one is there, and again if ffmpeg ends."""

    def __init__(self, folder: Path, send: Callable[[bytes], None]) -> None:
        self.fed_at, self.captioned = time.monotonic(), False
        self._mixer = subprocess.Popen(
            _MIXER, cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0
        )
        assert self._mixer.stdin is not None
        self._input = self._mixer.stdin
        os.set_blocking(self._input.fileno(), False)
        in_background(self._relay, send)

    def feed(self, datagram: bytes) -> None:
        self.fed_at = time.monotonic()
        with suppress(BrokenPipeError, ValueError):  # One that ffmpeg has no time for is left out.
            self._input.write(datagram)

    def end(self) -> None:
        self._mixer.kill()

    def _relay(self, send: Callable[[bytes], None]) -> None:
        with self._mixer:
            assert self._mixer.stdout is not None
            for datagram in video.datagrams(self._mixer.stdout):
                self.captioned = True
                send(datagram)
            self.captioned = False


class Captions(Function):
    needs: ClassVar = {"text": str}

    def __init__(self, folder: Path, config: Config) -> None:
        if not shutil.which("ffmpeg"):
            raise Refusal("captions need ffmpeg; install it")
        self.folder = folder
        self._streams: dict[Flow, _Stream] = {}
        self.apply(self.checked(config))
        super().__init__(folder, config)
        in_background(self._sweep)

    def apply(self, config: Config) -> None:
        """ffmpeg reads the file for each frame."""
        draft = self.folder / f"{TEXT_FILE}.new"
        draft.write_text(config["text"], "utf-8")
        draft.replace(self.folder / TEXT_FILE)

    def handle(self, packet: bytes, flow: Flow, segment: bytes) -> None:
        payload = segment[8:]
        is_video = flow.protocol == socket.IPPROTO_UDP and payload[:1] == bytes([video.TS_SYNC])
        if is_video and len(payload) % video.TS_BYTES == 0 and (stream := self._stream(flow)):
            stream.feed(payload)
            if stream.captioned:
                return
        self.passage.send(packet)

    def _stream(self, flow: Flow) -> _Stream | None:
        if flow not in self._streams and len(self._streams) < video.MOST_STREAMS:
            self._streams[flow] = _Stream(self.folder, lambda data: self.passage.send(udp_packet(flow, data)))
        return self._streams.get(flow)

    def _sweep(self) -> None:
        while True:
            time.sleep(1)
            for flow, stream in list(self._streams.items()):
                if time.monotonic() - stream.fed_at > video.SILENCE:
                    self._streams.pop(flow).end()
