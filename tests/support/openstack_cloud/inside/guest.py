"""A server's first process: make its file system, run its user data and start sshd."""

import json
import os
import shlex
import signal
import socket
import sys
from pathlib import Path

from ..layout import SYSTEM_PATH, State
from . import cloud_init
from .wiring import run

# The server sees nothing of the machine's under these.
BLANK = {
    **dict.fromkeys(["home", "opt", "var/log", "var/lib/cloud", "var/lib/slicewright"], 0o755),
    **dict.fromkeys(["etc/ssh", "etc/slicewright", "usr/local/etc", "usr/local/bin"], 0o755),
    **dict.fromkeys(["tmp", "var/tmp"], 0o1777),
    "root": 0o700,
}
PATH = f"/opt/slicewright/bin:/usr/local/sbin:/usr/local/bin:{SYSTEM_PATH}"
SSHD_CONFIG = f"""\
AuthenticationMethods publickey
PermitRootLogin prohibit-password
MaxStartups 100
SetEnv PATH={PATH} LANG=C.UTF-8
Subsystem sftp internal-sftp
"""


def enter_disk(folder, shared):
    """Change to a copy-on-write view of the machine's root. The copies last until the server's deletion."""
    changes, work, root = (folder / name for name in ("changes", "work", "root"))
    if not root.exists():
        work.mkdir()
        for name, mode in BLANK.items():
            (changes / name).mkdir(parents=True)
            (changes / name).chmod(mode)
            os.setxattr(changes / name, "trusted.overlay.opaque", b"y")
        root.mkdir()
    run("mount", "-t", "overlay", "-o", f"lowerdir=/,upperdir={changes},workdir={work}", "overlay", root)
    run("mount", "--rbind", "/dev", root / "dev")
    run("mount", "-t", "proc", "proc", root / "proc")
    run("mount", "-t", "sysfs", "-o", "ro", "sysfs", root / "sys")
    run("mount", "-t", "tmpfs", "-o", "mode=755", "tmpfs", root / "run")
    run("mount", "-t", "tmpfs", "tmpfs", root / "dev/shm")
    for path in sorted(set(shared) - {"/", "/usr", "/usr/local"}):
        run("mount", "--bind", "-o", "ro,X-mount.mkdir", path, f"{root}{path}")
    os.chdir(root)
    run("pivot_root", ".", "mnt")
    run("umount", "--lazy", "/mnt")
    os.chdir("/")


def install_image(python, hostname):
    wrapper = f'#!/bin/sh\nexec {shlex.quote(python)} "$@"\n'
    for name in "python", "python3":
        cloud_init.write(f"/opt/slicewright/bin/{name}", wrapper, 0o755)
    cloud_init.write("/etc/ssh/sshd_config", SSHD_CONFIG)
    cloud_init.write("/etc/shadow", "root:*:::::::\n", 0o600)
    cloud_init.write("/etc/hostname", f"{hostname}\n")
    cloud_init.write("/etc/hosts", f"127.0.0.1 localhost\n127.0.1.1 {hostname}\n")
    Path("/etc/resolv.conf").unlink(missing_ok=True)


def main():
    folder = Path(sys.argv[1])
    metadata = json.loads((folder / "metadata.json").read_text())
    image = json.loads((State.current().etc / "image.json").read_text())
    enter_disk(folder, image["folders"])
    os.environ.clear()
    os.environ.update(PATH=PATH, HOME="/root", LANG="C.UTF-8")
    socket.sethostname(metadata["hostname"])
    if cloud_init.is_first_boot():
        install_image(image["python"], metadata["hostname"])
    cloud_init.boot(metadata["user_data"], metadata["public_key"])
    # With SIGCHLD ignored the kernel reaps orphans, and that is all an init must do.
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    os.execvp("sleep", ["init", "infinity"])


if __name__ == "__main__":
    main()
