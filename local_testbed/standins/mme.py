"""The MME. It asks the NSSF for gateways through the C library, and opens sessions by GTPv2-C."""

import logging
import random
import socket
import struct
import threading
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, ClassVar

from local_testbed.standins import control, gtpv2
from local_testbed.standins.control import Refusal
from local_testbed.standins.instance import Config, StandIn
from local_testbed.standins.signalling import Endpoint, Message, message
from mme_bridge.build import build
from mme_bridge.library import Bridge, BridgeError, Gateways

DEADLINE_MS = 2000  # A real MME allows 50, but a laptop that runs the whole core stalls for longer.
DEFAULT_APN = "default"
EUTRAN, IPV4 = b"\x06", b"\x01"
BEST_EFFORT = bytes([0x7C, 9]) + bytes(20)  # Priority 15, QCI 9, no guaranteed rates.

log = logging.getLogger(__name__)


@dataclass
class Session:
    imsi: str
    apn: str | None
    enb: str
    spgwc: str
    spgwu: str
    control_teid: int
    user_teid: int
    address: str
    enb_teid: int = 0


class Mme(StandIn):
    needs: ClassVar = {"nssf": str, "hss": str}

    def __init__(self, folder: Path, config: Config) -> None:
        super().__init__(folder, config)
        self._library = build(Path(config.get("bridge_dir", folder)))
        self._bridge = self._connect(config)
        self._lock = threading.Lock()
        self._ue_locks = [threading.Lock() for _ in range(64)]
        self._sessions = {
            (each["imsi"], each["apn"]): Session(**each) for each in self.recall("sessions", [])
        }
        self._s11 = Endpoint(gtpv2.PROTOCOL, self.address, {gtpv2.ECHO: gtpv2.echo})
        control.serve(
            self.address,
            control.MME_PORT,
            {"attach": self._attach, "detach": self._detach, "reset": self._reset, "sessions": self._list},
        )

    def apply(self, config: Config) -> None:
        old, self._bridge = self._bridge, self._connect(config)
        old.close()

    def _connect(self, config: Config) -> Bridge:
        return Bridge(
            self._library, config["nssf"], config.get("deadline_ms", DEADLINE_MS), **config.get("tls", {})
        )

    def _attach(self, imsi: str, apn: str | None, enb: str, enb_teid: int) -> dict[str, Any]:
        """A UE that is attached keeps its session, if that still stands and the NSSF still wants it there."""
        with self._ue_locks[hash(imsi) % len(self._ue_locks)]:
            control.ask(
                "HSS", self.config["hss"], control.HSS_PORT, "update_location", imsi=imsi, mme=self.address
            )
            gateways = self._select(imsi, apn)
            session = self._sessions.get((imsi, apn))
            try:
                same = session and (session.spgwc, session.spgwu) == (gateways.spgwc, gateways.spgwu)
                if not (session and same and self._modify_bearer(session, enb, enb_teid)):
                    self._delete_session(imsi, apn)
                    session = self._create_session(imsi, apn, enb, enb_teid, gateways)
                    if not self._modify_bearer(session, enb, enb_teid):
                        raise Refusal(f"the SPGW-C at {gateways.spgwc} has lost the session")
            except Exception:  # A response that we cannot read, too.
                self._end(imsi, apn)
                raise
        return {"imsi": imsi, **asdict(gateways), "address": session.address, "teid": session.user_teid}

    def _detach(self, imsi: str, apn: str | None) -> None:
        with self._ue_locks[hash(imsi) % len(self._ue_locks)]:
            self._end(imsi, apn)

    def _list(self, spgwc: str) -> list[dict[str, Any]]:
        return [asdict(each) for each in list(self._sessions.values()) if each.spgwc == spgwc]

    def _reset(self, enb: str) -> None:
        """An eNB has started, and so has no UEs."""
        for session in [each for each in list(self._sessions.values()) if each.enb == enb]:
            self._detach(session.imsi, session.apn)

    def _end(self, imsi: str, apn: str | None) -> None:
        self._delete_session(imsi, apn)
        others = any(each == imsi for each, _ in list(self._sessions))
        # Without an APN, a release would also end the UE's other sessions at the NSSF.
        if apn or not others:
            try:
                self._bridge.release(imsi, apn if others else None)
            except BridgeError as error:
                log.warning("the NSSF was not told that %s left: %s", imsi, error)

    def _select(self, imsi: str, apn: str | None) -> Gateways:
        try:
            return self._bridge.select(imsi, apn)
        except BridgeError as error:
            if error.refused or not (fallback := self.config.get("fallback")):
                raise Refusal(error.reason) from error
            reason = f"the MME's configured gateways, as the NSSF failed: {error.reason}"
            return Gateways("", "", fallback["spgwc"], fallback["spgwu"], 0, 0, reason)

    def _create_session(
        self, imsi: str, apn: str | None, enb: str, enb_teid: int, gateways: Gateways
    ) -> Session:
        kbps = (min((bps + 999) // 1000, 2**32 - 1) for bps in (gateways.uprate_bps, gateways.downrate_bps))
        chosen = gtpv2.USER_PLANE_F_TEID, gtpv2.f_teid(gtpv2.S5U_SGW, 0, gateways.spgwu)
        elements = [
            (gtpv2.IMSI, gtpv2.digits(imsi)),
            (gtpv2.RAT_TYPE, EUTRAN),
            (gtpv2.F_TEID, gtpv2.f_teid(gtpv2.S11_MME, random.randrange(1, 2**32), self.address)),
            (gtpv2.APN, gtpv2.labels(apn or DEFAULT_APN)),
            (gtpv2.PDN_TYPE, IPV4),
            (gtpv2.PAA, IPV4 + bytes(4)),
            (gtpv2.AMBR, struct.pack("!II", *kbps)),
            gtpv2.bearer(chosen, (gtpv2.BEARER_QOS, BEST_EFFORT)),
        ]
        reply = self._s11.request(gateways.spgwc, message(gtpv2.CREATE_SESSION, 0, elements))
        if not _accepted(reply):
            raise Refusal(f"the SPGW-C at {gateways.spgwc} could not open a session on {gateways.spgwu}")
        control_teid, _ = gtpv2.read_f_teid(reply.elements.one(gtpv2.F_TEID))
        user_teid, spgwu = gtpv2.read_f_teid(
            gtpv2.unpack(reply.elements.one(gtpv2.BEARER_CONTEXT)).one(gtpv2.F_TEID)
        )
        address = socket.inet_ntoa(reply.elements.one(gtpv2.PAA)[1:5])
        session = Session(imsi, apn, enb, gateways.spgwc, spgwu, control_teid, user_teid, address, enb_teid)
        self._store((imsi, apn), session)
        return session

    def _modify_bearer(self, session: Session, enb: str, teid: int) -> bool:
        if (session.enb, session.enb_teid) != (enb, teid):
            session.enb, session.enb_teid = enb, teid
            self._store((session.imsi, session.apn), session)
        bearer = gtpv2.bearer((gtpv2.F_TEID, gtpv2.f_teid(gtpv2.S1U_ENB, teid, enb)))
        return _accepted(
            self._s11.request(session.spgwc, message(gtpv2.MODIFY_BEARER, session.control_teid, [bearer]))
        )

    def _delete_session(self, imsi: str, apn: str | None) -> None:
        if session := self._sessions.get((imsi, apn)):
            self._store((imsi, apn), None)
            request = message(gtpv2.DELETE_SESSION, session.control_teid, [gtpv2.DEFAULT_BEARER])
            with suppress(Refusal):  # Its service may be gone.
                self._s11.request(session.spgwc, request, tries=2)

    def _store(self, key: tuple[str, str | None], session: Session | None) -> None:
        with self._lock:
            if session:
                self._sessions[key] = session
            else:
                del self._sessions[key]
            self.remember("sessions", [asdict(each) for each in self._sessions.values()])


def _accepted(reply: Message) -> bool:
    return reply.elements.one(gtpv2.CAUSE)[0] in gtpv2.ACCEPTANCES
