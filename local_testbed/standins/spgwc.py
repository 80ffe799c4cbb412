"""The control-plane gateway. It opens each session on the SPGW-U that the MME names."""

import logging
import random
import socket
import threading
import time
from collections import defaultdict
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from ipaddress import IPv4Address, IPv4Network
from pathlib import Path
from typing import ClassVar

from local_testbed.standins import gtpv2, pfcp
from local_testbed.standins.control import Refusal, in_background
from local_testbed.standins.instance import Config, StandIn
from local_testbed.standins.shaping import UE_POOL
from local_testbed.standins.signalling import Endpoint, Handler, Message, message

HEARTBEAT_SECONDS = 1.0
PFCP_TRIES = 3  # Fewer than the MME's, so that it hears our refusal.
POOL_SIZE = IPv4Network(UE_POOL).num_addresses // 256

log = logging.getLogger(__name__)


@dataclass
class Session:
    id: int
    """The UE's address as a number. It also serves as our SEID."""
    subscriber: str
    mme_teid: int
    spgwu: str
    enb: str | None = None
    enb_teid: int = 0
    teid: int = field(default_factory=lambda: random.randrange(1, 2**32))
    """Ours, on S11 and S1-U. Random, since peers may still use those of an earlier SPGW-C at our address."""


class Spgwc(StandIn):
    needs: ClassVar = {"service": str}

    def __init__(self, folder: Path, config: Config) -> None:
        super().__init__(folder, config)
        # Sessions outlive a restart, so to our peers there has been none.
        self._started = self.recall("started", 0) or self.new_recovery_time()
        self._lock = threading.Lock()
        self._sessions = {each["id"]: Session(**each) for each in self.recall("sessions", [])}
        self._recoveries: dict[str, bytes] = {}
        self._gateway_locks: dict[str, threading.Lock] = defaultdict(threading.Lock)
        self._watched: set[str] = set()
        heartbeat = message(pfcp.HEARTBEAT + 1, None, [pfcp.recovery_time(self._started)])
        self._pfcp = Endpoint(pfcp.PROTOCOL, self.address, {pfcp.HEARTBEAT: lambda *_: heartbeat})
        handlers: dict[int, Handler] = {
            gtpv2.ECHO: gtpv2.echo,
            gtpv2.CREATE_SESSION: self._create,
            gtpv2.MODIFY_BEARER: self._modify,
            gtpv2.DELETE_SESSION: self._delete,
        }
        Endpoint(gtpv2.PROTOCOL, self.address, handlers)
        with self._lock:
            self._note_sessions()

    def _create(self, request: Message, _sender: str) -> Message:
        elements = request.elements
        subscriber = f"{gtpv2.read_digits(elements.one(gtpv2.IMSI))} {elements.one(gtpv2.APN).hex()}"
        mme_teid = gtpv2.read_f_teid(elements.one(gtpv2.F_TEID))[0]
        _, spgwu = gtpv2.read_f_teid(
            gtpv2.unpack(elements.one(gtpv2.BEARER_CONTEXT)).one(gtpv2.USER_PLANE_F_TEID)
        )
        for stale in [each for each in list(self._sessions.values()) if each.subscriber == subscriber]:
            self._end(stale)
        try:
            session = self._open(subscriber, mme_teid, spgwu)
        except Refusal as refusal:
            log.warning("no session for %s: %s", subscriber, refusal)
            return message(request.kind + 1, mme_teid, [gtpv2.cause(gtpv2.NO_RESOURCES)])
        accepted = gtpv2.cause(gtpv2.ACCEPTED)
        ours = gtpv2.F_TEID, gtpv2.f_teid(gtpv2.S11_SGW, session.teid, self.address)
        tunnel = gtpv2.F_TEID, gtpv2.f_teid(gtpv2.S1U_SGW, session.teid, spgwu)
        address = gtpv2.PAA, b"\x01" + session.id.to_bytes(4)
        return message(request.kind + 1, mme_teid, [accepted, ours, address, gtpv2.bearer(accepted, tunnel)])

    def _open(self, subscriber: str, mme_teid: int, spgwu: str) -> Session:
        with self._gateway_locks[spgwu]:
            if not self._sessions_on(spgwu) or self._has_restarted(spgwu, PFCP_TRIES):
                self._associate(spgwu)
            with self._lock:
                session = Session(self._free_address(), subscriber, mme_teid, spgwu)
                self._sessions[session.id] = session
                self._note_sessions()
            try:
                if not self._establish(session):
                    raise Refusal(f"the SPGW-U at {spgwu} refuses it")
            except Exception:  # A response that we cannot read, too.
                self._forget(session)
                raise
        return session

    def _modify(self, request: Message, _: str) -> Message:
        session, verdict = self._addressed(request), gtpv2.CONTEXT_NOT_FOUND
        if session:
            bearer = gtpv2.unpack(request.elements.one(gtpv2.BEARER_CONTEXT))
            with self._lock:
                session.enb_teid, session.enb = gtpv2.read_f_teid(bearer.one(gtpv2.F_TEID))
                self._note_sessions()
            try:
                if self._point_downlink(session):
                    verdict = gtpv2.ACCEPTED
            except Refusal:  # The SPGW-U is silent, but the session stands.
                verdict = gtpv2.NO_RESOURCES
        cause = gtpv2.cause(verdict)
        return message(request.kind + 1, session.mme_teid if session else 0, [cause, gtpv2.bearer(cause)])

    def _delete(self, request: Message, _: str) -> Message:
        if session := self._addressed(request):
            self._end(session)
        cause = gtpv2.cause(gtpv2.ACCEPTED if session else gtpv2.CONTEXT_NOT_FOUND)
        return message(request.kind + 1, session.mme_teid if session else 0, [cause])

    def _addressed(self, request: Message) -> Session | None:
        return next((each for each in list(self._sessions.values()) if each.teid == request.session), None)

    def _end(self, session: Session) -> None:
        with suppress(Refusal):  # A gateway that is down has lost the session anyway.
            self._pfcp.request(session.spgwu, message(pfcp.DELETE, session.id, []), tries=1)
        self._forget(session)

    def _forget(self, session: Session) -> None:
        with self._lock:
            if self._sessions.get(session.id) is session:
                del self._sessions[session.id]
                self._note_sessions()

    def _free_address(self) -> int:
        """Each SPGW-C has its own part of the pool, by the last byte of its address."""
        first = int(IPv4Network(UE_POOL)[0]) + socket.inet_aton(self.address)[3] * POOL_SIZE
        for address in range(first + 1, first + POOL_SIZE):
            if address not in self._sessions:
                return address
        raise Refusal("no UE address is left")

    def _note_sessions(self) -> None:
        """Call it holding the lock."""
        self.remember("sessions", [asdict(session) for session in self._sessions.values()])
        for spgwu in {session.spgwu for session in self._sessions.values()} - self._watched:
            self._watched.add(spgwu)
            in_background(self._watch, spgwu)

    def _watch(self, spgwu: str) -> None:
        while True:
            time.sleep(HEARTBEAT_SECONDS)
            with self._lock:
                if not self._sessions_on(spgwu):
                    self._watched.discard(spgwu)
                    return
            with suppress(Refusal, ValueError):
                if self._has_restarted(spgwu, tries=1):
                    with self._gateway_locks[spgwu]:
                        if self._has_restarted(spgwu, tries=1):  # A new session may have seen to it.
                            self._associate(spgwu)

    def _sessions_on(self, spgwu: str) -> list[Session]:
        return [each for each in list(self._sessions.values()) if each.spgwu == spgwu]

    def _has_restarted(self, spgwu: str, tries: int) -> bool:
        """We ask by heartbeat, since a second association would end the sessions of the first."""
        heartbeat = message(pfcp.HEARTBEAT, None, [pfcp.recovery_time(self._started)])
        recovery = self._pfcp.request(spgwu, heartbeat, tries).elements.one(pfcp.RECOVERY_TIME)
        return recovery != self._recoveries.get(spgwu)

    def _associate(self, spgwu: str) -> None:
        """If it has restarted, give it its sessions again (TS 23.007)."""
        hello = message(pfcp.ASSOCIATE, None, [pfcp.node_id(self.address), pfcp.recovery_time(self._started)])
        recovery = self._pfcp.request(spgwu, hello, PFCP_TRIES).elements.one(pfcp.RECOVERY_TIME)
        if recovery != self._recoveries.get(spgwu):
            for session in self._sessions_on(spgwu):
                if not (
                    self._point_downlink(session)
                    or (self._establish(session) and self._point_downlink(session))
                ):
                    self._forget(session)
            self._recoveries[spgwu] = recovery

    def _establish(self, session: Session) -> bool:
        rules = pfcp.bearer_rules(
            self.config["service"], session.teid, session.spgwu, str(IPv4Address(session.id))
        )
        us = [pfcp.node_id(self.address), pfcp.f_seid(session.id, self.address)]
        return self._accepted(session, message(pfcp.ESTABLISH, 0, [*us, *rules]))

    def _point_downlink(self, session: Session) -> bool:
        rule = session.enb and pfcp.downlink_rule(session.enb_teid, session.enb)
        return bool(rule and self._accepted(session, message(pfcp.MODIFY, session.id, [rule])))

    def _accepted(self, session: Session, request: Message) -> bool:
        return (
            self._pfcp.request(session.spgwu, request, PFCP_TRIES).elements.one(pfcp.CAUSE)[0]
            == pfcp.ACCEPTED
        )
