"""Network namespaces, and their links to the switch."""

import json
import socket
import subprocess
from pathlib import Path

from ..layout import AGENT_SOCKET, BRIDGE


def run(*command, namespace=None, input=None):
    enter = ["nsenter", f"--net={namespace_path(namespace)}"] if namespace else []
    done = subprocess.run([*enter, *map(str, command)], input=input, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"{' '.join(map(str, command))}: {done.stderr.strip()}")
    return done.stdout


def sysctl(settings, namespace=None):
    """Change network settings, which belong to a namespace. A kernel may lack some, such as IPv6's."""
    for name, value in settings.items():
        run(
            "sh",
            "-c",
            '[ ! -e "$0" ] || echo "$1" >"$0"',
            f"/proc/sys/net/{name}",
            value,
            namespace=namespace,
        )


def namespace_path(name):
    return Path("/run/netns", name)


def add_namespace(name, forward=False):
    run("ip", "netns", "add", name)
    run("ip", "link", "set", "lo", "up", namespace=name)
    sysctl({"ipv4/ip_forward": int(forward), "ipv6/conf/default/disable_ipv6": 1}, name)


def delete_namespace(name):
    if namespace_path(name).exists():
        run("ip", "netns", "delete", name)


def tap_name(port_id):
    return f"tap{port_id[:11]}"


def plug(port_id, mac, mtu, addresses, namespace, device):
    """Give a namespace (None for the outer one) a device on the switch."""
    tap = tap_name(port_id)
    peer = ["name", device, "address", mac, "mtu", mtu, *(["netns", namespace] if namespace else [])]
    run("ip", "link", "add", tap, "mtu", mtu, "up", "type", "veth", "peer", *peer)
    # The userspace switch forwards frames as they are, so their checksums must be filled in.
    run("ethtool", "-K", device, "tx", "off", namespace=namespace)
    commands = [f"link set {device} up", *(f"address add {address} dev {device}" for address in addresses)]
    run("ip", "-batch", "-", input="\n".join(commands), namespace=namespace)
    labels = f"external_ids:iface-id={port_id}", f'external_ids:attached-mac="{mac}"'
    run("ovs-vsctl", "--may-exist", "add-port", BRIDGE, tap, "--", "set", "interface", tap, *labels)


def unplug(port_id):
    tap = tap_name(port_id)
    run("ovs-vsctl", "--if-exists", "del-port", tap)
    if Path("/sys/class/net", tap).exists():
        run("ip", "link", "delete", tap)


def plugged():
    """The switch's port number for each Neutron port."""
    table = json.loads(run("ovs-vsctl", "-f", "json", "--columns=ofport,external_ids", "list", "interface"))
    rows = ((number, dict(labels)) for number, (_, labels) in table["data"] if isinstance(number, int))
    return {labels["iface-id"]: number for number, labels in rows if number > 0 and "iface-id" in labels}


def await_agent():
    """Return once the switch follows Neutron's present state."""
    with socket.socket(socket.AF_UNIX) as connection:
        connection.connect(str(AGENT_SOCKET))
        if not connection.recv(1):
            raise RuntimeError("the network agent failed; see agent.log")
