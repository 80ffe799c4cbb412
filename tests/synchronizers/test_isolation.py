"""The service graph on the local testbed, as a subscriber and as a gateway meet it."""

import subprocess

import pytest

from local_testbed import testbed
from tests.support.cli import EXAMPLES, running
from tests.support.isolation import assert_ue_is_confined
from tests.support.system import require

pytestmark = pytest.mark.integration

IMSI = "208930100001111"


def test_a_ue_reaches_neither_the_hss_nor_another_slices_gateway(tmp_path):
    require("ping")
    with running(tmp_path, EXAMPLES / "thesis.yaml") as slicewright:
        slicewright.require_user_plane()
        assert slicewright.json("ue", "attach", IMSI)["plane"] == "video1"
        cloud = testbed.Testbed(slicewright.home.testbed).cloud
        servers = {name.partition("-")[0]: server for name, server in cloud.servers().items()}
        outer_sides = [
            each.addresses["sgi"] for each in cloud.servers().values() if "spgwu" in each.addresses
        ]
        assert len(outer_sides) == 6
        assert_ue_is_confined(slicewright, IMSI, also=outer_sides)

        def pings(source, target, patience):
            ping = [require("ping"), "-c1", f"-W{patience}", servers[target].addresses[target]]
            return (
                subprocess.run(cloud.command(servers[source].name, ping), capture_output=True).returncode == 0
            )

        # The silence is not for want of answering, and the fabric would hold even if a gateway did not.
        assert pings("mme", "hss", 20)
        assert pings("enb", "spgwu", 20)
        assert not pings("spgwu", "hss", 1)
        assert not pings("enb", "hss", 1)
