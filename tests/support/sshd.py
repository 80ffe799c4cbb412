"""An OpenSSH server of the tests' own, on loopback, for the user who runs them."""

import getpass
import os
import shlex
import socket
import subprocess
import sys
import uuid
from pathlib import Path

from tests.support.system import SEARCH_PATH, eventually, free_port, require


def new_key(path):
    subprocess.run([require("ssh-keygen"), "-q", "-t", "ed25519", "-N", "", "-f", path], check=True)
    return path.with_suffix(".pub").read_text()


class Sshd:
    def __init__(self, folder):
        self.folder, self.port = folder, free_port()
        self.programs = folder / "bin"
        """First on a session's PATH."""
        self.programs.mkdir()
        self._host_key = new_key(folder / "host")
        new_key(folder / "client")

    def __enter__(self):
        options = {
            "ListenAddress": f"127.0.0.1:{self.port}",
            "HostKey": self.folder / "host",
            "AuthorizedKeysFile": self.folder / "client.pub",
            "PasswordAuthentication": "no",
            "PermitUserRC": "no",
            "StrictModes": "no",
            "PidFile": "none",
            # With that HOME, the user's own shell profile cannot change the PATH.
            "SetEnv": f"PATH={self.programs}:{SEARCH_PATH} HOME={self.folder}",
        }
        command = [require("sshd"), "-De", "-f", os.devnull, *(f"-o{k}={v}" for k, v in options.items())]
        if os.geteuid() == 0 and not Path("/run/sshd").is_dir():
            # As root it insists on that folder, which it gets in a /run of its own.
            private_run = 'mount -t tmpfs -o mode=755 none /run && mkdir /run/sshd && exec "$@"'
            command = [require("unshare"), "--mount", "sh", "-c", private_run, "sh", *command]
        with (self.folder / "log").open("w") as log:
            self._process = subprocess.Popen(command, stdout=log, stderr=log)
        eventually(self._listens, what="sshd listens")
        return self

    def __exit__(self, *_):
        self._process.terminate()
        self._process.wait(30)

    def inventory(self, known_key=None):
        """Ansible's variables, for a client that takes the server to have `known_key`."""
        key = self._host_key if known_key is None else known_key
        known_hosts = self.folder / f"known-{uuid.uuid4().hex}"  # An ssh may be reading the last one.
        known_hosts.write_text(key and f"[127.0.0.1]:{self.port} {key}")
        arguments = ["-F", os.devnull, f"-oUserKnownHostsFile={known_hosts}", "-oIdentitiesOnly=yes"]
        return {
            "ansible_host": "127.0.0.1",
            "ansible_port": str(self.port),
            "ansible_user": getpass.getuser(),
            "ansible_become": "false",
            "ansible_ssh_private_key_file": str(self.folder / "client"),
            "ansible_ssh_common_args": shlex.join([*arguments, "-oIdentityAgent=none"]),
            "ansible_python_interpreter": sys.executable,
            "ansible_remote_tmp": str(self.folder / "tmp"),
        }

    def _listens(self):
        assert self._process.poll() is None, (self.folder / "log").read_text()
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0
