"""Addresses and ports on the host's loopback, which other testbeds and programs use too."""

import contextlib
import socket
import zlib
from collections.abc import Collection
from pathlib import Path

from synchronizers.faults import PassingFault

LOCALHOST = "127.0.0.1"
BLOCKS = range(10, 255)


def claim_block(folder: Path, preferred: int) -> tuple[int, socket.socket]:
    """Reserve 127.BLOCK.0.0/16 among this machine's testbeds, for as long as the socket is open."""
    claim = socket.socket(socket.AF_UNIX)
    start = zlib.crc32(bytes(folder)) % len(BLOCKS)
    for block in filter(None, [preferred, *BLOCKS[start:], *BLOCKS[:start]]):
        with contextlib.suppress(OSError):
            claim.bind(f"\0slicewright-testbed-127.{block}")
            return block, claim
    claim.close()
    raise PassingFault(f"{len(BLOCKS)} testbeds already run on this machine's loopback")


def is_free(port: int) -> bool:
    try:
        socket.create_server((LOCALHOST, port)).close()
    except OSError:
        return False
    return True


def free_port(taken: Collection[int]) -> int:
    while True:
        with socket.create_server((LOCALHOST, 0)) as probe:
            if (port := int(probe.getsockname()[1])) not in taken:
                return port
