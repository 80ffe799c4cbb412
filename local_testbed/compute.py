"""The servers of a testbed, as its agent keeps them: leases, namespaces and processes together."""

import contextlib
import os
import re
import shutil
import sys
import threading
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from ipaddress import IPv4Interface
from pathlib import Path
from typing import Any

from local_testbed import loopback, placement
from local_testbed.instance import Instance
from local_testbed.ledger import Books, Lease, Ledger
from local_testbed.namespaces import Namespace
from local_testbed.processes import Family
from local_testbed.switch import Switch
from synchronizers.backends import ComputeNode, Server, ServerSpec
from synchronizers.faults import PassingFault, PermanentFault, Waiting

SERVER_NAME = re.compile(r"[^./\0][^/\0]*")
MAX_NAME_BYTES = 200


class Compute:
    def __init__(self, folder: Path, ledger: Ledger, switch: Switch | None, *, rootless: bool) -> None:
        self.bare_nodes: Sequence[ComputeNode] = ()
        self.fixed_ports: Mapping[str, int] = {}
        self._folder = folder / "instances"
        self._family = Family(folder)
        self._ledger = ledger
        self._switch = switch
        self._rootless = rootless
        self._lock = threading.Lock()
        self._instances = {name: Instance(self._folder / name, self._family) for name in ledger.books.leases}

    def ensure_server(self, **fields: Any) -> Server:
        spec = ServerSpec(**fields)
        if not spec.networks or len(set(spec.networks)) != len(spec.networks):
            raise PermanentFault(f"{spec.label} needs at least one network, and each only once")
        with self._held(spec.name) as instance:
            held = self._ledger.books.leases.get(spec.name)
            if held and list(held.hosts) != list(spec.networks):
                self._dismantle(instance, held)
            if held and held.ports.keys() != spec.published.keys():
                instance.halt()
            if must_boot := instance.state != "running":
                instance.halt()
            with self._ledger.edit() as books:
                lease = books.leases[spec.name] = self._lease(books, spec, must_boot)
            if must_boot:
                self._connect(instance, lease)
                instance.boot(spec, self._addresses(books, lease), lease.ports)
            return self._describe(instance, books, lease)

    def move_server(self, name: str, zone: str) -> Server:
        """Its namespace and process stay as they are; its links become the other site's."""
        with self._held(name) as instance, self._ledger.edit() as books:
            if not (held := books.leases.get(name)):
                raise PermanentFault(f"the testbed has no server {name}")
            spec = ServerSpec(name, name, held.role, (), {}, "", held.flavor, zone=zone)
            others = [lease for other, lease in books.leases.items() if other != name]
            node = placement.choose_node(spec, self._loaded_nodes(others), held.node)
            lease = books.leases[name] = replace(held, node=node)
            return self._describe(instance, books, lease)

    def addresses_at_edge(self) -> frozenset[str]:
        books = self._ledger.books
        leases = [lease for lease in books.leases.values() if self._zone(lease) == placement.EDGE]
        return frozenset(address for lease in leases for address in self._addresses(books, lease).values())

    def delete_server(self, name: str) -> None:
        if booting := self._instances.get(name):
            booting.doomed = True
        with self._held(name) as instance:
            instance.doomed = False
            if lease := self._ledger.books.leases.get(name):
                self._dismantle(instance, lease)
            with contextlib.suppress(FileNotFoundError):
                shutil.rmtree(instance.folder)
            with self._ledger.edit() as books:
                books.leases.pop(name, None)

    def servers(self) -> list[Server]:
        books = self._ledger.books
        return [
            self._describe(instance, books, lease)
            for name, lease in books.leases.items()
            if (instance := self._instances.get(name))
        ]

    def nodes(self) -> list[ComputeNode]:
        return self._loaded_nodes(list(self._ledger.books.leases.values()))

    def entrance(self, name: str) -> list[str]:
        """What to put before a command to run it in the server."""
        if not (instance := self._instances.get(name)):
            raise PermanentFault(f"the testbed has no server {name}")
        if not self._switch:
            return []
        if not (namespace := instance.namespace):
            raise Waiting(f"server {name} has not started yet")
        user = [f"--user=/proc/{os.getpid()}/ns/user", "--preserve-credentials"] if self._rootless else []
        return [shutil.which("nsenter") or "nsenter", *user, f"--net={namespace.path}", "--"]

    @contextlib.contextmanager
    def _held(self, name: str) -> Iterator[Instance]:
        """Lock the instance of that name. One that ends up without a lease is forgotten."""
        if not SERVER_NAME.fullmatch(name) or len(os.fsencode(name)) > MAX_NAME_BYTES:
            raise PermanentFault(
                f"{name[:60]!r} cannot name a server: use 1 to {MAX_NAME_BYTES} bytes, "
                "with no slash and no leading dot"
            )
        while True:
            with self._lock:
                if name not in self._instances:
                    self._instances[name] = Instance(self._folder / name, self._family)
                instance = self._instances[name]
            with instance.lock:
                if self._instances.get(name) is instance:
                    try:
                        yield instance
                    finally:
                        if name not in self._ledger.books.leases:
                            with self._lock:
                                del self._instances[name]
                    return

    def _lease(self, books: Books, spec: ServerSpec, must_boot: bool) -> Lease:
        held = books.leases.get(spec.name)
        others = [lease for name, lease in books.leases.items() if name != spec.name]
        same_size = held and (held.role, held.flavor) == (spec.role, spec.flavor)
        if held and same_size and not must_boot and not (spec.node and spec.node_binds):
            return held  # Only `move_server` takes it to another zone.
        node = placement.choose_node(
            spec, self._loaded_nodes(others), held.node if held and same_size else ""
        )
        if held and not must_boot:
            return replace(held, node=node, flavor=spec.flavor)
        hosts = books.hosts_for(spec.name, spec.networks, loopback=not self._switch)
        taken = {port for lease in others for port in lease.ports.values()}
        ports = {}
        for name in spec.published:
            ports[name] = self._port(name, held.ports.get(name) if held else None, taken)
            taken.add(ports[name])
        return Lease(spec.role, spec.flavor, node, hosts, ports)

    def _port(self, name: str, remembered: int | None, taken: set[int]) -> int:
        if fixed := self.fixed_ports.get(name):
            if fixed in taken or not loopback.is_free(fixed):
                raise PassingFault(f"port {fixed} of {loopback.LOCALHOST}, chosen for {name}, is in use")
            return fixed
        if remembered and loopback.is_free(remembered):
            return remembered
        return loopback.free_port({*taken, *self.fixed_ports.values()})

    def _loaded_nodes(self, leases: Sequence[Lease]) -> list[ComputeNode]:
        return [
            placement.loaded(
                node, (placement.demand(each.role, each.flavor) for each in leases if each.node == node.name)
            )
            for node in self.bare_nodes
        ]

    def _connect(self, instance: Instance, lease: Lease) -> None:
        if not self._switch or instance.namespace:
            return
        books = self._ledger.books
        addresses, cidrs = self._addresses(books, lease), books.cidrs()
        instance.state, instance.reason = "booting", ""
        try:
            self._switch.disconnect(list(addresses.values()))  # What a failed attempt left.
            with contextlib.ExitStack() as on_failure:
                namespace = on_failure.enter_context(contextlib.closing(Namespace()))
                interfaces = [IPv4Interface((ip, cidrs[name].prefixlen)) for name, ip in addresses.items()]
                self._switch.connect(namespace, interfaces)
                on_failure.pop_all()
        except (PassingFault, OSError) as error:
            instance.state, instance.reason = "down", str(error)
            raise
        instance.namespace = namespace

    def _dismantle(self, instance: Instance, lease: Lease) -> None:
        instance.halt()
        if self._switch:
            self._switch.disconnect(list(self._addresses(self._ledger.books, lease).values()))
        if instance.namespace:
            instance.namespace.close()
            instance.namespace = None

    def _zone(self, lease: Lease) -> str:
        return next((node.zone for node in self.bare_nodes if node.name == lease.node), "")

    def _addresses(self, books: Books, lease: Lease) -> dict[str, str]:
        return books.addresses(lease, loopback=not self._switch)

    def _describe(self, instance: Instance, books: Books, lease: Lease) -> Server:
        return Server(
            name=instance.folder.name,
            state=instance.state,
            boot_id=instance.boot_id,
            addresses=self._addresses(books, lease),
            node=lease.node,
            zone=self._zone(lease),
            reason=instance.reason,
            endpoints={name: f"{loopback.LOCALHOST}:{port}" for name, port in lease.ports.items()},
            inventory={
                "ansible_connection": "local",
                "ansible_python_interpreter": sys.executable,
                "instance_dir": str(instance.folder),
            },
        )
