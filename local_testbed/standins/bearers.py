"""The bearers of one service, as copies of its S11 messages tell them."""

import socket
from dataclasses import dataclass, field
from typing import Any

from local_testbed.standins import gtpv2
from local_testbed.standins.pacing import Pacer
from local_testbed.standins.packets import Flow
from local_testbed.standins.signalling import Message

_IPV4_BY_PDN_TYPE = {1: slice(1, 5), 3: slice(18, 22)}


@dataclass
class Bearer:
    ue: bytes
    control_teid: int
    gateway: bytes
    uplink_teid: int
    enb: bytes = b""
    downlink_teid: int = 0
    up: Pacer = field(default_factory=Pacer)
    down: Pacer = field(default_factory=Pacer)
    local_connections: dict[Flow, None] = field(default_factory=dict)
    """The TCP connections that began on the local path, oldest first."""


class Bearers:
    def __init__(self) -> None:
        self.by_ue: dict[bytes, Bearer] = {}
        self._by_control_teid: dict[int, Bearer] = {}

    def overhear(self, data: bytes) -> None:
        try:
            self._learn(gtpv2.decode(data))
        except (ValueError, IndexError, OSError):
            return  # A refusal lacks the elements, and opens no bearer.

    def catch_up(self, sessions: list[dict[str, Any]]) -> None:
        """From the stand-in MME's list, for those that began before we listened."""
        for each in sessions:
            ue, gateway, enb = (socket.inet_aton(each[key]) for key in ("address", "spgwu", "enb"))
            if ue not in self.by_ue:
                self._add(Bearer(ue, each["control_teid"], gateway, each["user_teid"], enb, each["enb_teid"]))

    def _learn(self, message: Message) -> None:
        known = self._by_control_teid.get(message.session or 0)
        if message.kind == gtpv2.CREATE_SESSION + 1:
            control_teid, _ = gtpv2.read_f_teid(message.elements.one(gtpv2.F_TEID))
            teid, gateway = _tunnel_end(message)
            addresses = message.elements.one(gtpv2.PAA)
            if place := _IPV4_BY_PDN_TYPE.get(addresses[0] & 0x07):
                self._add(Bearer(addresses[place], control_teid, gateway, teid))
        elif known and message.kind == gtpv2.MODIFY_BEARER:
            known.downlink_teid, known.enb = _tunnel_end(message)
        elif known and message.kind == gtpv2.DELETE_SESSION:
            self._forget(known)

    def _add(self, bearer: Bearer) -> None:
        self._forget(self.by_ue.get(bearer.ue))
        self._forget(self._by_control_teid.get(bearer.control_teid))
        self.by_ue[bearer.ue] = self._by_control_teid[bearer.control_teid] = bearer

    def _forget(self, bearer: Bearer | None) -> None:
        if bearer:
            del self.by_ue[bearer.ue], self._by_control_teid[bearer.control_teid]


def _tunnel_end(message: Message) -> tuple[int, bytes]:
    teid, address = gtpv2.read_f_teid(
        gtpv2.unpack(message.elements.one(gtpv2.BEARER_CONTEXT)).one(gtpv2.F_TEID)
    )
    return teid, socket.inet_aton(address)
