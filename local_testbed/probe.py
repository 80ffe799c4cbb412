"""Find out, by trying, whether this machine can carry a user plane."""

import fcntl
import os
import shutil
import struct
from collections.abc import Callable
from pathlib import Path
from typing import Any

from local_testbed import rpc
from local_testbed.namespaces import Namespace, become_root_of_user_namespace
from local_testbed.testbed import Capabilities
from synchronizers.faults import PassingFault

PACKAGES = {
    "openvswitch-switch": (
        "ovs-vswitchd",
        "ovsdb-server",
        "ovsdb-tool",
        "ovs-vsctl",
        "ovs-ofctl",
        "ovs-appctl",
    ),
    "iproute2": ("ip", "tc"),
    "nftables": ("nft",),
    "util-linux": ("nsenter",),
}
TUN = Path("/dev/net/tun")
TUNSETIFF = 0x400454CA
IFF_TUN = 1


def survey() -> Capabilities:
    """The process must have a single thread."""
    missing = [
        f"{absent[0]} is not installed: install the package {package}"
        for package, tools in PACKAGES.items()
        if (absent := [tool for tool in tools if not shutil.which(tool)])
    ]
    # Root in a container may lack the right to make namespaces, and still get a user namespace.
    rootless = os.geteuid() != 0 or bool(_in_child(lambda: _kernel_gaps(rootless=False)))
    if rootless:
        missing += _in_child(lambda: _kernel_gaps(rootless=True))
    return Capabilities(user_plane=not missing, rootless=rootless and not missing, missing=tuple(missing))


def _kernel_gaps(*, rootless: bool) -> list[str]:
    try:
        if rootless:
            become_root_of_user_namespace()
        namespace = Namespace()
    except OSError as error:
        return [
            f"network namespaces cannot be made ({error.strerror}): run as root, "
            "or allow unprivileged user namespaces (in a container, give it CAP_SYS_ADMIN and CAP_NET_ADMIN)"
        ]
    gaps = []
    try:
        namespace.run(_open_tun)
    except OSError as error:
        cure = f"run as root, or `sudo chmod 666 {TUN}`"
        if not TUN.exists():
            cure = f"`sudo modprobe tun`, or give the container `--device {TUN}`"
        gaps.append(f"{TUN} cannot be used ({error.strerror}): {cure}")
    if shutil.which("ip"):
        try:
            namespace.ip(["link add probe0 type veth peer name probe1"])
        except PassingFault:
            gaps.append("veth links cannot be made: `sudo modprobe veth`")
    return gaps


def _open_tun() -> None:
    with TUN.open("r+b", buffering=0) as device:
        fcntl.ioctl(device, TUNSETIFF, struct.pack("16sH22x", b"probe", IFF_TUN))


def _in_child(work: Callable[[], Any]) -> Any:
    """There is no way back out of a user namespace."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            os.write(writing, rpc.answer_of(work))
        finally:
            os._exit(0)
    os.close(writing)
    with os.fdopen(reading, "rb") as stream:
        answer = stream.read()
    os.waitpid(child, 0)
    return rpc.result_of(answer)
