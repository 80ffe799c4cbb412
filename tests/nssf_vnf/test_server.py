import json
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import replace

import grpc
import pytest
from grpc_health.v1 import health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha.proto_reflection_descriptor_database import ProtoReflectionDescriptorDatabase
from prometheus_client.parser import text_string_to_metric_families

from nssf_vnf.client import Assignment, Code, Load, NssfClient, NssfUnavailable, Refused, Request
from nssf_vnf.database import write_table
from nssf_vnf.generated import nssf_pb2 as pb
from nssf_vnf.generated.nssf_pb2_grpc import NssfStub
from nssf_vnf.identifiers import Snssai
from nssf_vnf.schema import lock_version
from nssf_vnf.sql import Connection
from nssf_vnf.table import Replica, Subscriber
from tests.support.mariadb import MariaDB
from tests.support.nssf import ROOT, Nssf, running_nssf, two_services
from tests.support.system import eventually, free_port

pytestmark = pytest.mark.integration

TABLE = two_services("a", "b", default="video")
FIRST, SECOND, WEB_USER = "001010000000001", "001010000000002", "001020000000001"


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    video, web = TABLE.services
    table = replace(
        TABLE, services=(replace(video, snssai=Snssai(1)), replace(web, snssai=Snssai(1, "00ab1f")))
    )
    subscribers = [Subscriber("00102*", ("web",), "web2"), Subscriber("00103*", ("video", "web"))]
    with running_nssf(tmp_path_factory.mktemp("nssf"), table, subscribers) as nssf:
        yield nssf


@pytest.fixture
def client(shared):
    with shared.client() as client:
        yield client
        client.report_load({"a": Load(0, False), "b": Load(0, False)})
        for replica in client.state().sessions:
            client.release_replica(replica)


@pytest.fixture
def stub(shared, client):
    with grpc.insecure_channel(shared.target, [("grpc.enable_http_proxy", 0)]) as channel:
        yield NssfStub(channel)


def recorded(url):
    with closing(Connection(url)) as connection:
        return dict(connection.rows("SELECT imsi, replica FROM nssf_assignments"))


def health(nssf):
    with grpc.insecure_channel(nssf.target, [("grpc.enable_http_proxy", 0)]) as channel:
        check = health_pb2_grpc.HealthStub(channel).Check
        asked = (health_pb2.HealthCheckRequest(service=name) for name in ("", "slicewright.nssf.v1.Nssf"))
        [status] = {check(request, timeout=30).status for request in asked}
        return health_pb2.HealthCheckResponse.ServingStatus.Name(status)


def samples(client):
    return {
        (sample.name.removeprefix("slicewright_nssf_"), *sample.labels.values()): sample.value
        for family in text_string_to_metric_families(client.metrics())
        for sample in family.samples
    }


def run_to_its_end(config):
    command = [sys.executable, "-m", "nssf_vnf", config]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=60)


def test_a_selection_is_answered_recorded_and_released(shared, client):
    selection = client.select(WEB_USER)
    assert (selection.service, selection.plane, selection.replica) == ("web", "web2", "web2-1")
    assert (selection.imsi, selection.spgwc, selection.spgwu) == (WEB_USER, "10.1.0.2", "10.0.4.1")
    assert (selection.uprate_bps, selection.downrate_bps) == (2_000_000, 4_000_000)
    client.select(FIRST, dry_run=True)
    assert client.state().sessions == {"a": 0, "b": 0, "video2-1": 0, "web1-1": 0, "web2-1": 1}
    assert client.assignments("web2-1") == [Assignment(WEB_USER, "web", "web2", "web2-1")]
    eventually(lambda: recorded(shared.database) == {WEB_USER: "web2-1"})
    assert [client.release(WEB_USER, apn) for apn in ("video", "web", None)] == [False, True, False]
    eventually(lambda: recorded(shared.database) == {})


def test_a_release_may_name_the_service(client):
    both = "001030000000001"
    client.select_batch([Request(both, "video"), Request(both, "web")])
    assert [client.release(both, "video", service="web") for _ in range(2)] == [True, False]
    assert client.release(both, service="video")


@pytest.mark.parametrize(
    ("arguments", "code", "cause"),
    [
        (["2.0893E+14"], Code.INVALID_REQUEST, "spreadsheet"),
        ([FIRST, "x" * 101], Code.INVALID_REQUEST, "at most 100"),
        ([FIRST, "web"], Code.NOT_SUBSCRIBED, "APN web"),
        ([FIRST, None, Snssai(0)], Code.UNKNOWN_SLICE, "S-NSSAI 0"),
    ],
)
def test_a_refusal_has_a_code_and_a_reason(client, arguments, code, cause):
    with pytest.raises(Refused, match=cause) as caught:
        client.select(*arguments)
    assert caught.value.code is code


def test_an_sd_on_the_wire_is_read_as_in_a_contract(stub):
    def ask(sd):
        return stub.Select(pb.SelectRequest(imsi="imsi-001030000000001", snssai=pb.Snssai(sst=1, sd=sd)))

    same = ["00AB1F", "00ab1f", "0x00ab1f", "", "ffffff", "FFFFFF"]
    assert [ask(sd).service for sd in same] == ["web"] * 3 + ["video"] * 3
    assert ask("").imsi == "001030000000001"
    unknown, ambiguous = ask("000000"), ask("10")
    assert (unknown.code, ambiguous.code) == (pb.CODE_UNKNOWN_SLICE, pb.CODE_INVALID_REQUEST)
    assert "S-NSSAI 1-000000" in unknown.reason
    assert '"00000a"' in ambiguous.reason


def test_load_reports_steer_new_ues_and_a_bad_one_changes_nothing(client):
    client.report_load({"a": Load(0.9, True), "b": Load(0.2, False), "unknown": Load(0, False)})
    with pytest.raises(Refused, match="utilization of b"):
        client.report_load({"a": Load(0, False), "b": Load(float("nan"), False)})
    assert [client.select(imsi).replica for imsi in (FIRST, SECOND)] == ["b", "b"]
    assert client.release_replica("b") == 2


def test_a_batch_is_answered_in_order(client, stub):
    first, bad, other, web = client.select_batch([FIRST, "bad", Request(FIRST, "web"), Request(WEB_USER)])
    assert (first, web.service) == (replace(client.select(FIRST), reason=first.reason), "web")
    assert (bad.code, other.code) == (Code.INVALID_REQUEST, Code.NOT_SUBSCRIBED)
    with pytest.raises(grpc.RpcError, match="at most 10000"):
        stub.SelectBatch(pb.SelectBatchRequest(requests=[pb.SelectRequest(imsi=FIRST)] * 10_001))


def test_the_metrics_count_what_was_answered(client):
    before = samples(client)
    client.select(FIRST)
    client.select_batch([SECOND, "bad"])
    after = samples(client)
    counted = [("selections_total", "ok"), ("selections_total", "invalid_request"), ("select_seconds_count",)]
    assert [after[key] - before[key] for key in counted] == [2, 1, 1]
    assert after["select_seconds_sum",] > before["select_seconds_sum",]
    assert (after["assignments", "b"], after["table_version",], after["database_up",]) == (1, 1, 1)


def test_reflection_describes_the_service(shared):
    with grpc.insecure_channel(shared.target, [("grpc.enable_http_proxy", 0)]) as channel:
        described = ProtoReflectionDescriptorDatabase(channel)
        assert {"slicewright.nssf.v1.Nssf", "grpc.health.v1.Health"} <= set(described.get_services())
        [service] = described.FindFileContainingSymbol("slicewright.nssf.v1.Nssf").service
        assert "SelectBatch" in [method.name for method in service.method]


def test_assignments_come_in_pages(client, stub):
    imsis = [f"00102{number:010}" for number in range(10_002)]
    assert [answer.imsi for answer in client.select_batch(reversed(imsis))] == imsis[::-1]
    page = stub.ListAssignments(pb.ListAssignmentsRequest(replica="web2-1", page_size=2))
    assert [assignment.imsi for assignment in page.assignments] == imsis[:2]
    assert [assignment.imsi for assignment in client.assignments("web2-1")] == imsis


def test_a_proxy_in_the_environment_is_not_used(shared, monkeypatch):
    for name in ("grpc_proxy", "https_proxy", "http_proxy"):
        monkeypatch.setenv(name, f"http://127.0.0.1:{free_port()}")
    for name in ("no_grpc_proxy", "no_proxy"):
        monkeypatch.delenv(name, raising=False)
    with shared.client() as client:
        assert client.state().version == 1


@pytest.mark.parametrize(("key", "cause"), [("grpc", "cannot listen on"), ("state_dir", "another NSSF")])
def test_a_second_server_on_the_same_port_or_folder_is_refused(shared, tmp_path, key, cause):
    second = Nssf(tmp_path, **{key: json.loads(shared.config.read_text())[key]})
    result = run_to_its_end(second.config)
    assert (result.returncode, second.ready_file.exists()) == (1, False)
    assert cause in result.stderr
    assert "Traceback" not in result.stderr


@pytest.mark.parametrize(
    "setting", [{"grpc": "50051"}, {"database": "hss.db"}, {"report_ttl": "10"}, {"tls_client_ca": "ca.pem"}]
)
def test_a_bad_setting_exits_with_2(tmp_path, setting):
    result = run_to_its_end(Nssf(tmp_path, **setting).config)
    assert result.returncode == 2
    assert result.stderr.startswith(f"{tmp_path}/nssf.json: ")
    assert next(iter(setting)) in result.stderr


def test_a_life_from_an_empty_database_through_a_restart(tmp_path, database_url):
    with running_nssf(tmp_path, None, database=database_url, later_key=1) as nssf, nssf.client() as client:
        with pytest.raises(Refused) as caught:
            client.select(FIRST)
        assert (caught.value.code, client.state(refresh=True).version) == (Code.NOT_READY, 0)
        assert health(nssf) == "NOT_SERVING"

        write_table(database_url, two_services("a", default="video"))
        eventually(lambda: client.state().version == 1, what="the poll finds the table")
        eventually(lambda: health(nssf) == "SERVING")
        assert client.select(FIRST).replica == "a"
        version = write_table(database_url, TABLE, [Subscriber(WEB_USER, ("web",), None)])
        assert client.state(refresh=True).version == version
        assert [client.select(imsi).replica for imsi in (SECOND, WEB_USER)] == ["b", "web1-1"]

        moved = two_services(Replica("a", "10.9.9.9"), "b", default="video")
        nssf.push(moved)
        assert client.select(FIRST).spgwu == "10.9.9.9"
        assert (client.state().version, client.state().subscriber_version) == (3, 1)

        assert nssf.stop() == 0
        assert recorded(database_url) == {FIRST: "a", SECOND: "b", WEB_USER: "web1-1"}
        with pytest.raises(NssfUnavailable, match=nssf.target):
            client.state()
        write_table(database_url, two_services("b", "c"))
        nssf.start()
        assert eventually(lambda: state_or_none(client)).sessions["b"] == 1
        eventually(lambda: recorded(database_url) == {SECOND: "b", WEB_USER: "web1-1"})


def state_or_none(client):
    with suppress(NssfUnavailable):
        return client.state()


def test_a_frozen_server_costs_only_the_timeout(shared):
    shared.process.send_signal(signal.SIGSTOP)
    os.waitpid(shared.process.pid, os.WUNTRACED)
    try:
        with (
            NssfClient(shared.target, timeout=0.1) as client,
            pytest.raises(NssfUnavailable, match="Deadline"),
        ):
            client.state()
    finally:
        shared.process.send_signal(signal.SIGCONT)


def test_answers_survive_kill_9_before_the_database_has_them(tmp_path):
    with running_nssf(tmp_path, TABLE) as nssf:
        with closing(Connection(nssf.database)) as blocker, blocker.transaction(write=True):
            with nssf.client() as client:
                answers = {imsi: client.select(imsi).replica for imsi in (FIRST, SECOND)}
            nssf.stop(signal.SIGKILL)
        assert recorded(nssf.database) == {}
        nssf.start()
        with nssf.client() as client:
            assert client.select(SECOND).replica == answers[SECOND] == "b"
        eventually(lambda: recorded(nssf.database) == answers)


def test_with_the_database_down_it_answers_even_after_a_restart_and_loses_no_record(tmp_path):
    server, leaver = MariaDB(tmp_path), "001020000000002"
    server.start()
    try:
        subscribers = [Subscriber("00102*", ("web",))]
        with running_nssf(tmp_path, TABLE, subscribers, server.new_database()) as nssf:
            with nssf.client() as client:
                client.select(leaver)
                eventually(lambda: recorded(nssf.database) and not samples(client)["unsent_changes",])
                server.stop()
                assert [client.select(imsi).replica for imsi in (FIRST, SECOND)] == ["a", "b"]
                assert client.state(refresh=True).version == 1
            nssf.stop(signal.SIGKILL)
            nssf.start()
            with nssf.client() as client:
                assert [client.select(imsi).replica for imsi in (SECOND, WEB_USER)] == ["b", "web1-1"]
                assert (health(nssf), samples(client)["database_up",]) == ("SERVING", 0)
                client.release(leaver)
            server.start()
            eventually(lambda: recorded(nssf.database) == {FIRST: "a", SECOND: "b", WEB_USER: "web1-1"})
    finally:
        server.stop()


def test_a_database_that_was_made_anew_gets_the_assignments_back(tmp_path, mariadb):
    url = mariadb.new_database()
    with running_nssf(tmp_path, TABLE, database=url) as nssf, nssf.client() as client:
        client.select(FIRST)
        eventually(lambda: recorded(url))
        with mariadb.connect() as root:
            root.query(f"CREATE OR REPLACE DATABASE {url.rpartition('/')[2]}")
        assert write_table(url, two_services("a", "c", default="video")) == 1
        eventually(lambda: recorded(url) == {FIRST: "a"})
        assert "c" in client.state(refresh=True).sessions


def test_two_processes_on_one_database_follow_each_other(tmp_path, mariadb):
    url = mariadb.new_database()
    with (
        running_nssf(tmp_path / "one", TABLE, database=url) as one,
        running_nssf(tmp_path / "two", None, database=url) as two,
        one.client() as first,
        two.client() as second,
    ):
        assert [first.select(imsi).replica for imsi in (FIRST, SECOND)] == ["a", "b"]
        first.release(FIRST)
        eventually(lambda: second.assignments("b") and not second.assignments("a"))
        assert second.select(SECOND).replica == "b"
        assert second.release(SECOND)
        eventually(lambda: not first.assignments("b"))

        # Each assigns the UE before it can know of the other, and the killed one comes to record it second.
        first.report_load({"a": Load(0, False), "b": Load(1, True)})
        second.report_load({"a": Load(1, True), "b": Load(0, False)})
        with closing(Connection(url)) as blocker, blocker.transaction(write=True):
            lock_version(blocker, "assignments")
            assert [client.select(FIRST).replica for client in (first, second)] == ["a", "b"]
            two.stop(signal.SIGKILL)
        eventually(lambda: recorded(url) == {FIRST: "a"})
        two.start()
        with two.client() as second_again:
            assert second_again.select(FIRST).replica == "a"
        assert two.stop() == 0
        assert recorded(url) == {FIRST: "a"}


def test_an_assignment_that_is_never_released_expires(tmp_path):
    with running_nssf(tmp_path, TABLE, assignment_ttl=0.3) as nssf, nssf.client() as client:
        assert client.select(FIRST).replica == "a"
        eventually(lambda: not client.assignments("a") and not recorded(nssf.database))


def test_no_answer_fails_or_mixes_two_tables_while_they_are_swapped_100_times(tmp_path):
    """The first version's entry with the second's table would give replica b."""
    versions = [
        (two_services(Replica("a", "10.0.0.1")), [Subscriber("00101*", ("video",), "video1")]),
        (two_services(Replica("b", "10.0.0.2")), [Subscriber("00101*", ("video",), "video2")]),
    ]
    done = threading.Event()

    right = {("video1", "a", "10.0.0.1"), ("video2", "video2-1", "10.0.2.1")}

    def ask(question):
        seen = set()
        while not done.is_set():
            seen |= {(answer.plane, answer.replica, answer.spgwu) for answer in question()}
        return seen

    with running_nssf(tmp_path, *versions[0]) as nssf, nssf.client() as client, ThreadPoolExecutor() as pool:
        crowd = [f"00101{number:010}" for number in range(20)]
        questions = (lambda: [client.select(FIRST)], lambda: client.select_batch(crowd))
        asking = [pool.submit(ask, question) for question in questions]
        try:
            for turn in range(1, 101):
                assert write_table(nssf.database, *versions[turn % 2]) == client.state(refresh=True).version
        finally:
            done.set()
        assert [each.result() for each in asking] == [right, right]
