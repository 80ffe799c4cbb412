"""The user-plane gateway. An SPGW-C programs it by PFCP; its rates are its plane's."""

import logging
import socket
import threading
from pathlib import Path
from typing import ClassVar

from local_testbed.standins import gtpu, pfcp
from local_testbed.standins.instance import Config, StandIn
from local_testbed.standins.shaping import TUN, Shaper
from local_testbed.standins.signalling import Endpoint, Message, message
from synchronizers.faults import PassingFault

log = logging.getLogger(__name__)


class Spgwu(StandIn):
    needs: ClassVar = dict.fromkeys(
        ["uprate_bps", "downrate_bps", "up_capacity_bps", "down_capacity_bps"], int
    )

    def __init__(self, folder: Path, config: Config) -> None:
        super().__init__(folder, config)
        self._recovery = pfcp.recovery_time(self.new_recovery_time())
        self._lock = threading.Lock()
        self._associated: set[str] = set()
        self._bearers: dict[int, gtpu.Bearer] = {}
        """By SEID. We take the SPGW-C's as our own: it is the UE's address, which no other has."""
        if self.user_plane:
            self._tun = gtpu.open_tun(TUN)
            self._shaper = Shaper(self.addresses["sgi"], config)
            self._forwarder = gtpu.Forwarder(self.address, at_gateway=True)
        handlers = {
            pfcp.HEARTBEAT: lambda *_: message(pfcp.HEARTBEAT + 1, None, [self._recovery]),
            pfcp.ASSOCIATE: self._associate,
            pfcp.ESTABLISH: self._establish,
            pfcp.MODIFY: self._modify,
            pfcp.DELETE: self._delete,
        }
        Endpoint(pfcp.PROTOCOL, self.address, handlers)

    def apply(self, config: Config) -> None:
        with self._lock:
            if config.get("service") != self.config.get("service"):
                for seid in list(self._bearers):
                    self._drop(seid)
            if self.user_plane:
                self._shaper.set_rates(config)

    def _associate(self, _: Message, sender: str) -> Message:
        self._associated.add(sender)
        return message(
            pfcp.ASSOCIATE + 1, None, [pfcp.node_id(self.address), pfcp.cause(pfcp.ACCEPTED), self._recovery]
        )

    def _establish(self, request: Message, sender: str) -> Message:
        seid = int.from_bytes(request.elements.one(pfcp.F_SEID)[1:9])
        service, teid, ue = pfcp.read_bearer_rules(request.elements)
        with self._lock:
            if sender not in self._associated:
                cause = pfcp.NO_ASSOCIATION
            elif service != self.config.get("service", service):
                cause = pfcp.REJECTED  # Our address may have been another service's gateway's.
            else:
                cause = self._install(seid, teid, ue)
        ours = [pfcp.f_seid(seid, self.address)] if cause == pfcp.ACCEPTED else []
        return message(pfcp.ESTABLISH + 1, seid, [pfcp.node_id(self.address), pfcp.cause(cause), *ours])

    def _install(self, seid: int, teid: int, ue: bytes) -> int:
        try:
            self._drop(seid)
            bearer = gtpu.Bearer(self._tun if self.user_plane else -1, ue, teid)
            if self.user_plane:
                self._shaper.add(socket.inet_ntoa(ue))
                self._forwarder.add(bearer)
        except PassingFault as fault:
            log.error("cannot set a bearer up: %s", fault)
            return pfcp.REJECTED
        self._bearers[seid] = bearer
        return pfcp.ACCEPTED

    def _modify(self, request: Message, _: str) -> Message:
        bearer = self._bearers.get(request.session or 0)
        if bearer:
            bearer.peer_teid, enb = pfcp.read_downlink_rule(request.elements)
            bearer.peer = enb, gtpu.PORT
        return _verdict(request, bearer is not None)

    def _delete(self, request: Message, _: str) -> Message:
        with self._lock:
            return _verdict(request, self._drop(request.session or 0))

    def _drop(self, seid: int) -> bool:
        bearer = self._bearers.pop(seid, None)
        if bearer and self.user_plane:
            self._forwarder.remove(bearer)
            self._shaper.remove(socket.inet_ntoa(bearer.ue))
        return bearer is not None


def _verdict(request: Message, found: bool) -> Message:
    cause = pfcp.cause(pfcp.ACCEPTED if found else pfcp.SESSION_NOT_FOUND)
    return message(request.kind + 1, request.session if found else 0, [cause])
