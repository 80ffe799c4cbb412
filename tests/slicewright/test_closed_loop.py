"""The loop with real packets, by the command line. The demo's test covers a twin's whole life."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from slicewright.ues import open_ues
from tests.support.cli import running
from tests.support.rates import assert_held_to
from tests.support.system import eventually

pytestmark = pytest.mark.integration

CONTRACTS = """
default: video
contracts:
  video: {planes: {video1: {uprate: 2 Mbps, downrate: 4 Mbps, capacity: 4 Mbps}}}
  web: {number: 2, planes: {web1: {uprate: 1 Mbps, downrate: 1 Mbps, replicas: {min: %d}}}}
"""
ROOM_FOR_THREE = {
    "cloud": {"testbed": {"nodes": {"small": {"cores": 8, "ram_gb": 6}}}},
    "scaling": {"unused_after": 1, "scale_in_after": 600},
}
FIRST, SECOND = "001010000000001", "001010000000002"


def test_a_full_cloud_hands_an_unused_replica_over_and_then_says_that_it_is_full(tmp_path):
    (tmp_path / "start.yaml").write_text(CONTRACTS % 2)
    with ThreadPoolExecutor() as pool, running(tmp_path, tmp_path / "start.yaml", ROOM_FOR_THREE) as network:
        network.require_user_plane()
        network.apply(CONTRACTS % 1)
        eventually(lambda: {each["load"] for each in network.replicas().values()} == {"unused"})
        unused = {each["address"] for name, each in network.replicas().items() if name.startswith("web")}
        ues = open_ues(network.home)
        ues.attach(FIRST)
        pool.submit(ues.speed, FIRST, 170, "down")
        eventually(lambda: network.replicas().get("video1-2", {}).get("state") == "ready", 90)
        second = ues.attach(SECOND)
        assert (second["spgwu"] in unused, second["downrate_bps"]) == (True, 4_000_000)
        assert_held_to(lambda: ues.speed(SECOND, 2, "down"), down_bps=4e6)

        pool.submit(ues.speed, SECOND, 170, "down")
        eventually(lambda: network.api.get("status")["services"][0]["planes"][0]["shortage"], 60)
        eventually(lambda: "the cloud is full" in network.run("status").stdout, 60)
        assert network.json("select", "001010000000003")["plane"] == "video1"
        kinds = [
            event["kind"] for event in network.json("events")["events"] if event["actor"] == "provisioner"
        ]
        assert {"saturated", "drain", "take", "blocked"} <= set(kinds)
