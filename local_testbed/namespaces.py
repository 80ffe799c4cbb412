"""Network namespaces with no name: a descriptor holds each, so the host shows no trace of them."""

import array
import ctypes
import fcntl
import os
import socket
import struct
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TypeVar

from local_testbed.processes import run_tool

CLONE_NEWUSER = 0x10000000
CLONE_NEWNET = 0x40000000
SIOCETHTOOL = 0x8946
ETHTOOL_STXCSUM = 0x17

T = TypeVar("T")
_libc = ctypes.CDLL(None, use_errno=True)  # os.unshare and os.setns need Python 3.12.


def _check(status: int) -> None:
    if status:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))


def _in_new_thread(work: Callable[[], T]) -> T:
    """A thread that leaves the host's namespace cannot go back without root, so each is used once."""
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(work).result()


def become_root_of_user_namespace() -> None:
    """The process must have a single thread."""
    user, group = os.geteuid(), os.getegid()
    _check(_libc.unshare(CLONE_NEWUSER))
    Path("/proc/self/setgroups").write_text("deny")
    Path("/proc/self/uid_map").write_text(f"0 {user} 1")
    Path("/proc/self/gid_map").write_text(f"0 {group} 1")


def enter_namespace(descriptor: int) -> None:
    """Move the calling thread."""
    _check(_libc.setns(descriptor, CLONE_NEWNET))


class Namespace:
    def __init__(self) -> None:
        def create() -> int:
            _check(_libc.unshare(CLONE_NEWNET))
            return os.open("/proc/thread-self/ns/net", os.O_RDONLY)

        self._descriptor = _in_new_thread(create)
        self.path = f"/proc/{os.getpid()}/fd/{self._descriptor}"

    def run(self, work: Callable[[], T]) -> T:
        """The sockets and processes that `work` makes belong to this namespace."""

        def enter() -> T:
            enter_namespace(self._descriptor)
            return work()

        return _in_new_thread(enter)

    def ip(self, commands: Iterable[str]) -> None:
        self.run(lambda: run_tool("ip", "-batch", "-", feed="".join(f"{line}\n" for line in commands)))

    def checksum_in_software(self, devices: Iterable[str]) -> None:
        """`ethtool -K DEVICE tx off`. A userspace switch fills in no checksums, so TCP fails without it."""
        setting = array.array("I", [ETHTOOL_STXCSUM, 0])
        with self.run(socket.socket) as handle:
            for device in devices:
                request = struct.pack("16sP16x", device.encode(), setting.buffer_info()[0])
                fcntl.ioctl(handle, SIOCETHTOOL, request)

    def close(self) -> None:
        os.close(self._descriptor)
        self._descriptor = -1
