"""br-int: a private Open vSwitch with the userspace datapath, in a network namespace of its own."""

import contextlib
import itertools
import logging
import os
import shutil
import socket
import subprocess
import threading
import time
from collections.abc import Sequence
from ipaddress import IPv4Interface
from pathlib import Path

from local_testbed import delay
from local_testbed.delay import DelayLine
from local_testbed.files import last_lines
from local_testbed.flows import DELAY_PORT, Layout, flow_table, mac_address
from local_testbed.namespaces import Namespace
from local_testbed.processes import Family, run_tool
from synchronizers.faults import PassingFault

BRIDGE = "br-int"
SFLOW_AGENT = "127.0.0.1"
START_SECONDS = 30

log = logging.getLogger(__name__)


class Switch:
    """Each port is named after the address behind it, which makes sFlow's counters easy to attribute."""

    def __init__(self, folder: Path, family: Family) -> None:
        self._folder = folder
        self._family = family
        self._lock = threading.RLock()
        self._ports: dict[str, int] = {}
        self._layout = Layout()
        self._delay_line: DelayLine | None = None
        self._installed: frozenset[str] | None = None
        self._sflow_target: tuple[str, int] | None = None

        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(mode=0o700)
        # Open vSwitch would split the folder's own path at a comma.
        alias = f"/proc/{os.getpid()}/fd/{os.open(folder, os.O_PATH)}"
        self._variables = {f"OVS_{kind}DIR": alias for kind in ["RUN", "DB", "LOG", "SYSCONF"]}
        self._variables["OVS_SYSLOG_METHOD"] = "null"
        self._namespace = Namespace()
        self._namespace.ip(["link set lo up"])
        self._sflow_inbox = self._namespace.run(lambda: socket.socket(type=socket.SOCK_DGRAM))
        self._sflow_inbox.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 20)
        self._sflow_inbox.bind((SFLOW_AGENT, 0))
        threading.Thread(target=self._forward_sflow, daemon=True).start()

        self._tool("ovsdb-tool", "create", str(folder / "conf.db"))
        self._keep_running("ovsdb-server", str(folder / "conf.db"), "--remote=punix:db.sock")
        # Each thread wakes twice a second, and by default their number follows the machine's cores.
        threads = "other_config:n-handler-threads=1 other_config:n-revalidator-threads=1"
        self._vsctl("--no-wait init", f"set Open_vSwitch . {threads}")
        self._keep_running("ovs-vswitchd", "unix:db.sock", "--disable-system")
        self._vsctl(f"add-br {BRIDGE}", f"set bridge {BRIDGE} datapath_type=netdev fail_mode=secure")

    def connect(self, guest: Namespace, interfaces: Sequence[IPv4Interface]) -> None:
        """Give the guest eth0, eth1 and so on, with a default route by the router of the first."""
        devices = {f"eth{index}": interface for index, interface in enumerate(interfaces)}
        outside, inside = [], ["link set lo up"]
        for device, interface in devices.items():
            peer = f"name {device} address {mac_address(interface.ip)} netns {guest.path}"
            outside += [f"link add name {interface.ip} type veth peer {peer}", *_bring_up(str(interface.ip))]
            inside += [f"address add {interface} dev {device}", *_bring_up(device)]
        self._namespace.ip(outside)
        guest.ip([*inside, f"route add default via {interfaces[0].network[1]}"])
        guest.checksum_in_software(devices)
        with self._lock:
            taken = set(self._ports.values())
            free = (number for number in itertools.count(1) if number not in taken)
            ports = {str(interface.ip): next(free) for interface in interfaces}
            self._ports |= ports
        self._vsctl(*(_add_port(name, number) for name, number in ports.items()))
        self.update_flows()

    def disconnect(self, addresses: Sequence[str]) -> None:
        """Undo `connect`, however far it came."""
        if plugged := [address for address in addresses if address in self._ports]:
            self._vsctl(*(f"--if-exists del-port {address}" for address in plugged))
        if links := [name for name in self._links() if name in addresses]:
            self._namespace.ip(f"link delete dev {name}" for name in links)
        with self._lock:
            self._ports = {name: number for name, number in self._ports.items() if name not in addresses}
        if plugged:
            self.update_flows()

    def route(self, layout: Layout) -> None:
        with self._lock:
            self._layout = layout
            self.update_flows()

    def delay(self, seconds: float) -> None:
        """One way, between the addresses that the layout has at the edge and all others."""
        with self._lock:
            if self._delay_line is None:
                # A try that failed may have left the link and the port.
                if delay.PORT not in self._links():
                    self._namespace.ip([f"link add name {delay.PORT} type veth peer name {delay.FAR_END}"])
                self._namespace.ip([*_bring_up(delay.PORT), *_bring_up(delay.FAR_END)])
                self._vsctl(f"--may-exist {_add_port(delay.PORT, DELAY_PORT)}")
                self._delay_line = DelayLine(self._namespace)
            self._delay_line.seconds = seconds

    def update_flows(self) -> None:
        """Send the difference as one bundle. Callers that queue up here share the next one."""
        with self._lock:
            rules = flow_table(self._layout, self._ports)
            if rules == self._installed:
                return
            self._installed = None
            feed = "".join(f"{rule}\n" for rule in rules)
            self._tool(
                "ovs-ofctl", "-OOpenFlow14", "--no-names", "--bundle", "replace-flows", BRIDGE, "-", feed=feed
            )
            # Cached decisions outlive their rules for a while. The next packet refills the cache, unharmed.
            self._tool("ovs-appctl", "-t", str(self._folder / "ovs-vswitchd.ctl"), "revalidator/purge")
            self._installed = rules

    def sample(self, target: tuple[str, int], rate: int, polling: int) -> None:
        self._sflow_target = target
        inbox = f'"{SFLOW_AGENT}:{self._sflow_inbox.getsockname()[1]}"'
        self._vsctl(
            f"--id=@sflow create sflow agent=lo target={inbox} header=128 sampling={rate} polling={polling}",
            f"set bridge {BRIDGE} sflow=@sflow",
        )

    def _links(self) -> list[str]:
        return [name for _, name in self._namespace.run(socket.if_nameindex)]

    def _forward_sflow(self) -> None:
        with socket.socket(type=socket.SOCK_DGRAM) as on_host:
            while True:
                datagram = self._sflow_inbox.recv(65535)
                if self._sflow_target:
                    with contextlib.suppress(OSError):
                        on_host.sendto(datagram, self._sflow_target)

    def _keep_running(self, daemon: str, *arguments: str) -> None:
        def supervise(child: subprocess.Popen[bytes]) -> None:
            while True:
                log.warning("%s ended with status %s; starting it again", daemon, child.wait())
                try:
                    child = self._start(daemon, arguments)
                    # ovs-vsctl waits for the switch to catch up only if it changes something.
                    self._vsctl(f"set Open_vSwitch . external_ids:restarted={child.pid}")
                    with self._lock:
                        self._installed = None
                        self.update_flows()
                except (PassingFault, OSError):
                    log.exception("%s did not come back", daemon)
                    child.kill()
                time.sleep(1)

        threading.Thread(target=supervise, args=[self._start(daemon, arguments)], daemon=True).start()

    def _start(self, daemon: str, arguments: Sequence[str]) -> subprocess.Popen[bytes]:
        control, output = self._folder / f"{daemon}.ctl", self._folder / f"{daemon}.log"
        control.unlink(missing_ok=True)
        argv = [daemon, *arguments, f"--unixctl={control}", "-vconsole:warn"]
        child = self._namespace.run(lambda: self._family.spawn(daemon, argv, output, self._variables))
        deadline = time.monotonic() + START_SECONDS
        while not control.exists():
            if child.poll() is not None or time.monotonic() > deadline:
                child.kill()
                child.wait()
                raise PassingFault(f"{daemon} did not start:\n{last_lines(output)}")
            time.sleep(0.005)
        return child

    def _vsctl(self, *commands: str) -> None:
        self._tool("ovs-vsctl", "--retry", *(word for line in commands for word in [*line.split(), "--"]))

    def _tool(self, *argv: str, feed: str = "") -> None:
        run_tool(*argv, feed=feed, variables=self._variables)


def _add_port(name: str, number: int) -> str:
    return f"add-port {BRIDGE} {name} -- set interface {name} ofport_request={number}"


def _bring_up(device: str) -> list[str]:
    # With no IPv6 address a link sends nothing of its own accord, so an idle port samples as idle.
    quiet = [f"link set dev {device} addrgenmode none"] if Path("/proc/net/if_inet6").exists() else []
    return [*quiet, f"link set dev {device} up"]
