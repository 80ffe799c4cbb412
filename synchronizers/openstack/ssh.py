"""The way into a server. We gave it its host key, so no other key is ever trusted."""

import shlex
import socket
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from model_store import require_lease
from synchronizers.faults import PermanentFault
from synchronizers.openstack.groups import SSH_PORT
from synchronizers.openstack.guest import FOLDER, RESTART
from synchronizers.openstack.identity import Identity
from synchronizers.openstack.options import Options

CONNECT_SECONDS = 20


class Ssh:
    def __init__(self, folder: Path, identity: Identity, options: Options) -> None:
        self._folder, self._identity, self._options = folder / identity.deployment, identity, options

    def inventory(self, server: str, address: str) -> dict[str, str]:
        return {
            "ansible_connection": "ssh",
            "ansible_host": address,
            "ansible_user": self._options.ssh_user,
            "ansible_become": str(self._options.ssh_user != "root").lower(),
            "ansible_ssh_common_args": shlex.join(self._arguments(server)),
            "ansible_python_interpreter": self._options.python,
            "instance_dir": FOLDER,
            "restart_command": RESTART,
        }

    def command(self, server: str, address: str, argv: Sequence[str]) -> list[str]:
        user = self._options.ssh_user
        remote = shlex.join(argv if user == "root" else ["sudo", "-n", "--", *argv])
        return ["ssh", *self._arguments(server), "-l", user, "--", address, remote]

    def attempt(self, server: str, address: str, argv: Sequence[str], text: str, seconds: float) -> str:
        """Run a command on `text`, and say why it failed, if it did."""
        try:
            socket.create_connection((address, SSH_PORT), 2).close()  # Far cheaper than to start ssh.
        except OSError as error:
            return f"SSH at {address} does not answer: {error.strerror or error}"
        command = self.command(server, address, argv)
        require_lease()
        try:
            done = subprocess.run(
                command, input=text.encode(), capture_output=True, timeout=seconds + CONNECT_SECONDS
            )
        except subprocess.TimeoutExpired:
            return f"SSH at {address} hangs"
        except FileNotFoundError as error:
            raise PermanentFault("ssh is not installed; it is in openssh-client") from error
        cause = done.stderr.decode(errors="replace").strip()[-600:] or f"ssh ended with {done.returncode}"
        return cause if done.returncode else ""

    def forget(self, server: str) -> None:
        (self._folder / f"{server}.known_hosts").unlink(missing_ok=True)

    def _arguments(self, server: str) -> list[str]:
        key, known = self._folder / "id_ed25519", self._folder / f"{server}.known_hosts"
        if not key.exists():
            self._write(key, self._identity.client_key().private)
        if not known.exists():
            self._write(known, f"{server.lower()} {self._identity.host_key(server).public}\n")
        settings = {
            "IdentityFile": _quoted(key),
            "IdentitiesOnly": "yes",
            "UserKnownHostsFile": _quoted(known),
            "GlobalKnownHostsFile": "/dev/null",
            "HostKeyAlias": server.lower(),
            "StrictHostKeyChecking": "yes",
            "CheckHostIP": "no",
            "UpdateHostKeys": "no",
            # A shared connection is found by address, which a later server may have.
            "ControlPath": "none",
            "BatchMode": "yes",
            "ConnectTimeout": CONNECT_SECONDS,
            "ServerAliveInterval": 15,
            "LogLevel": "ERROR",
        }
        return [word for name, value in settings.items() for word in ("-o", f"{name}={value}")]

    def _write(self, path: Path, text: str) -> None:
        self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile("w", dir=self._folder, delete=False) as draft:
            draft.write(text)
        Path(draft.name).replace(path)


def _quoted(path: Path) -> str:
    """ssh splits a setting at spaces, and expands what follows a percent sign."""
    return '"' + str(path).replace("\\", "\\\\").replace('"', '\\"').replace("%", "%%") + '"'
