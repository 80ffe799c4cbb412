"""An operator's PUT, followed to the NSSF and through the gateway."""

import httpx
import pytest

from slicewright.lifecycle import await_settled
from tests.support.api import TENANTS, bearer
from tests.support.cli import running
from tests.support.rates import assert_held_to

pytestmark = pytest.mark.integration

CONTRACTS = """\
default: web
contracts:
  web:
    planes:
      first: {uprate: 1 Mbps, downrate: 1 Mbps, replicas: {min: 1, max: 1}}
      second: {uprate: 2 Mbps, downrate: 2 Mbps, replicas: {min: 1, max: 1}}
"""


def test_a_put_of_selectable_or_downrate_reaches_the_nssf_and_the_gateway(tmp_path):
    (tmp_path / "web.yaml").write_text(CONTRACTS)
    with running(tmp_path, tmp_path / "web.yaml") as network:
        api, login = network.api, bearer(network.home.token())
        assert httpx.get(f"{api.url}/readyz", trust_env=False).json() == {"ready": True}

        def put(name, **fields):
            url = f"{api.url}{TENANTS}/{network.replicas()[name]['id']}"
            httpx.put(url, json=fields, headers=login, trust_env=False, timeout=60).raise_for_status()
            await_settled(api, 120)

        def select(imsi):
            return api.request("POST", "select", {"imsi": imsi})

        assert select("001010000000001")["plane"] == "first"
        put("first", selectable=False)
        assert select("001010000000002")["plane"] == "second"

        network.require_user_plane()
        assert network.json("ue", "attach", "001010000000003")["downrate_bps"] == 2e6
        put("second", downrate=8)
        assert select("001010000000004")["downrate_bps"] == 8e6
        assert_held_to(lambda: network.json("ue", "speed", "001010000000003", "--seconds=2"), down_bps=8e6)
