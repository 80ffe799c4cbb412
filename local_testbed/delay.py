"""The long link between the edge and the core. Many kernels lack netem, so a thread holds the frames."""

import select
import socket
import threading
import time
from collections import deque
from contextlib import suppress

from local_testbed.namespaces import Namespace

PORT, FAR_END = "wan", "wan-far"
ETH_P_IP = 0x0800
MOST_FRAMES = 50_000  # A second of 500 Mb/s.


class DelayLine:
    """It hands each frame straight to its server's link: by the switch, sFlow would count it twice."""

    def __init__(self, namespace: Namespace) -> None:
        self.seconds = 0.0
        """One way."""
        self._socket = namespace.run(lambda: socket.socket(socket.AF_PACKET, socket.SOCK_RAW, 0))
        self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 22)
        self._socket.bind((FAR_END, ETH_P_IP))
        self._socket.setblocking(False)
        threading.Thread(target=namespace.run, args=[self._run], daemon=True).start()

    def _run(self) -> None:
        held: deque[tuple[float, bytes]] = deque()
        while True:
            select.select([self._socket], [], [], max(0.0, held[0][0] - time.monotonic()) if held else None)
            with suppress(OSError):  # It ends when there is no more to read.
                for _ in range(32):
                    frame = self._socket.recv(2048)
                    if len(held) < MOST_FRAMES:
                        held.append((time.monotonic() + self.seconds, frame))
            while held and held[0][0] <= time.monotonic():
                frame = held.popleft()[1]
                with suppress(OSError):  # Its server has gone.
                    # A MAC address ends in its IP address, which names the link.
                    self._socket.sendto(frame, (socket.inet_ntoa(frame[2:6]), ETH_P_IP))
