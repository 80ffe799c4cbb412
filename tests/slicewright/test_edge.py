"""examples/edge.yaml on the testbed, with real packets."""

import json
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from slicewright.lifecycle import await_settled
from tests.support.cli import EXAMPLES, running
from tests.support.edge import Lab, frames
from tests.support.isolation import assert_ue_is_confined
from tests.support.rates import assert_held_to
from tests.support.system import eventually, require

pytestmark = pytest.mark.integration

ONE, TWO, THREE = (f"00101000000000{n}" for n in (1, 2, 3))
# A busy machine must not break the budget by itself.
CONTRACTS = (EXAMPLES / "edge.yaml").read_text().replace("30 ms", "70 ms").replace("idle: 10 s", "idle: 3 s")
CONNECT = """
import socket, sys
try:
    socket.create_connection((sys.argv[1], int(sys.argv[2])), 1.5)
except OSError as error:
    print(type(error).__name__)
"""


@pytest.fixture(scope="module")
def network(tmp_path_factory):
    require("ffmpeg")
    folder = tmp_path_factory.mktemp("edge")
    contracts = folder / "edge.yaml"
    contracts.write_text(CONTRACTS)
    # The core's round trip is a median over five seconds, so for three it may not show a new delay.
    settings = {"edge": {"return_after": 4}, "scaling": {"threshold": 1}}
    with running(folder, contracts, settings) as slicewright:
        slicewright.require_user_plane()
        yield Lab(slicewright)


@pytest.fixture
def lab(network):
    yield network
    network.delay(0)
    network.ues.detach_all()
    eventually(lambda: not network.service("ar")["planes"][0]["broken_out"])
    eventually(lambda: replica(network, "robots")["site"] == "core")
    await_settled(network.api, 120)


def replica(lab, service):
    return lab.service(service)["replicas"][0]


def test_one_ue_is_in_two_slices_with_an_interface_and_rates_for_each(lab):
    video, robots = lab.ues.attach(ONE, "video"), lab.ues.attach(ONE, "robots")
    assert (video["plane"], video["interface"], robots["plane"], robots["interface"]) == (
        "video1",
        "ue0",
        "robots1",
        "ue1",
    )

    def download(apn):
        return apn, lab.ues.speed(ONE, 2, "down", apn=apn)["down_bps"]

    with ThreadPoolExecutor() as pool:
        assert_held_to(lambda: dict(pool.map(download, ["video", "robots"])), video=20e6, robots=8e6)


def test_a_broken_budget_moves_the_gateway_under_a_running_transfer_and_calm_brings_it_back(lab):
    lab.ues.attach(ONE, "robots")
    before = lab.server(replica(lab, "robots")["address"])
    lab.ues.start_load(ONE, 120)
    lab.await_traffic(before.addresses["spgwu"])
    lab.delay(100)
    eventually(lambda: replica(lab, "robots")["site"] == "edge")
    lab.await_traffic(before.addresses["spgwu"], "the transfer goes on")
    lab.ues.stop_load(ONE)
    assert lab.server(before.addresses["spgwu"]).boot_id == before.boot_id
    assert lab.ping(ONE, lab.address("sgi-edge")) < 70
    eventually(lambda: replica(lab, "robots")["round_trip_ms"] < 70)
    assert replica(lab, "video")["round_trip_ms"] >= 100
    event = lab.events("relocate")[-1]
    assert "robots1 moves to edge: the round trip to robots1 is" in event["message"]
    assert event["figures"]["round_trip_ms"]["robots1"] >= 100
    lab.delay(0)
    assert "robots1 returns to core" in eventually(lambda: lab.events("return"))[-1]["message"]


def test_a_speed_test_to_an_unknown_server_is_told_the_known_ones(lab):
    assert "there are: sgi, sgi-edge" in lab.slicewright.run("ue", "speed", ONE, "--server=x", code=2).stderr


def test_the_operators_move_wins_and_the_broken_budget_is_named(lab):
    assert "there are: core, edge" in lab.slicewright.run("move", "robots1", "moon", code=2).stderr
    assert lab.slicewright.run("move", "video1", "edge", "--wait").stdout == "video1 is at edge.\n"
    lab.slicewright.run("move", "video1", "core", "--wait")
    lab.api.request("POST", "move", {"replica": "robots1", "site": None})
    lab.api.request("POST", "move", {"replica": "robots1", "site": "core"})
    lab.slicewright.run("delay", "100ms")
    fault = eventually(lambda: lab.service("robots")["planes"][0]["latency_fault"])
    assert fault == "the operator keeps robots1 at core"
    lab.slicewright.run("move", "robots1", "--release")
    eventually(lambda: replica(lab, "robots")["site"] == "edge")
    eventually(lambda: not lab.service("robots")["planes"][0]["latency_fault"])


def test_breakout_keeps_listed_traffic_from_the_gateway_at_the_ues_rates(lab):
    one, two = lab.ues.attach(ONE, "ar"), lab.ues.attach(TWO, "ar")
    server, gateway = lab.address("sgi-edge"), one["spgwu"]
    vnf = lab.server(lab.address("ar-breakout"))

    def gateway_sees(work):
        before = lab.user_packets(gateway)
        return work(), lab.user_packets(gateway) - before

    eventually(
        lambda: gateway_sees(lambda: lab.ping(ONE, server))[1] == 16, what="it is off within the budget"
    )
    lab.ues.start_load(ONE, 120)
    lab.await_traffic(gateway)
    lab.delay(100)
    eventually(lambda: (lab.ping(TWO, server) or 1000) < 70)
    lab.await_traffic(gateway, "a connection stays on the path that it began on")
    lab.ues.stop_load(ONE)
    eventually(lambda: not lab.in_server(lab.address("sgi"), "ss", "-Htn"), what="the server has hung up")
    assert "ar1 breaks out at the edge" in lab.events("break-out")[-1]["message"]
    assert replica(lab, "ar")["site"] == "core"
    eventually(lambda: gateway_sees(lambda: lab.ping(ONE, server))[1] == 0)
    assert gateway_sees(lambda: lab.ues.speed(TWO, 1, "down", 1_000_000))[1] == 0, "a new one breaks out"
    round_trip, seen = gateway_sees(lambda: lab.ping(ONE, two["address"]))
    assert (round_trip < 70, seen) == (True, 0)
    # To the core's server, so short a test would measure TCP's slow start over the long link.
    speed = ["ue", "speed", TWO, "--apn=ar", "--seconds=2", "--server=sgi-edge"]
    before = lab.user_packets(gateway)
    assert_held_to(lambda: lab.slicewright.json(*speed), up_bps=5e6, down_bps=10e6)
    assert lab.user_packets(gateway) == before
    assert gateway_sees(lambda: lab.in_ue(ONE, "ping", "-c1", "-W0.5", "192.0.2.1"))[1] == 1, (
        "the rest passes"
    )
    assert_ue_is_confined(lab.slicewright, ONE)

    ask = "import sys, pathlib; from local_testbed.standins import control; "
    ask += "print(*control.ask_local(pathlib.Path(sys.argv[1]), 'bearers'))"

    def bearers():
        return lab.in_server(
            vnf.addresses["enb"], sys.executable, "-c", ask, vnf.inventory["instance_dir"]
        ).split()

    assert sorted(bearers()) == sorted([one["address"], two["address"]])
    lab.ues.detach(TWO)
    eventually(lambda: bearers() == [one["address"]])

    (pid,) = [
        pid
        for pid, argv in lab.slicewright.processes().items()
        if argv[-2:] == ["run", vnf.inventory["instance_dir"]]
    ]
    os.kill(pid, signal.SIGKILL)
    eventually(lambda: lab.server(vnf.addresses["enb"]).boot_id != vnf.boot_id)
    eventually(lambda: (lab.ping(ONE, server) or 1000) < 70, what="its successor takes the bearer up")


def test_a_function_that_is_always_on_sees_its_contracts_traffic_alone(lab):
    lab.ues.attach(ONE, "video")
    lab.ues.attach(TWO, "robots")

    def connect(imsi, port):
        return lab.in_ue(imsi, sys.executable, "-c", CONNECT, lab.address("sgi"), port).strip()

    assert connect(ONE, "23") == "TimeoutError"
    assert connect(ONE, "24") == connect(TWO, "23") == "ConnectionRefusedError"
    assert "always on" in lab.slicewright.run("chain", "stop", "video", "firewall", code=2).stderr
    lab.slicewright.apply(CONTRACTS.replace("tcp/23", "tcp/24"), "--wait")
    assert (connect(ONE, "24"), connect(ONE, "23")) == ("TimeoutError", "ConnectionRefusedError")


def test_captions_appear_in_a_playing_stream_and_leave_when_idle(lab, tmp_path):
    lab.ues.attach(THREE, "video")
    recording = tmp_path / "seen.ts"
    command = [sys.executable, "-m", "slicewright", "ue", "watch", THREE, "--seconds=120"]
    with recording.open("wb") as file:
        player = subprocess.Popen(command, stdout=file, env=lab.slicewright.environment)
    try:
        before = eventually(lambda: len(seen := frames(recording.read_bytes())) > 10 and seen[:-1])
        answer = json.loads(lab.slicewright.run("chain", "start", "video", "captions", "--json").stdout)
        assert answer["changed"]
        eventually(lambda: min(frames(recording.read_bytes())[-10:-1]) > max(before) + 3, 60)
        assert player.poll() is None
    finally:
        player.kill()
        player.wait()
    assert max(before) < 2, "the band is black until then"
    eventually(lambda: lab.service("video")["chain"][1]["state"] == "off")
    assert (
        "captions leaves the chain of video: it has seen no packet" in lab.events("chain-stop")[-1]["message"]
    )
