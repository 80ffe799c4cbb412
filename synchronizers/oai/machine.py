"""Puts a `Setup` in force on a machine, in two shell scripts: one looks, and one acts.

The files are edited on our side, because OAI's images run Ubuntu 16.04, whose Python is too old for Ansible.
"""

import hashlib
import re
import shlex
from base64 import b64decode, b64encode
from collections.abc import Callable, Mapping

from synchronizers.oai import libconfig
from synchronizers.oai.setups import MME_DIAMETER, Setup, Value

SETTINGS, PROGRAMS, UNITS = "/usr/local/etc/oai", "/usr/local/bin", "/etc/systemd/system"
SETTLE_SECONDS = 1  # A program that refuses its files has ended by then.
BYTES = "latin-1"  # Whatever the files hold comes back unchanged.

_ADDRESS = re.compile(r"^\d+: (?P<interface>\S+)\s+inet (?P<address>[\d.]+)/(?P<length>\d+)", re.MULTILINE)


def put_in_force(setup: Setup, shell: Callable[[str], str], root: str = "") -> bool:
    """Return whether the program was started anew. `shell` runs a script as root and returns its output.

    A setup that does not fit the machine raises ValueError before anything is changed.
    """
    folder, unit = f"{root}{SETTINGS}", f"slicewright-{setup.program}.service"
    reads = [f"base64 -w0 {shlex.quote(f'{folder}/{name}')}; echo" for name in setup.edits]
    output = shell("\n".join(["set -e", "echo BEGIN", *reads, "ip -o -4 address show"]))
    *encoded, addresses = output.partition("BEGIN\n")[2].split("\n", len(reads))

    files = dict(setup.files)
    for (name, values), source in zip(setup.edits.items(), encoded, strict=True):
        texts = {key: _resolve(value, addresses) for key, value in values.items()}
        try:
            files[name] = libconfig.with_values(b64decode(source).decode(BYTES), texts)
        except ValueError as error:
            raise ValueError(f"{folder}/{name}: {error}") from error
    private = {f"{folder}/{name}": text for name, text in files.items()}
    script = _install_script(private, f"{root}{UNITS}/{unit}", _unit(setup, files, root), setup.epoch)
    return shell(script).endswith("changed\n")


def _resolve(value: Value, addresses: str) -> str:
    if isinstance(value, str):
        return value
    [(what, address)] = value.items()
    for found in _ADDRESS.finditer(addresses):
        if found["address"] == address:
            return found["interface"] if what == "interface_of" else f"{address}/{found['length']}"
    raise ValueError(f"no interface has the address {address}: the image must bring up all its ports")


def _unit(setup: Setup, files: Mapping[str, str], root: str) -> str:
    service = [f"Environment={name}={value}" for name, value in setup.environment.items()]
    if MME_DIAMETER in files:
        # The MME names itself to the HSS by its host name, which its certificate must match.
        host = libconfig.value_of(files[MME_DIAMETER], "Identity").partition(".")[0]
        if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9-]*", host):
            raise ValueError(f"{root}{SETTINGS}/{MME_DIAMETER}: its Identity is not a host name")
        service.append(f"ExecStartPre=/bin/hostname {host}")
    start = f"ExecStart={root}{PROGRAMS}/{setup.program} -c {root}{SETTINGS}/{next(iter(setup.edits))}"
    lines = [
        *("[Unit]", f"Description=OpenAirInterface {setup.program}"),
        *("Wants=network-online.target", "After=network-online.target"),
        *("[Service]", *service, start, "Restart=always", "RestartSec=5"),
        *("[Install]", "WantedBy=multi-user.target", ""),
    ]
    return "\n".join(lines)


def _install_script(private: Mapping[str, str], unit_path: str, unit_text: str, epoch: str) -> str:
    """The stamp is written last and says what the program runs with, so a run cut short is repeated."""
    files = {**private, unit_path: unit_text}
    folder, _, unit = unit_path.rpartition("/")
    stamp = shlex.quote(f"{folder}/.{unit}.stamp")
    digest = hashlib.sha256(repr((files, epoch)).encode()).hexdigest()
    drafts = {shlex.quote(path): b64encode(text.encode(BYTES)).decode() for path, text in files.items()}
    same = " && ".join(f"cmp -s {path}.new {path}" for path in drafts)
    running = f"systemctl -q is-active {unit}"
    return "\n".join(
        [
            "set -e; umask 077",
            *(f"base64 -d >{path}.new <<END\n{content}\nEND" for path, content in drafts.items()),
            f'if {same} && [ "$(cat {stamp} 2>/dev/null)" = {digest} ] && {running}; then',
            f"  rm {' '.join(f'{path}.new' for path in drafts)}; exit",
            "fi",
            f"rm -f {stamp}; chmod 644 {shlex.quote(unit_path)}.new",
            *(f"mv {path}.new {path}" for path in drafts),
            f"systemctl daemon-reload; systemctl -q enable {unit}; systemctl restart {unit}",
            f"sleep {SETTLE_SECONDS}",
            # Not its log, which may hold subscribers' keys.
            f"{running} || {{ echo 'it ended; see journalctl -u {unit}' >&2; exit 1; }}",
            f"echo {digest} >{stamp}; echo changed",
        ]
    )
