"""Starting, adopting, recovering and stopping."""

import os
import shutil
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from local_testbed.testbed import Capabilities, Testbed
from synchronizers.faults import PassingFault, PermanentFault
from tests.support.guests import ECHO, echoes, folder_of, pid_of, spec
from tests.support.system import eventually, require
from tests.support.testbeds import is_alive, pid_running, processes_naming, started

pytestmark = pytest.mark.integration

both_modes = pytest.mark.parametrize("mode", ["auto", "loopback"])
ORCHESTRATOR = """
import os, pathlib, signal, sys
from local_testbed.testbed import Testbed
from tests.support import guests
testbed = Testbed(pathlib.Path(sys.argv[1]))
testbed.start()
testbed.cloud.ensure_server(guests.spec("a"))
testbed.cloud.ensure_server(guests.spec("b", "core", command=guests.ECHO))
os.killpg(0, signal.SIGKILL)
"""


def host_network():
    views = ["-brief link", "-brief address", "route show table all", "rule", "netns"]
    return [subprocess.check_output([require("ip"), "-4", *view.split()]) for view in views]


def kill_agent(testbed):
    os.kill(pid_running("local_testbed.agent", testbed.folder), signal.SIGKILL)
    eventually(lambda: not testbed.running())


def test_the_host_shows_nothing_while_it_runs_and_no_process_afterwards(tmp_path):
    before = host_network()
    with started(tmp_path) as testbed:
        testbed.cloud.ensure_server(spec("a", "ran", "core"))
        assert host_network() == before
        eventually(lambda: len(processes_naming(tmp_path)) == 4)  # Agent, server, and the two of the switch.
    assert not testbed.running()
    assert processes_naming(tmp_path) == {}
    assert host_network() == before


@both_modes
def test_stop_and_start_give_the_same_addresses_and_graph(tmp_path, mode):
    specs = [spec("a", "core"), spec("b", "core", command=ECHO), spec("c")]
    with started(tmp_path, mode) as testbed:
        before = {each.name: testbed.cloud.ensure_server(each).addresses for each in specs}
        testbed.stop()
        with pytest.raises(PassingFault, match="not running"):
            testbed.cloud.ensure_server(specs[0])
        testbed.start()
        assert {server.state for server in testbed.cloud.servers().values()} == {"down"}
        assert {each.name: testbed.cloud.ensure_server(each).addresses for each in reversed(specs)} == before
        assert echoes(testbed, "c", before["b"]["core"])


def test_it_outlives_its_killed_starter_and_is_adopted(tmp_path):
    with started(tmp_path) as testbed:
        testbed.stop()
        starter = subprocess.run(
            [sys.executable, "-c", ORCHESTRATOR, tmp_path],
            cwd=Path(__file__).parents[2],
            capture_output=True,  # Returns only if the agent holds none of these pipes.
            start_new_session=True,
        )
        assert starter.returncode == -signal.SIGKILL, starter.stderr
        assert echoes(testbed, "a", "10.0.6.2")
        before = testbed.cloud.servers()["a"]
        assert testbed.start().user_plane
        assert testbed.cloud.ensure_server(spec("a")) == before
        with pytest.raises(PermanentFault, match="already runs in namespaces mode"):
            Testbed(tmp_path, mode="loopback").start()


def test_the_next_call_replaces_a_killed_agent_and_what_it_left(tmp_path):
    with started(tmp_path) as testbed:
        before = testbed.cloud.ensure_server(spec("b", "core", command=ECHO))
        left = processes_naming(tmp_path)
        kill_agent(testbed)
        with pytest.raises(PassingFault, match="not running"):
            Testbed(tmp_path).cloud.servers()
        testbed.cloud.ensure_server(spec("a"))
        assert not any(map(is_alive, left))
        assert testbed.cloud.ensure_server(spec("b", "core", command=ECHO)).addresses == before.addresses
        assert echoes(testbed, "a", before.addresses["core"])


def test_stop_needs_no_agent_and_ends_a_server_that_ignores_the_request(tmp_path):
    deaf = ["sh", "-c", 'trap "" TERM; touch "$0/ready"; exec env -i sleep 600']
    with started(tmp_path) as testbed:
        testbed.cloud.ensure_server(spec("deaf", command=deaf))
        kill_agent(testbed)
        Testbed(tmp_path).stop()
        assert processes_naming(tmp_path) == {}


@both_modes
def test_two_run_side_by_side(tmp_path, mode):
    with started(tmp_path / "one", mode) as one, started(tmp_path / "two", mode) as two:
        first, second = (each.cloud.ensure_server(spec("b", "core", command=ECHO)) for each in (one, two))
        assert (first.addresses == second.addresses) == (mode != "loopback")
        two.cloud.ensure_server(spec("a"))
        one.stop()
        assert echoes(two, "a", second.addresses["core"])


def test_stopping_a_copy_of_the_folder_leaves_the_original_running(tmp_path):
    with started(tmp_path / "original", "loopback") as testbed:
        server = testbed.cloud.ensure_server(spec("a"))
        shutil.copytree(testbed.folder, tmp_path / "copy", ignore=shutil.ignore_patterns("*.sock"))
        Testbed(tmp_path / "copy").stop()
        assert testbed.running() and is_alive(pid_of(server))


def test_stop_works_where_nothing_ran_and_where_the_folder_was_removed(tmp_path):
    Testbed(tmp_path / "never").stop()
    assert not (tmp_path / "never").exists()
    with started(tmp_path / "gone", "loopback") as testbed:
        testbed.cloud.ensure_server(spec("a"))
        left = processes_naming(testbed.folder)
        shutil.rmtree(testbed.folder)
    assert left and not any(map(is_alive, left))


def test_a_chosen_port_is_used_or_reported_as_taken(tmp_path):
    nssf = spec("nssf", role="nssf", command=ECHO, published={"grpc": 50051})
    with socket.create_server(("127.0.0.1", 0)) as holder:
        port = holder.getsockname()[1]
        with started(tmp_path, "loopback", ports={"grpc": port}) as testbed:
            with pytest.raises(PassingFault, match=f"port {port} .* in use"):
                testbed.cloud.ensure_server(nssf)
            holder.close()
            server = testbed.cloud.ensure_server(nssf)
            assert server.endpoints == {"grpc": f"127.0.0.1:{port}"}
            assert f'"grpc": "127.0.0.1:{port}"' in (folder_of(server) / "config.json").read_text()


def test_loopback_on_request_misses_nothing_and_has_no_sflow(tmp_path):
    with started(tmp_path, "loopback") as testbed, socket.socket(type=socket.SOCK_DGRAM) as collector:
        assert testbed.start() == Capabilities(user_plane=False, rootless=False, missing=())
        collector.bind(("127.0.0.1", 0))
        with pytest.raises(PermanentFault, match="no switch"):
            testbed.fabric.sample(collector.getsockname(), 16)


def test_missing_tools_force_loopback_and_are_named(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    if shutil.which("nsenter", path="/usr/sbin:/sbin"):
        pytest.skip("nsenter is where the testbed always looks")
    testbed = Testbed(tmp_path)
    try:
        with pytest.raises(PermanentFault, match="install the package util-linux"):
            Testbed(tmp_path, mode="namespaces").start()
        assert processes_naming(tmp_path) == {}
        found = testbed.start()
        assert not found.user_plane
        assert "nsenter is not installed: install the package util-linux" in found.missing
    finally:
        testbed.stop()


@pytest.mark.parametrize(("text", "words"), [('{"format": 2}', "has format 2"), ('{"form', "is damaged")])
def test_leases_that_cannot_be_read_stop_the_start_and_are_kept(tmp_path, text, words):
    (tmp_path / "ledger.json").write_text(text)
    with pytest.raises(PermanentFault, match=f"ledger.json {words}"):
        Testbed(tmp_path, mode="loopback").start()
    assert (tmp_path / "ledger.json").read_text() == text
    assert processes_naming(tmp_path) == {}
