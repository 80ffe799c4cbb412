"""The library inside a running Python. A stub server gives the replies that the real NSSF never would."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from threading import Event

import grpc
import pytest

from mme_bridge.library import Bridge, BridgeError, Gateways, Status
from nssf_vnf.client import NssfClient, NssfUnavailable
from nssf_vnf.generated import nssf_pb2, nssf_pb2_grpc
from tests.support.bridge import PATIENT_MS
from tests.support.nssf import identities, running_nssf, two_services
from tests.support.system import eventually

pytestmark = pytest.mark.integration

IMSI = "001010000000011"
GOOD = {"code": nssf_pb2.CODE_OK, "spgwc": "10.1.0.1", "spgwu": "2001:db8::1"}


@contextmanager
def stub_nssf(select):
    class Stub(nssf_pb2_grpc.NssfServicer):
        def Select(self, request, context):
            return nssf_pb2.SelectReply(**select(context))

    with ThreadPoolExecutor(2) as threads:
        server = grpc.server(threads)
        nssf_pb2_grpc.add_NssfServicer_to_server(Stub(), server)
        port = server.add_insecure_port("127.0.0.1:0")
        server.start()
        try:
            yield f"127.0.0.1:{port}"
        finally:
            server.stop(None).wait()


def failure(action, *arguments, **options):
    with pytest.raises(BridgeError) as raised:
        action(*arguments, **options)
    return raised.value


def test_select_release_refusal_and_close(bridge_library, nssf):
    with Bridge(bridge_library, nssf.target, PATIENT_MS) as bridge, nssf.client() as client:
        chosen = bridge.select(IMSI)
        rates = 10_000_000, 20_000_000
        assert chosen == Gateways(
            "video", "video1", "10.1.0.1", "10.0.1.1", *rates, chosen.reason, "video1-1"
        )
        assert "video1" in chosen.reason
        bridge.release(IMSI)
        assert client.assignments("video1-1") == []
        refusal = failure(bridge.select, "001019000000002", "video")
        assert (refusal.code, refusal.refused, str(refusal)) == (Status.NOT_SUBSCRIBED, True, refusal.reason)
        for imsi in (f"{IMSI}\0 and more", int(IMSI), None):
            assert failure(bridge.select, imsi).code == Status.BAD_ARGUMENT
    bridge.close()
    assert failure(bridge.select, IMSI).code == Status.NOT_STARTED


def test_an_absent_nssf_is_not_a_refusal(bridge_library, closed_target):
    with Bridge(bridge_library, closed_target, PATIENT_MS) as bridge:
        error = failure(bridge.select, IMSI)
    assert (error.code, error.refused) == (Status.UNREACHABLE, False)
    assert closed_target in error.reason


@pytest.mark.parametrize("target", [None, "", "127.0.0.1", "127.0.0.1:70000", "http://127.0.0.1:50051"])
def test_a_malformed_target_is_refused_at_the_start(bridge_library, target):
    assert "HOST:PORT" in failure(Bridge, bridge_library, target).reason


@pytest.mark.parametrize("deadline_ms", [0, -1, 2**32])
def test_a_deadline_that_c_cannot_hold_is_refused(bridge_library, closed_target, deadline_ms):
    assert failure(Bridge, bridge_library, closed_target, deadline_ms).code == Status.BAD_ARGUMENT


def test_a_missing_library_is_a_failed_start(tmp_path, closed_target):
    assert failure(Bridge, tmp_path / "none.so", closed_target).code == Status.START_FAILED


def test_an_exception_in_the_python_half_is_an_internal_error(bridge_library, closed_target, monkeypatch):
    with Bridge(bridge_library, closed_target) as bridge:
        monkeypatch.setattr("mme_bridge.session.parse_imsi", lambda _: 1 / 0)
        error = failure(bridge.select, IMSI)
    assert error.code == Status.INTERNAL
    assert "ZeroDivisionError" in error.reason


@pytest.mark.parametrize(
    ("reply", "status"),
    [
        ({}, Status.BAD_REPLY),
        (GOOD | {"spgwc": ""}, Status.BAD_REPLY),
        (GOOD | {"spgwu": "gateway.example"}, Status.BAD_REPLY),
        (GOOD | {"plane": "p" * 256}, Status.BAD_REPLY),
        ({"code": nssf_pb2.CODE_NOT_READY}, Status.NOT_READY),
        ({"code": nssf_pb2.CODE_NO_GATEWAY}, Status.NO_GATEWAY),
        ({"code": nssf_pb2.CODE_SERVICE_FULL}, Status.SERVICE_FULL),
        ({"code": 99}, Status.REFUSED),
    ],
)
def test_only_a_whole_reply_is_a_success(bridge_library, reply, status):
    with stub_nssf(lambda _: reply) as target, Bridge(bridge_library, target, PATIENT_MS) as bridge:
        assert failure(bridge.select, IMSI).code == status


def test_close_lets_a_call_under_way_finish(bridge_library):
    arrived, may_answer = Event(), Event()

    def slow_select(_):
        arrived.set()
        may_answer.wait(60)
        return GOOD

    with stub_nssf(slow_select) as target, ThreadPoolExecutor(2) as threads:
        bridge = Bridge(bridge_library, target, PATIENT_MS)
        selection = threads.submit(bridge.select, IMSI)
        assert arrived.wait(60)
        closing = threads.submit(bridge.close)
        eventually(lambda: failure(bridge.release, "bad").code == Status.NOT_STARTED)
        assert not closing.done()
        may_answer.set()
        assert selection.result().spgwu == "2001:db8::1"


@pytest.fixture(scope="module")
def pem(tmp_path_factory):
    return identities(tmp_path_factory.mktemp("tls"))


def test_mutual_tls_needs_the_right_identity_on_both_sides(bridge_library, pem, tmp_path):
    files = {"tls_cert": str(pem.nssf.cert), "tls_key": str(pem.nssf.key), "tls_client_ca": str(pem.mme.cert)}
    trust = {"tls_ca_file": pem.nssf.cert, "tls_server_name": "nssf"}
    mutual = trust | {"tls_cert_file": pem.mme.cert, "tls_key_file": pem.mme.key}
    with running_nssf(tmp_path, two_services(default="video"), **files) as nssf:
        target = nssf.target
        with NssfClient(target, 30, **mutual) as client:
            assert client.select(IMSI).spgwc == "10.1.0.1"
        with Bridge(bridge_library, target, PATIENT_MS, **mutual) as bridge:
            assert bridge.select(IMSI).spgwc == "10.1.0.1"
        for wrong in (
            {},
            trust,
            mutual | {"tls_server_name": "other"},
            mutual | {"tls_ca_file": pem.mme.cert},
        ):
            with Bridge(bridge_library, target, PATIENT_MS, **wrong) as bridge:
                assert failure(bridge.select, IMSI).code == Status.UNREACHABLE
            with NssfClient(target, 30, **wrong) as client, pytest.raises(NssfUnavailable):
                client.select(IMSI)


def test_bad_tls_files_are_named_at_the_start(bridge_library, closed_target, pem, tmp_path):
    half = {"tls_ca_file": pem.nssf.cert, "tls_cert_file": pem.mme.cert}
    for options, cause in [
        ({"tls_ca_file": tmp_path / "absent.pem"}, "absent.pem"),
        ({"tls_ca_file": pem.nssf.key}, "no PEM certificate"),
        ({"tls_server_name": "nssf"}, "need tls_ca_file"),
        (half, "go together"),
        (half | {"tls_key_file": pem.nssf.key}, "and its key"),
    ]:
        error = failure(Bridge, bridge_library, closed_target, **options)
        assert error.code == Status.BAD_ARGUMENT
        assert cause in error.reason


def test_a_list_of_addresses_reaches_the_one_that_listens(bridge_library, nssf, closed_target):
    with Bridge(bridge_library, f"ipv4:{closed_target},{nssf.target}", PATIENT_MS) as bridge:
        assert bridge.select("001010000000024").plane == "web2"
