"""The library in a plain C program, against a real NSSF."""

import os
import signal

import pytest

from mme_bridge.status import Status
from tests.support.bridge import running_caller
from tests.support.nssf import running_nssf, two_services
from tests.support.system import eventually

pytestmark = pytest.mark.integration

VIDEO1 = "001010000000011"
NO_GATEWAYS = ["", "", "", "", "", "0", "0"]
MARGIN_MS = 5000  # A call without a deadline would never return; this only has to outlast a busy machine.


@pytest.fixture(scope="module")
def call(caller, nssf):
    with running_caller(caller, nssf.target) as call:
        assert call("start").status == Status.OK
        yield call


def assigned(nssf, replica):
    with nssf.client() as client:
        return {assignment.imsi for assignment in client.assignments(replica)}


def test_select_gives_the_gateways_and_the_rates(call):
    reply = call("select", "208930100001112")
    assert reply.status == Status.OK
    assert reply.details == ["video", "video2", "video2-1", "10.1.0.1", "10.0.2.1", "15000000", "30000000"]
    assert "video2" in reply.reason


def test_an_imsi_keeps_its_zeros_and_is_recorded_until_released(call, nssf):
    imsi = "001010000000123"
    call("select", imsi)
    assert imsi in assigned(nssf, "web1-1")
    assert call("release", imsi).status == Status.OK
    assert imsi not in assigned(nssf, "web1-1")
    assert call("release", imsi).status == Status.OK


def test_the_apn_picks_the_service_to_select_and_to_release(call, nssf):
    imsi = "001019000000001"
    assert call("select", imsi).details[0] == "web"
    assert call("select", imsi, "video").details[0] == "video"
    call("release", imsi, "video")
    assert imsi not in assigned(nssf, "video1-1")
    assert imsi in assigned(nssf, "web1-1")


@pytest.mark.parametrize(
    ("request_", "status", "cause"),
    [
        (["001010000000099"], Status.UNKNOWN_SUBSCRIBER, "001010000000099"),
        (["001019000000002", "video"], Status.NOT_SUBSCRIBED, "video"),
        (["1010000000011"], Status.BAD_ARGUMENT, "leading zeros"),
        (["0010100000000111"], Status.BAD_ARGUMENT, "16 digits"),
        (["00101000000001f"], Status.BAD_ARGUMENT, "digits"),
        ([b"\xff\xfe"], Status.BAD_ARGUMENT, "digits"),
        (["1" * 3000], Status.BAD_ARGUMENT, "3000 digits"),
        ([VIDEO1, "\x05video"], Status.BAD_ARGUMENT, "length bytes"),
        ([VIDEO1, "a" * 101], Status.BAD_ARGUMENT, "100 characters"),
    ],
)
def test_a_refusal_or_a_bad_request_has_its_code_its_reason_and_no_gateways(call, request_, status, cause):
    reply = call("select", *request_)
    assert (reply.status, reply.details) == (status, NO_GATEWAYS)
    assert cause in reply.reason


def test_null_pointers_wrong_sizes_and_unknown_options_are_bad_arguments(call):
    assert call("misuse").details == [str(Status.BAD_ARGUMENT)] * 8


def test_threads_share_a_bridge_and_keep_their_own_reasons(call):
    assert call("threads").details == ["50"] * 4


def test_a_forked_child_gets_an_error_and_the_parent_goes_on(call):
    assert call("fork").status == Status.FORKED
    assert call("select", VIDEO1).status == Status.OK


def test_threads_may_race_to_the_first_start(caller, nssf):
    with running_caller(caller, nssf.target) as call:
        assert call("threads").details == ["50"] * 4


def test_calls_work_only_between_start_and_close_and_it_starts_again(caller, nssf):
    with running_caller(caller, nssf.target) as call:
        for _ in range(2):
            assert call("select", VIDEO1).status == Status.NOT_STARTED
            assert call("release", VIDEO1).status == Status.NOT_STARTED
            call("start")
            assert call("select", VIDEO1).status == Status.OK
            call("close")


def test_signal_handlers_the_mask_and_the_locale_stay_as_found(caller, nssf):
    with running_caller(caller, nssf.target, environment={"LANG": "C.UTF-8"}) as call:
        found = call("process").details
        call("start")
        assert call("select", VIDEO1).status == Status.OK
        assert call("process").details == found
        assert call("signal").status == signal.SIGUSR1


def test_the_environment_and_the_working_folder_do_not_matter(caller, nssf, tmp_path, closed_target):
    (tmp_path / "python3").touch(0o755)
    (tmp_path / "pyvenv.cfg").write_text("home = /nowhere\n")
    for folder in (tmp_path, caller.parent):
        (folder / "grpc.py").write_text("raise SystemExit('the wrong grpc')\n")
    environment = dict.fromkeys(["PATH", "PYTHONHOME", "PYTHONPATH", "VIRTUAL_ENV", "HOME"], str(tmp_path))
    environment |= dict.fromkeys(["http_proxy", "https_proxy", "grpc_proxy"], f"http://{closed_target}")
    with running_caller(caller, nssf.target, environment=environment | {"LC_ALL": "xx_XX.none"}) as call:
        assert call("start").status == Status.OK
        assert call("select", VIDEO1).status == Status.OK


def test_calls_return_in_time_while_the_nssf_is_absent_frozen_or_stopped(caller, tmp_path):
    def fails_in_time(*statuses):
        replies = [call(command, VIDEO1) for command in ("select", "release")]
        assert {reply.status for reply in replies} <= set(statuses)
        assert max(reply.milliseconds for reply in replies) < MARGIN_MS
        assert replies[0].details == NO_GATEWAYS
        return replies[0]

    def recovers():
        eventually(lambda: call("select", VIDEO1).status == Status.OK, what="the bridge reconnects")

    with running_nssf(tmp_path, two_services(imsi_digits=2)) as nssf:
        nssf.stop()
        with running_caller(caller, nssf.target, deadline_ms=0) as call:
            assert call("start").status == Status.OK
            fails_in_time(Status.UNREACHABLE, Status.TIMEOUT)
            nssf.start()
            recovers()

            nssf.process.send_signal(signal.SIGSTOP)
            os.waitpid(nssf.process.pid, os.WUNTRACED)
            reply = fails_in_time(Status.TIMEOUT)
            assert reply.milliseconds >= 45
            assert "within 50 ms" in reply.reason
            call("close")
            restart = call("start")
            assert (restart.status, restart.milliseconds < 1000 + MARGIN_MS) == (Status.OK, True)
            nssf.process.send_signal(signal.SIGCONT)
            recovers()

            nssf.stop(signal.SIGKILL)
            fails_in_time(Status.UNREACHABLE, Status.TIMEOUT)
            eventually(lambda: call("select", VIDEO1).status == Status.UNREACHABLE)
