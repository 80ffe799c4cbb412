"""Local breakout. The fabric hands it a service's GTP-U, and copies of its S11; neither end knows of it."""

import heapq
import itertools
import os
import select
import socket
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from ipaddress import IPv4Network
from pathlib import Path
from typing import NamedTuple

from local_testbed.standins import control, gtpu, gtpv2
from local_testbed.standins.bearers import Bearer, Bearers
from local_testbed.standins.instance import Config, StandIn
from local_testbed.standins.pacing import Pacer
from local_testbed.standins.packets import Flow, Passage, dissect, udp_packet
from local_testbed.standins.shaping import TUN, route_ues

MOST_CONNECTIONS = 4096
CATCH_UP_SECONDS = 1.0
TCP_FLAGS, SYN, ACK = 13, 0x02, 0x10


class Gateway(NamedTuple):
    uprate_bps: int
    downrate_bps: int
    local: bool
    """Its UEs' traffic is broken out now."""


class Breakout(StandIn):
    def __init__(self, folder: Path, config: Config) -> None:
        super().__init__(folder, config)
        self.apply(config)
        self._bearers = Bearers()
        self._lock = threading.Lock()
        self._stranger_seen = threading.Event()
        self._held: list[tuple[float, int, Callable[[bytes], object], bytes]] = []
        self._order = itertools.count()
        self.local_methods["bearers"] = lambda: [socket.inet_ntoa(ue) for ue in list(self._bearers.by_ue)]
        if self.user_plane:
            self._tun = gtpu.open_tun(TUN)
            route_ues(self.addresses["sgi"], classify=False)
            self._passage = Passage(self.address)
            self._passage.inbox.setblocking(False)
            self._stranger_seen.set()
            control.in_background(self._run)
            control.in_background(self._catch_up)

    def apply(self, config: Config) -> None:
        networks = map(IPv4Network, config["destinations"])
        self._destinations = [(int(each.network_address), int(each.netmask)) for each in networks]
        self._gateways = {
            socket.inet_aton(address): Gateway(**each) for address, each in config["gateways"].items()
        }

    def _run(self) -> None:
        readers = {self._passage.inbox.fileno(): self._from_fabric, self._tun: self._from_data_network}
        while True:
            wait = max(0.0, self._held[0][0] - time.monotonic()) if self._held else None
            for ready in select.select(readers, [], [], wait)[0]:
                with self._lock, suppress(OSError):  # It ends when there is no more to read.
                    for _ in range(gtpu.BATCH):
                        readers[ready]()
            while self._held and self._held[0][0] <= time.monotonic():
                _, _, send, packet = heapq.heappop(self._held)
                with suppress(OSError):
                    send(packet)

    def _from_fabric(self) -> None:
        if not (received := self._passage.receive()):
            return
        packet, flow, datagram = received
        if gtpv2.PROTOCOL.port in (flow.source_port, flow.target_port) and flow.target_port != gtpu.PORT:
            self._bearers.overhear(datagram[8:])
            return
        kind, teid, inner = gtpu.decapsulate(datagram[8:]) or (0, 0, b"")
        sender, receiver = (self._bearers.by_ue.get(inner[end]) for end in (gtpu.SOURCE, gtpu.DESTINATION))
        if kind != gtpu.G_PDU:
            self._passage.send(packet)
        elif sender and (flow.target, teid) == (sender.gateway, sender.uplink_teid):
            self._uplink(sender, receiver, packet, inner)
        elif receiver and flow.source == receiver.gateway and (rates := self._gateways.get(flow.source)):
            self._pace(receiver.down, len(inner), rates.downrate_bps, False, self._passage.send, packet)
        else:
            self._stranger_seen.set()
            self._passage.send(packet)

    def _uplink(self, sender: Bearer, receiver: Bearer | None, packet: bytes, inner: bytes) -> None:
        if not (rates := self._gateways.get(sender.gateway)):
            self._passage.send(packet)
        elif rates.local and receiver and receiver.enb:
            self._pace(sender.up, len(inner), rates.uprate_bps, True, self._to_ue, inner)
        elif sender.enb and not receiver and self._leaves_here(sender, inner, rates.local):
            self._pace(sender.up, len(inner), rates.uprate_bps, True, self._to_data_network, inner)
        else:
            self._pace(sender.up, len(inner), rates.uprate_bps, False, self._passage.send, packet)

    def _leaves_here(self, bearer: Bearer, inner: bytes, local: bool) -> bool:
        if not (parts := dissect(inner)):
            return False
        flow, segment = parts
        target = int.from_bytes(flow.target)
        listed = local and any(target & mask == network for network, mask in self._destinations)
        if flow.protocol != socket.IPPROTO_TCP:
            return listed
        # The two paths have different addresses outside, so a connection stays on the one that it began on.
        connections = bearer.local_connections
        opening = len(segment) > TCP_FLAGS and segment[TCP_FLAGS] & (SYN | ACK) == SYN
        known = connections.pop(flow, False) is None
        if stays := listed if opening else known:
            connections[flow] = None
            if len(connections) > MOST_CONNECTIONS:
                del connections[next(iter(connections))]
        return stays

    def _to_data_network(self, inner: bytes) -> None:
        os.write(self._tun, inner)

    def _from_data_network(self) -> None:
        self._to_ue(os.read(self._tun, 2048))

    def _to_ue(self, inner: bytes) -> None:
        bearer = self._bearers.by_ue.get(inner[gtpu.DESTINATION])
        if bearer and bearer.enb and inner[0] >> 4 == 4 and (rates := self._gateways.get(bearer.gateway)):
            tunnel = Flow(socket.IPPROTO_UDP, bearer.gateway, bearer.enb, gtpu.PORT, gtpu.PORT)
            packet = udp_packet(tunnel, gtpu.encapsulate(bearer.downlink_teid, inner))
            self._pace(bearer.down, len(inner), rates.downrate_bps, True, self._passage.send, packet)

    def _pace(
        self, pacer: Pacer, size: int, bps: int, local: bool, send: Callable[[bytes], object], packet: bytes
    ) -> None:
        if (leaves := pacer.departure(time.monotonic(), size, bps, local)) is not None:
            heapq.heappush(self._held, (leaves, next(self._order), send, packet))

    def _catch_up(self) -> None:
        while self._stranger_seen.wait():
            self._stranger_seen.clear()
            with suppress(control.Refusal):  # Only the stand-in MME has such a list.
                sessions = control.ask(
                    "MME", self.config["mme"], control.MME_PORT, "sessions", spgwc=self.config["spgwc"]
                )
                with self._lock:
                    self._bearers.catch_up(sessions)
            time.sleep(CATCH_UP_SECONDS)
