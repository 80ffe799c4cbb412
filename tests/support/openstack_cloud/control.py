"""The cloud's life, as seen from outside its namespaces."""

import fcntl
import json
import os
import select
import shutil
import signal
import socket
import struct
import subprocess
import sys
from pathlib import Path

from .layout import CHECKOUT, DEBIAN_PYTHON, SYSTEM_PATH, inside

PROGRAMS = "ethtool ip mariadbd memcached nft nsenter ovs-vswitchd rabbitmq-server setpriv ssh-keygen sshd"
LIBRARIES = "glance keystone neutron nova placement psutil pymysql waitress"
# A Unix socket's path has 107 bytes, and Open vSwitch makes some under the state folder.
LONGEST_FOLDER = 80


class CloudError(Exception):
    pass


def init_pid(state):
    """The cloud's first process, or None if it is down. Asking the socket rules out a recycled number."""
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(str(state.control))
        except OSError:
            return None
        return struct.unpack("3i", connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 12))[0]


def up(state, outlive_caller=True):
    _check_machine()
    with _claim(state) as lock, (state.log / "init.log").open("w") as log:
        image = {"python": sys.executable, "folders": [sys.base_prefix, sys.prefix, str(CHECKOUT)]}
        (state.etc / "image.json").write_text(json.dumps(image))
        namespaces = ["unshare", "--net", "--mount", "--pid", "--ipc", "--mount-proc", "--kill-child"]
        tie = [] if outlive_caller else ["setpriv", "--pdeathsig", "KILL"]
        init = subprocess.Popen(
            [*tie, *namespaces, *inside("init")],
            env={"PATH": SYSTEM_PATH, "PYTHONPATH": str(CHECKOUT), "SLICEWRIGHT_TEST_CLOUD": state.folder},
            cwd=state.folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=log,
            pass_fds=[lock.fileno()],
            start_new_session=True,
            text=True,
        )
    try:
        with init.stdout as progress:
            for line in progress:
                print(f"test cloud: {line}", end="", file=sys.stderr)
                if line.startswith("ready"):
                    return
        raise CloudError(f"did not start\n{(state.log / 'init.log').read_text()}")
    except BaseException:
        init.kill()
        init.wait()
        raise


def down(state):
    """The kernel ends every process of a pid namespace before it reports the end of the first."""
    if pid := init_pid(state):
        handle = os.pidfd_open(pid)
        signal.pidfd_send_signal(handle, signal.SIGKILL)
        ended = select.select([handle], [], [], 120)[0]
        os.close(handle)
        if not ended:
            raise CloudError(f"process {pid} did not end")
    if state.lock.exists():
        with state.lock.open() as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            _clear(state, state.etc, state.ovs)


def restart(state, *services):
    """Kill services, start them again and wait until they serve."""
    if not init_pid(state):
        raise CloudError(f"none is up at {state.folder}")
    with socket.socket(socket.AF_UNIX) as connection:
        connection.connect(str(state.control))
        connection.sendall(" ".join(services).encode() + b"\n")
        with connection.makefile() as stream:
            answer = stream.read()
    if answer != "done":
        raise CloudError(answer or "it went down")


def _check_machine():
    if os.geteuid():
        raise CloudError("needs root, as sshd does")
    absent = [name for name in PROGRAMS.split() if not shutil.which(name, path=SYSTEM_PATH)]
    packages = Path("/usr/lib/python3/dist-packages")
    absent += [f"{name} for {DEBIAN_PYTHON}" for name in LIBRARIES.split() if not (packages / name).exists()]
    if absent:
        raise CloudError(f"not installed: {', '.join(absent)}. Run: tools/install-packages openstack")


def _claim(state):
    """Lock and empty the state folder. The lock passes to the cloud."""
    if len(bytes(state.folder)) > LONGEST_FOLDER:
        raise CloudError(f"{state.folder} is longer than {LONGEST_FOLDER} bytes, too long for sockets")
    if state.folder.is_relative_to("/run"):
        raise CloudError(f"{state.folder} is under /run, which the cloud replaces with its own")
    if state.folder.is_file() or (any(state.folder.glob("*")) and not state.lock.exists()):
        raise CloudError(f"{state.folder} is neither an empty folder nor a test cloud's")
    state.folder.mkdir(parents=True, exist_ok=True)
    state.folder.chmod(0o700)
    lock = state.lock.open("w")
    try:
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        lock.close()
        raise CloudError(f"another is starting at {state.folder}") from None
    _clear(state, state.etc, state.ovs, state.log)
    for folder in state.etc, state.ovs, state.log:
        folder.mkdir(0o700)
    return lock


def _clear(state, *folders):
    state.control.unlink(missing_ok=True)
    for folder in folders:
        shutil.rmtree(folder, ignore_errors=True)
