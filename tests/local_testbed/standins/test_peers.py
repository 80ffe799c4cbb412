"""One stand-in at a time, on loopback, against peers that the test plays."""

import itertools
import json
import os
import socket
import struct
from unittest.mock import Mock

import pytest

from local_testbed.standins import control, gtpv2, mme, pfcp, signalling, spgwc
from local_testbed.standins.bearers import Bearers
from local_testbed.standins.signalling import Endpoint, Malformed, message
from local_testbed.standins.spgwu import Spgwu
from mme_bridge.library import Gateways

IMSI, UE = "001010000000001", bytes([100, 64, 0, 9])
IPV6 = bytes.fromhex("20010db8") + bytes(12)
# The ports are fixed and a stand-in never lets go of its own, so each takes a new address.
# These lie below the blocks that testbeds claim.
ADDRESSES = (f"127.{1 + os.getpid() // 256 % 9}.{os.getpid() % 256}.{n}" for n in itertools.count(1))


@pytest.fixture
def start(tmp_path):
    def start(role, **config):
        facts = {"address": next(ADDRESSES), "addresses": {}, "user_plane": False}
        (tmp_path / "instance.json").write_text(json.dumps(facts))
        return role(tmp_path, config).address

    return start


def peer(protocol, handlers):
    address = next(ADDRESSES)
    Endpoint(protocol, address, handlers)
    return address


def ask(protocol, address, kind, session, elements):
    return Endpoint(protocol, next(ADDRESSES), {}).request(address, message(kind, session, elements))


def cause_of(reply):
    return reply.elements.one(gtpv2.CAUSE)[0]


def created(cause=16, paa=b"\x01" + UE, tunnel=None):
    ours = gtpv2.F_TEID, gtpv2.f_teid(gtpv2.S11_SGW, 7, "127.0.0.1")
    bearer = gtpv2.bearer((gtpv2.F_TEID, tunnel or gtpv2.f_teid(gtpv2.S1U_SGW, 8, "127.0.0.1")))
    return message(gtpv2.CREATE_SESSION + 1, 1, [gtpv2.cause(cause), ours, (gtpv2.PAA, paa), bearer])


@pytest.mark.parametrize(
    ("response", "ues"),
    [
        (created(paa=b"\x03\x40" + IPV6 + UE), [UE]),
        (created(paa=b"\x02\x40" + IPV6), []),
        (created(tunnel=b"\x41\0\0\0\x08" + IPV6), []),
    ],
    ids=["dual stack", "IPv6 UE", "IPv6 tunnel"],
)
def test_only_ipv4_addresses_are_overheard(response, ues):
    bearers = Bearers()
    bearers.overhear(gtpv2.encode(response))
    assert list(bearers.by_ue) == ues


class TestMme:
    @pytest.fixture(autouse=True)
    def _started(self, start, monkeypatch):
        self.nssf, self.requests, self.response = Mock(), [], created()
        monkeypatch.setattr(mme, "build", Mock())
        monkeypatch.setattr(mme, "Bridge", lambda *_: self.nssf)
        modified = message(gtpv2.MODIFY_BEARER + 1, 1, [gtpv2.cause(gtpv2.ACCEPTED)])
        gateway = peer(
            gtpv2.PROTOCOL, {gtpv2.CREATE_SESSION: self.create, gtpv2.MODIFY_BEARER: lambda *_: modified}
        )
        self.nssf.select.return_value = Gateways("web", "web1", gateway, gateway, 1001, 2000, "")
        control.serve(gateway, control.HSS_PORT, {"update_location": lambda **_: None})
        self.address = start(mme.Mme, nssf="unused", hss=gateway)

    def create(self, request, _):
        self.requests.append(request)
        return self.response

    def attach(self):
        ue = {"imsi": IMSI, "apn": None, "enb": "127.0.0.1", "enb_teid": 1}
        return control.ask("MME", self.address, control.MME_PORT, "attach", **ue)

    def test_it_answers_an_echo(self):
        reply = ask(gtpv2.PROTOCOL, self.address, gtpv2.ECHO, None, [(gtpv2.RECOVERY, b"\x07")])
        assert reply[:3] == (2, None, [(gtpv2.RECOVERY, b"\0")])

    def test_rates_are_rounded_up_to_kilobits(self):
        self.attach()
        assert struct.unpack("!II", self.requests[0].elements.one(gtpv2.AMBR)) == (2, 2)

    def test_any_cause_of_acceptance_opens_the_session(self):
        self.response = created(cause=18)
        assert self.attach()["address"] == socket.inet_ntoa(UE)

    def test_a_response_that_lacks_elements_releases_the_ue(self):
        self.response = message(gtpv2.CREATE_SESSION + 1, 1, [gtpv2.cause(gtpv2.ACCEPTED)])
        with pytest.raises(control.Refusal, match="missing"):
            self.attach()
        self.nssf.release.assert_called_once_with(IMSI, None)


class TestSpgwc:
    @pytest.fixture(autouse=True)
    def _started(self, start, monkeypatch):
        monkeypatch.setattr(spgwc.Spgwc, "_watch", Mock())
        self.heard, self.recovery, self.verdict = [], 1, [pfcp.cause(pfcp.ACCEPTED)]
        self.handlers = dict.fromkeys(
            [pfcp.HEARTBEAT, pfcp.ASSOCIATE, pfcp.ESTABLISH, pfcp.MODIFY], self.answer
        )
        self.spgwu = peer(pfcp.PROTOCOL, self.handlers)
        self.address = start(spgwc.Spgwc, service="web")

    def answer(self, request, _):
        self.heard.append(request.kind)
        return message(request.kind + 1, request.session, [*self.verdict, pfcp.recovery_time(self.recovery)])

    def create(self, apn):
        elements = [
            (gtpv2.IMSI, gtpv2.digits(IMSI)),
            (gtpv2.APN, gtpv2.labels(apn)),
            (gtpv2.F_TEID, gtpv2.f_teid(gtpv2.S11_MME, 1, "127.0.0.1")),
            gtpv2.bearer((gtpv2.USER_PLANE_F_TEID, gtpv2.f_teid(gtpv2.S5U_SGW, 0, self.spgwu))),
        ]
        return ask(gtpv2.PROTOCOL, self.address, gtpv2.CREATE_SESSION, 0, elements)

    def test_it_associates_again_only_after_a_restart(self):
        assert [cause_of(self.create(apn)) for apn in "ab"] == [16, 16]
        assert self.heard.count(pfcp.ASSOCIATE) == 1
        self.recovery = 2
        self.create("c")
        assert (self.heard.count(pfcp.ASSOCIATE), self.heard.count(pfcp.ESTABLISH)) == (2, 5)

    def test_a_request_that_lacks_elements_is_rejected(self):
        reply = ask(gtpv2.PROTOCOL, self.address, gtpv2.CREATE_SESSION, 0, [])
        assert reply[:3] == (33, 0, [gtpv2.cause(94)])

    def test_a_response_without_a_cause_leaves_no_session(self, tmp_path):
        self.verdict = []
        assert cause_of(self.create("a")) == 94
        assert json.loads((tmp_path / "sessions.json").read_text()) == []

    def test_a_silent_spgwu_is_not_an_unknown_session(self, monkeypatch):
        teid, _ = gtpv2.read_f_teid(self.create("a").elements.one(gtpv2.F_TEID))
        del self.handlers[pfcp.MODIFY]
        monkeypatch.setattr(spgwc, "PFCP_TRIES", 1)
        bearer = gtpv2.bearer((gtpv2.F_TEID, gtpv2.f_teid(gtpv2.S1U_ENB, 1, "127.0.0.1")))
        assert cause_of(ask(gtpv2.PROTOCOL, self.address, gtpv2.MODIFY_BEARER, teid, [bearer])) == 73


def uplink_rule(interface=b"\0", tunnel=b"\x01\0\0\0\x07\x7f\0\0\1", ue=b"\x02" + UE):
    match = (pfcp.SOURCE_INTERFACE, interface), (pfcp.F_TEID, tunnel), (pfcp.UE_ADDRESS, ue)
    return pfcp.group(pfcp.CREATE_PDR, pfcp.group(pfcp.PDI, *match, (pfcp.NETWORK_INSTANCE, b"web")))


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        (uplink_rule(interface=b"\xf0\x01"), 1),
        (uplink_rule(tunnel=b"\x05"), 64),
        (uplink_rule(ue=b"\x01" + IPV6), 64),
    ],
    ids=["spare bits", "F-TEID to choose", "IPv6 UE"],
)
def test_the_spgwu_reads_a_rules_flags(start, rule, cause):
    address, ours = start(Spgwu, **dict.fromkeys(Spgwu.needs, 1)), next(ADDRESSES)
    endpoint = Endpoint(pfcp.PROTOCOL, ours, {})
    endpoint.request(address, message(pfcp.ASSOCIATE, None, [pfcp.node_id(ours), pfcp.recovery_time(1)]))
    reply = endpoint.request(address, message(pfcp.ESTABLISH, 0, [pfcp.f_seid(1, ours), rule]))
    assert reply.elements[:2] == [pfcp.node_id(address), pfcp.cause(cause)]


def test_an_ipv6_downlink_is_not_read_as_ipv4():
    tunnel = pfcp.OUTER_HEADER_CREATION, b"\x02\0\0\0\0\x07" + IPV6
    rule = pfcp.group(pfcp.UPDATE_FAR, pfcp.group(pfcp.UPDATE_FORWARDING, tunnel))
    with pytest.raises(Malformed):
        pfcp.read_downlink_rule(signalling.Elements([rule]))


def test_the_same_request_from_another_port_is_no_repeat():
    handle = Mock(return_value=message(pfcp.HEARTBEAT + 1, None, []))
    address = peer(pfcp.PROTOCOL, {pfcp.HEARTBEAT: handle})
    with socket.socket(type=socket.SOCK_DGRAM) as one, socket.socket(type=socket.SOCK_DGRAM) as other:
        for each in (one, other):
            each.settimeout(30)
            each.sendto(pfcp.encode(message(pfcp.HEARTBEAT, None, [])), (address, pfcp.PROTOCOL.port))
            each.recv(100)
    assert handle.call_count == 2
