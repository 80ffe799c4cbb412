"""What a server is told at its first boot, as cloud-config."""

import base64
import json
import shlex
from collections.abc import Iterable, Mapping
from typing import Any

from synchronizers.backends import ServerSpec
from synchronizers.faults import PermanentFault
from synchronizers.openstack.identity import Identity
from synchronizers.openstack.networks import Network

FOLDER = "/var/lib/slicewright"
MOST_BYTES = 65535  # Nova's limit, after base64.

_ON_EVERY_BOOT = f"""#!/bin/sh
sh {FOLDER}/routes
[ -f {FOLDER}/run ] || exec touch {FOLDER}/ready
if [ -d /run/systemd/system ]; then
    exec systemd-run --unit=slicewright --no-block -p Restart=always -p RestartSec=1 \\
        -p StartLimitIntervalSec=0 sh {FOLDER}/run
fi
setsid sh -c 'while :; do sh {FOLDER}/run; sleep 1; done' </dev/null >/dev/null 2>&1 &
"""

_RUN = """cd {folder} || exit
rm -f ready
[ ! -f log ] || mv log log.1
echo $$ >pid
exec {command} >log 2>&1
"""

RESTART = shlex.join(["sh", "-c", f'cd {FOLDER} && rm -f ready && {{ kill "$(cat pid)" || true; }}'])
"""Ends the server's process, which is then started afresh."""

_AWAIT_READY = """{{ cat >{folder}/routes.new && mv {folder}/routes.new {folder}/routes; }} || exit
sh {folder}/routes
tries={tries}
until [ -e {folder}/ready ]; do
    if [ $((tries -= 1)) -le 0 ]; then
        echo "its process is not ready; its log ends:"
        cat {folder}/log.1 {folder}/log 2>/dev/null | tail -n 5
        exit 1
    fi >&2
    sleep 0.2
done
"""


def routes(spec: ServerSpec, networks: Mapping[str, Network], management: Network) -> str:
    """A script that sends other services' traffic by the first network, and the rest by the management's."""
    own = [networks[name] for name in spec.networks]
    others = sorted(network.cidr for network in networks.values() if network not in own)
    lines = [f"ip route replace {cidr} via {own[0].gateway}" for cidr in others]
    lines += [f"ip route del default via {network.gateway} 2>/dev/null" for network in own]
    if management.gateway:
        lines.append(f"ip route replace default via {management.gateway}")
    return "\n".join(lines) + "\n"


def await_ready(seconds: float) -> list[str]:
    """A command that puts in force the `routes` on its input, and fails unless the server serves in time."""
    return ["sh", "-c", _AWAIT_READY.format(folder=FOLDER, tries=max(1, round(seconds / 0.2)))]


def user_data(
    spec: ServerSpec, addresses: Mapping[str, str], routes_script: str, identity: Identity, python: str
) -> str:
    config = {"role": spec.role, **spec.config}
    if spec.role == "nssf":
        config |= {name: f"0.0.0.0:{port}" for name, port in spec.published.items()}
        config |= {"state_dir": FOLDER, "ready_file": f"{FOLDER}/ready"}
    facts = {"addresses": addresses, "address": addresses[spec.networks[0]], "user_plane": True}
    files = [
        _file(f"{FOLDER}/config.json", json.dumps(config)),
        _file(f"{FOLDER}/instance.json", json.dumps(facts)),
        _file(f"{FOLDER}/routes", routes_script),
        _file("/var/lib/cloud/scripts/per-boot/slicewright", _ON_EVERY_BOOT, "0700"),
    ]
    if argv := process(spec, python):
        files.append(_file(f"{FOLDER}/run", _RUN.format(folder=FOLDER, command=shlex.join(argv))))
    host_key = identity.host_key(spec.name)
    document = {
        "bootcmd": [
            ["rm", "-f", f"{FOLDER}/ready", f"{FOLDER}/pid"],
            ["install", "-d", "-m", "0700", FOLDER],
        ],
        "disable_root": False,
        "ssh_authorized_keys": [identity.client_key().public],
        "ssh_keys": {"ed25519_private": host_key.private, "ed25519_public": host_key.public},
        "write_files": files,
    }
    encoded = _base64(f"#cloud-config\n{json.dumps(document)}\n")
    if len(encoded) > MOST_BYTES:
        raise PermanentFault(
            f"its configuration makes {len(encoded)} bytes of user data; Nova takes {MOST_BYTES}"
        )
    return encoded


def process(spec: ServerSpec, python: str) -> Iterable[str]:
    """The command to keep running, if any."""
    if (command := spec.config.get("command")) is not None:
        if not (isinstance(command, list) and command and all(isinstance(word, str) for word in command)):
            raise PermanentFault("its `command` must be a list of strings")
        return [*command, FOLDER]
    if spec.role == "nssf":  # OAI has none, so this one is ours whatever the others run.
        return [python, "-m", "nssf_vnf", f"{FOLDER}/config.json"]
    return [] if spec.software == "oai" else [python, "-m", "local_testbed.standins", "run", FOLDER]


def _file(path: str, text: str, permissions: str = "0600") -> dict[str, Any]:
    return {"path": path, "permissions": permissions, "encoding": "b64", "content": _base64(text)}


def _base64(text: str) -> str:
    return base64.b64encode(text.encode()).decode()
