"""The stand-ins together, on the real testbed."""

import json
import os
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest

from local_testbed.standins import control
from local_testbed.testbed import Testbed
from slicewright.errors import Failure
from slicewright.lifecycle import await_settled
from slicewright.ues import open_ues
from tests.support.cli import running
from tests.support.system import eventually, require

pytestmark = pytest.mark.integration

CONTRACTS = """
contracts:
  web: {apn: internet, planes: {web1: {uprate: 2 Mbps, downrate: 4 Mbps, capacity: 4 Mbps, scaling: fixed}}}
  video: {apn: video, planes: {video1: {uprate: 5 Mbps, downrate: 10 Mbps}}}
subscribers: [{imsi: "00101*", service: [web, video]}]
"""
IMSI, OTHER = "001010000000001", "001010000000002"


@pytest.fixture(scope="module")
def network(tmp_path_factory):
    folder = tmp_path_factory.mktemp("standins")
    (folder / "contracts.yaml").write_text(CONTRACTS)
    with running(folder, folder / "contracts.yaml") as network:
        network.require_user_plane()
        network.cloud = Testbed(network.home.testbed).cloud
        yield network


@pytest.fixture
def ues(network):
    ues = open_ues(network.home)
    yield ues
    ues.detach_all()


def server(network, role, address=None):
    servers = network.cloud.servers().values()
    return next(
        s for s in servers if s.name.startswith(f"{role}-") and address in (None, *s.addresses.values())
    )


def pings(network, ues, imsi, *options):
    command = ["ping", "-c1", "-W1", *options, server(network, "dn").addresses["sgi"]]
    return subprocess.run(ues.command(imsi, command), capture_output=True).returncode == 0


def restart(network, victim):
    (pid,) = [pid for pid, argv in network.processes().items() if argv[-1].endswith(f"/{victim.name}")]
    os.kill(pid, signal.SIGKILL)
    eventually(
        lambda: (
            (now := network.cloud.servers()[victim.name]).state == "running" and now.boot_id != victim.boot_id
        )
    )
    eventually(lambda: network.api.get("status")["settled"], 60, "the NSSF offers it again")
    await_settled(network.api, 60)


@contextmanager
def capturing(network, name, path):
    command = network.cloud.command(name, [require("dumpcap"), "-q", "-i", "eth0", "-f", "udp", "-w", "-"])
    with (
        path.open("wb") as file,
        subprocess.Popen(command, stdout=file, stderr=subprocess.DEVNULL) as capture,
    ):
        try:
            eventually(lambda: path.stat().st_size)
            yield
        finally:
            capture.terminate()


def decoded(path, *fields, only="udp"):
    command = [
        require("tshark"),
        "-n",
        "-r",
        path,
        "-Y",
        only,
        "-T",
        "fields",
        *(f"-e{name}" for name in fields),
    ]
    return {
        tuple(line.split("\t"))
        for line in subprocess.run(command, capture_output=True, text=True).stdout.splitlines()
    }


def test_tshark_decodes_all_three_protocols(network, ues, tmp_path):
    chosen = network.json("select", IMSI)
    control_plane, user_plane = tmp_path / "spgwc.pcapng", tmp_path / "spgwu.pcapng"
    with ExitStack() as captures:
        captures.enter_context(
            capturing(network, server(network, "spgwc", chosen["spgwc"]).name, control_plane)
        )
        captures.enter_context(capturing(network, server(network, "spgwu", chosen["spgwu"]).name, user_plane))
        address = ues.attach(IMSI)["address"]
        assert pings(network, ues, IMSI)
        ues.detach(IMSI)
        eventually(lambda: decoded(control_plane, "ip.src", only="gtpv2.message_type == 37"))
        eventually(lambda: decoded(user_plane, "ip.src", only="pfcp.msg_type == 55"))
    assert decoded(control_plane, "gtpv2.message_type", only="gtpv2") == {
        (str(kind),) for kind in range(32, 38)
    }
    assert decoded(
        control_plane, "e212.imsi", only=f"gtpv2.f_teid_ipv4 == {chosen['spgwu']} && e212.imsi"
    ) == {(IMSI,)}
    assert decoded(user_plane, "pfcp.msg_type", only="pfcp") >= {
        (str(kind),) for kind in (5, 6, *range(50, 56))
    }
    assert decoded(user_plane, "icmp.type", only=f"gtp && ip.addr == {address}") == {("8",), ("0",)}
    for capture in (control_plane, user_plane):
        assert not decoded(
            capture, "_ws.expert.message", only="_ws.malformed || _ws.expert.severity >= warning"
        )


def test_attaching_twice_keeps_the_session_and_the_hss_knows_the_mme(network, ues):
    assert ues.attach(IMSI)["address"] == ues.attach(IMSI)["address"] != ues.attach(OTHER)["address"]
    assert [ue["imsi"] for ue in ues.attached()] == [IMSI, OTHER]
    locations = control.ask_local(Path(server(network, "hss").inventory["instance_dir"]), "locations")
    assert locations[IMSI] == server(network, "mme").addresses["mme"]
    assert (
        network.run("ue", "exec", IMSI, "--", "sh", "-c", "echo inside; exit 7", code=7).stdout == "inside\n"
    )


def test_a_refused_ue_is_told_why_and_left_with_nothing(network, ues):
    with pytest.raises(Failure, match="default"):
        ues.attach("999990000000001")
    assert "not attached" in network.run("ue", "speed", "999990000000001", code=1).stderr


def test_ues_share_a_replicas_capacity(network, ues):
    for imsi in (IMSI, OTHER):
        ues.attach(imsi)
    with ThreadPoolExecutor() as pool:
        down = list(pool.map(lambda imsi: ues.speed(imsi, 4, "down")["down_bps"], (IMSI, OTHER)))
    assert 2e6 < sum(down) < 6.5e6  # Unshared, it would be near 8e6.


@pytest.mark.parametrize("role", ["spgwc", "mme"])
def test_a_session_outlives_a_killed_control_function(network, ues, role):
    attached = ues.attach(IMSI)
    restart(network, server(network, role, attached.get(role)))
    assert pings(network, ues, IMSI)
    assert ues.attach(IMSI)["address"] == attached["address"]
    ues.detach(IMSI)
    assert network.replicas()["web1"]["sessions"] == 0


def test_a_restarted_enb_frees_its_sessions(network, ues):
    ues.attach(IMSI)
    restart(network, server(network, "enb"))
    assert network.replicas()["web1"]["sessions"] == 0


def test_a_bad_configuration_is_refused_and_the_old_one_stays(network):
    folder = Path(server(network, "spgwu").inventory["instance_dir"])
    config = json.loads((folder / "config.json").read_text())
    with pytest.raises(control.Refusal, match="uprate_bps"):
        control.ask_local(folder, "configure", config=config | {"uprate_bps": "fast"})
    assert control.ask_local(folder, "configure", config=config) is False
