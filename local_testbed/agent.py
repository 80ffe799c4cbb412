"""The detached process that owns a testbed: `python -m local_testbed.agent FOLDER`.

It stays in the host's network namespace, so it can relay between the host and the servers.
"""

import contextlib
import functools
import json
import logging
import os
import sys
import threading
from collections.abc import Callable
from ipaddress import IPv4Address
from pathlib import Path
from typing import Any

from local_testbed import loopback, placement, probe, rpc
from local_testbed.compute import Compute
from local_testbed.files import write_json
from local_testbed.flows import Layout
from local_testbed.ledger import Ledger
from local_testbed.namespaces import become_root_of_user_namespace
from local_testbed.processes import Family
from local_testbed.switch import SFLOW_AGENT, Switch
from local_testbed.testbed import AGENT, SESSION_FILE, Capabilities, Mode
from synchronizers.backends import Detour, Server
from synchronizers.faults import PermanentFault


class Agent:
    def __init__(self, folder: Path) -> None:
        self._session_file = folder / SESSION_FILE
        self._session = json.loads(self._session_file.read_bytes())
        self._lock = threading.RLock()
        self._detours: dict[str, list[Detour]] = {}
        self._ledger = Ledger(folder / "ledger.json")
        self.capabilities = _capabilities(self._session["mode"])
        if self.capabilities.rootless:
            become_root_of_user_namespace()
        self._switch = Switch(folder / "switch", Family(folder)) if self.capabilities.user_plane else None
        if not self._switch:
            with self._ledger.edit() as books:
                books.loopback_block, self._claim = loopback.claim_block(folder, books.loopback_block)
        self._compute = Compute(folder, self._ledger, self._switch, rootless=self.capabilities.rootless)
        self.configure(self._session["mode"], self._session["nodes"], self._session["ports"])
        self.set_delay(self._session.get("delay_ms", 0))
        if self._switch and "sflow" in self._session:
            self.sample(**self._session["sflow"])

    def methods(self) -> dict[str, Callable[..., Any]]:
        compute = self._compute
        offered: list[Callable[..., Any]] = [
            *(self.configure, self.ensure_network, self.delete_network),
            *(self.wire, self.update_flows, self.sample, self.steer, self.set_delay, self.move_server),
            *(compute.ensure_server, compute.delete_server, compute.servers, compute.nodes, compute.entrance),
        ]
        return {method.__name__: method for method in offered}

    def configure(self, mode: Mode, nodes: list[dict[str, Any]], ports: dict[str, int]) -> Capabilities:
        current = "namespaces" if self._switch else "loopback"
        if mode not in ("auto", current):
            raise PermanentFault(f"the testbed already runs in {current} mode: stop it to change to {mode}")
        self._remember(nodes=nodes, ports=ports)
        self._compute.bare_nodes = [placement.node_from_json(fields) for fields in nodes]
        self._compute.fixed_ports = ports
        return self.capabilities

    def ensure_network(self, name: str, cidr: str) -> None:
        with self._ledger.edit() as books:
            books.add_network(name, cidr)
        self.update_flows()

    def delete_network(self, name: str) -> None:
        with self._ledger.edit() as books:
            books.remove_network(name)
        self.update_flows()

    def wire(self, links: list[list[str]]) -> None:
        with self._ledger.edit() as books:
            books.links = sorted((one, other) for one, other in links)
        self.update_flows()

    def update_flows(self) -> None:
        if self._switch:
            with self._lock:
                books = self._ledger.books
                detours = [each for server in self._detours.values() for each in server]
                at_edge = self._compute.addresses_at_edge() if self._session.get("delay_ms") else frozenset()
                self._switch.route(Layout(books.cidrs(), books.links, detours, at_edge))

    def steer(self, name: str, detours: list[dict[str, Any]]) -> None:
        with self._lock:
            self._detours.pop(name, None)
            if detours:
                self._detours[name] = [Detour(**fields) for fields in detours]
            self.update_flows()

    def move_server(self, name: str, zone: str) -> Server:
        server = self._compute.move_server(name, zone)
        self.update_flows()
        return server

    def set_delay(self, round_trip_ms: float) -> None:
        if round_trip_ms and not self._switch:
            raise PermanentFault("the testbed runs on loopback, where there is no link to delay")
        with self._lock:
            if self._switch and round_trip_ms:
                self._switch.delay(round_trip_ms / 2000)
            self._remember(delay_ms=round_trip_ms)
            self.update_flows()

    def sample(self, target: tuple[str, int], rate: int, polling: int) -> str:
        if not self._switch:
            raise PermanentFault("the testbed runs on loopback, where there is no switch to sample")
        host, port = target
        if not (_is_loopback(host) and 0 < port < 65536):
            raise PermanentFault(f"the testbed sends sFlow only to a port of 127.0.0.0/8, not {host}:{port}")
        if not (isinstance(rate, int) and isinstance(polling, int) and rate >= 1 and polling >= 0):
            raise PermanentFault(f"sFlow needs whole numbers, rate >= 1 and polling >= 0: {rate}, {polling}")
        with self._lock:
            self._switch.sample((host, port), rate, polling)
            self._remember(sflow={"target": [host, port], "rate": rate, "polling": polling})
        return SFLOW_AGENT

    def _remember(self, **settings: Any) -> None:
        """For the agent that takes over if this one is killed."""
        with self._lock:
            if (session := self._session | settings) != self._session:
                write_json(self._session_file, session)
                self._session = session


def _capabilities(mode: Mode) -> Capabilities:
    if mode == "loopback":
        return Capabilities(user_plane=False, rootless=False, missing=())
    found = probe.survey()
    if mode == "namespaces" and found.missing:
        raise PermanentFault(f"the testbed cannot run in namespaces: {'; '.join(found.missing)}")
    return found


def _is_loopback(host: str) -> bool:
    try:
        return IPv4Address(host).is_loopback
    except ValueError:
        return False


def main(folder: Path) -> None:
    """Report on standard output how the start went, then serve."""
    if os.fork():
        os._exit(0)
    os.setsid()
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")

    serve = None

    def start() -> Capabilities:
        nonlocal serve
        Family(folder).record(AGENT, os.getpid())
        agent = Agent(folder)
        serve = functools.partial(rpc.serve, rpc.listen(folder), agent.methods())
        return agent.capabilities

    report = rpc.answer_of(start)
    with contextlib.suppress(BrokenPipeError):  # Whoever started it was killed meanwhile.
        os.write(sys.stdout.fileno(), report)
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    if serve:
        serve()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
