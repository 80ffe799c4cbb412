"""The eNB and its UEs. A UE is a network namespace with a TUN device for each session."""

import itertools
import logging
import os
import random
import socket
import threading
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar

from local_testbed.namespaces import Namespace
from local_testbed.standins import control, gtpu
from local_testbed.standins.control import Refusal
from local_testbed.standins.instance import Config, StandIn

log = logging.getLogger(__name__)


@dataclass
class Session:
    shown: dict[str, Any]
    teid: int
    number: int
    bearer: gtpu.Bearer | None = None


@dataclass
class Ue:
    namespace: Namespace | None = None
    sessions: dict[str | None, Session] = field(default_factory=dict)
    """By APN."""


class Enb(StandIn):
    needs: ClassVar = {"mme": str, "data_network": str}

    def __init__(self, folder: Path, config: Config) -> None:
        super().__init__(folder, config)
        self._ues: dict[str, Ue] = {}
        self._ue_locks = [threading.Lock() for _ in range(64)]
        self._teids = itertools.count(random.randrange(1, 2**31))
        if self.user_plane:
            self._forwarder = gtpu.Forwarder(self.address, at_gateway=False)
        self.local_methods |= {
            "attach": self._attach,
            "detach": self._detach,
            "list": self._list,
            "enter": self._enter,
        }
        try:
            self._ask_mme("reset", enb=self.address)
        except Refusal as refusal:
            log.warning("the MME may still count our former UEs: %s", refusal)

    def _attach(self, imsi: str, apn: str | None) -> dict[str, Any]:
        with self._ue_locks[hash(imsi) % len(self._ue_locks)]:
            ue = self._ues.get(imsi) or Ue()
            old = ue.sessions.get(apn)
            teid = old.teid if old else next(self._teids)
            granted: dict[str, Any] = self._ask_mme(
                "attach", imsi=imsi, apn=apn, enb=self.address, enb_teid=teid
            )
            uplink_teid = granted.pop("teid")
            if old is None or old.shown["address"] != granted["address"]:
                self._hang_up(ue, apn)
                taken = {session.number for session in ue.sessions.values()}
                ue.sessions[apn] = Session(
                    granted | {"apn": apn}, teid, next(n for n in itertools.count() if n not in taken)
                )
                self._ues[imsi] = ue
                if self.user_plane:
                    self._connect(ue, ue.sessions[apn])
            session = ue.sessions[apn]
            session.shown = granted | {
                "apn": apn,
                "interface": f"ue{session.number}" if session.bearer else None,
            }
            if session.bearer:
                session.bearer.peer_teid, session.bearer.peer = uplink_teid, (granted["spgwu"], gtpu.PORT)
            return session.shown

    def _connect(self, ue: Ue, session: Session) -> None:
        namespace = ue.namespace = ue.namespace or Namespace()
        device, address, table = f"ue{session.number}", session.shown["address"], session.number + 1
        tun = namespace.run(lambda: gtpu.open_tun(device))
        session.bearer = gtpu.Bearer(tun, socket.inet_aton(address), session.teid)
        self._forwarder.add(session.bearer)
        namespace.ip(
            [
                "link set dev lo up",
                f"link set dev {device} mtu {gtpu.UE_MTU} up",
                f"address add {address}/32 dev {device}",
                # The first session is the default. A socket bound to another's address uses that one.
                f"route add default dev {device} metric {table}",
                f"route add default dev {device} table {table}",
                f"rule add from {address} table {table} priority {table}",
            ]
        )

    def _detach(self, imsi: str, apn: str | None) -> dict[str, Any]:
        """With no APN, from all."""
        with self._ue_locks[hash(imsi) % len(self._ue_locks)]:
            ue = self._ues.get(imsi) or Ue()
            leaving = [each for each in ue.sessions if apn in (None, each)]
            for each in leaving:
                self._ask_mme("detach", imsi=imsi, apn=each)
                self._hang_up(ue, each)
            if not ue.sessions:
                self._ues.pop(imsi, None)
                if ue.namespace:
                    ue.namespace.close()
            return {"imsi": imsi, "detached": bool(leaving)}

    def _hang_up(self, ue: Ue, apn: str | None) -> None:
        session = ue.sessions.pop(apn, None)
        if session and session.bearer and ue.namespace:
            self._forwarder.remove(session.bearer, close_tun=True)
            ue.namespace.ip([f"rule delete priority {session.number + 1}"])

    def _list(self) -> dict[str, Any]:
        return {"ues": [each.shown for ue in list(self._ues.values()) for each in list(ue.sessions.values())]}

    def _enter(self, imsi: str, apn: str | None) -> dict[str, str]:
        ue = self._ues.get(imsi)
        session = ue and (ue.sessions.get(apn) or (None if apn else next(iter(ue.sessions.values()), None)))
        if not ue or not session:
            raise Refusal(f"{imsi} is not attached" + (f" to {apn}" if apn else ""))
        if ue.namespace is None:
            raise Refusal("the testbed is on loopback, with signalling only; `slicewright status` says why")
        return {
            "namespace": ue.namespace.path,
            "enb_pid": str(os.getpid()),
            "address": session.shown["address"],
            "server": self.config["data_network"],
        }

    def _ask_mme(self, method: str, **arguments: Any) -> Any:
        return control.ask("MME", self.config["mme"], control.MME_PORT, method, **arguments)
