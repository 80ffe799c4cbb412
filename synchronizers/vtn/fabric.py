"""Keeps VTN's service networks, providers and ports in step with the graph and with Neutron."""

import threading
import time
from collections.abc import Collection, Mapping, Sequence

from synchronizers.backends import NetworkSpec, Server
from synchronizers.faults import PermanentFault, Waiting
from synchronizers.vtn.inventory import Inventory, NeutronNetwork, NeutronPort
from synchronizers.vtn.records import Record, Records

CHAINABLE_TYPES = ("PRIVATE", "PUBLIC", "VSG")
UNLINK_SECONDS = 0.5

Link = tuple[str, str]
"""The ids of a subscriber and of its provider."""


class VtnFabric:
    """A record is ours if it is of one of the inventory's networks, so nothing is lost in a restart."""

    def __init__(self, url: str, username: str, password: str, inventory: Inventory) -> None:
        self._networks = Records(url, username, password, "ServiceNetwork")
        self._ports = Records(url, username, password, "ServicePort")
        self._inventory = inventory
        self._wiring = threading.Lock()
        self._server_of_port: dict[str, str] = {}

    def wire(self, networks: Sequence[NetworkSpec]) -> None:
        with self._wiring:
            stored, ours = self._networks.all(), self._inventory.networks()
            present = [spec.name for spec in networks if spec.name in ours]
            wanted = {ours[name].id: _network_record(name, ours[name], stored) for name in present}
            # Each pair once, both ways: VTN would give two opposite links the same rules.
            pairs = {(min(s.name, other), max(s.name, other)) for s in networks for other in s.reaches}
            links = {(ours[a].id, ours[b].id) for a, b in pairs if a != b and {a, b} <= set(present)}
            changed = {key for key, record in wanted.items() if not _agrees(stored.get(key), record)}
            # In the order of names, so that a crash never leaves a link whose rules its opposite took.
            known = [ours[name].id for name in sorted(ours) if ours[name].id in stored]

            kept = self._unlink({key: stored[key] for key in known}, links, changed)
            for key in changed:
                self._networks.write(wanted[key], exists=key in stored)
            for key in {subscriber for subscriber, _ in links - kept}:
                self._networks.write(wanted[key] | _providers(key, links), exists=True)
            if unwanted := set(known) - wanted.keys():
                self._drop_dead_ports(unwanted)
                for key in unwanted:
                    # One that still has ports is cut off by now. It goes with a later pass, or Neutron's.
                    self._networks.delete(key)
        if absent := sorted(spec.name for spec in networks if spec.name not in ours):
            raise Waiting(f"waiting for Neutron to have the networks {', '.join(absent)}")

    def plug(self, server: Server) -> None:
        ours = {network.id: (name, network) for name, network in self._inventory.networks().items()}
        for port in self._inventory.ports(server.name):
            if port.network_id not in ours:
                continue
            self._server_of_port[port.id] = server.name
            stored, record = self._ports.get(port.id), _port_record(port)
            if not _agrees(stored, record):
                with self._wiring:
                    if self._networks.get(port.network_id) is None:
                        self._networks.write(_network_record(*ours[port.network_id], {}), exists=False)
                    self._ports.write(record, exists=stored is not None)
                # It may succeed a port that somebody removed, and that had the same address.
                self._drop_dead_ports({port.network_id})

    def unplug(self, name: str) -> None:
        in_use = self._drop_dead_ports({network.id for network in self._inventory.networks().values()})
        # After a restart we cannot tell whose they were.
        if mine := [key for key in in_use if self._server_of_port.get(key, name) == name]:
            raise Waiting(f"waiting for ONOS to see the port {mine[0]} leave the switch")

    def _unlink(self, stored: Mapping[str, Record], links: set[Link], changed: set[str]) -> set[Link]:
        """Remove all links but those that can stay as they are, and return these.

        VTN programs a link only as it is added, so any other change needs it removed first.
        """
        found = {
            (key, provider["id"]): provider["bidirectional"]
            for key, record in stored.items()
            for provider in record["providers"]
        }
        kept = {link for link in links if found.get(link) and link[::-1] not in found}
        kept -= {link for link in kept if changed.intersection(link)}
        doomed = {subscriber for subscriber, _ in found.keys() - kept}
        for key in stored:
            if key in doomed:
                self._networks.amend({"id": key} | _providers(key, kept))
        if doomed:
            # VTN removes the rules a moment later, by the provider's record as it is then, and tells nobody.
            time.sleep(UNLINK_SECONDS)
        return kept

    def _drop_dead_ports(self, network_ids: Collection[str]) -> list[str]:
        """Delete the records of ports that Neutron no longer has, and return those that ONOS holds on to."""
        # VTN is asked first: a port that is made meanwhile is in Neutron before it is in VTN.
        stored = [key for key, port in self._ports.all().items() if port.get("network_id") in network_ids]
        living = {port.id for port in self._inventory.ports()} if stored else set()
        in_use = []
        for key in set(stored) - living:
            if self._ports.delete(key):
                self._server_of_port.pop(key, None)
            else:
                in_use.append(key)
        return in_use


def _network_record(name: str, network: NeutronNetwork, stored: Mapping[str, Record]) -> Record:
    """The name and the type stay as Neutron's driver or the operator gave them."""
    found = stored.get(network.id, {})
    segment_id = network.segment_id or found.get("segment_id")
    if not segment_id:
        raise PermanentFault(
            f"VTN needs the VXLAN id of the network {name}, which Neutron shows only to an administrator"
        )
    return {
        "id": network.id,
        "name": found.get("name", name),
        "type": found["type"] if found.get("type") in CHAINABLE_TYPES else "PRIVATE",
        "segment_id": segment_id,
        "subnet": network.cidr,
        "service_ip": network.gateway,
    }


def _port_record(port: NeutronPort) -> Record:
    return {
        "id": port.id,
        "name": f"tap{port.id[:11]}",  # How Nova names it on br-int, where VTN looks for it.
        "network_id": port.network_id,
        "mac_address": port.mac.upper(),
        "ip_address": port.ip,
    }


def _providers(subscriber: str, links: set[Link]) -> Record:
    return {"providers": [{"id": to, "bidirectional": True} for of, to in sorted(links) if of == subscriber]}


def _agrees(stored: Record | None, wanted: Record) -> bool:
    return stored is not None and all(stored.get(key) == value for key, value in wanted.items())
