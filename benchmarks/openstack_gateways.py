"""Nine gateways to ACTIVE, through Slicewright and by a bare parallel openstacksdk script.

    python -m tests.support.openstack_cloud run -- python -m benchmarks.openstack_gateways [--rounds N]

Both start from existing networks, and make the same ports and servers with the same user data. So both pay
for servers that really boot. The same poller times both. The order alternates from round to round.
"""

import argparse
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from benchmarks.harness import EXAMPLES, Verdicts
from slicewright.lifecycle import await_settled
from synchronizers.backends import ServerSpec
from synchronizers.openstack import guest
from synchronizers.openstack.identity import Identity
from synchronizers.openstack.options import Options
from tests.support.on_openstack import IMAGE, connect, deployment, holdings, purge, servers

THESIS = (EXAMPLES / "thesis.yaml").read_text()
KEEPER = "  keeper:\n    planes:\n      keeper: {uprate: 1 Mbps, downrate: 1 Mbps}\n"  # Keeps the core up.
RATES = dict.fromkeys(["uprate_bps", "downrate_bps", "up_capacity_bps", "down_capacity_bps"], 10**7)
GATEWAYS = [("spgwc", ("spgwc",), "m1.tiny", "core")] * 3 + [
    ("spgwu", ("spgwu", "sgi"), "m1.medium", "edge")
] * 6
PATIENCE = 900


def active(tag: str) -> int:
    return len(servers(tag, status="ACTIVE"))


def seconds_to_active(tag: str, start: Callable[[], object]) -> float:
    goal, began = active(tag) + len(GATEWAYS), time.monotonic()
    start()
    while active(tag) < goal:
        if time.monotonic() - began > PATIENCE:
            raise TimeoutError(f"not all ACTIVE within {PATIENCE} s")
        time.sleep(0.5)
    return time.monotonic() - began


def through_slicewright(slicewright: Any) -> float:
    api = slicewright.api
    seconds = seconds_to_active(slicewright.mark, lambda: api.request("POST", "apply", THESIS + KEEPER))
    await_settled(api, PATIENCE)
    api.request("POST", "apply", f"contracts:\n{KEEPER}", prune=True)
    await_settled(api, PATIENCE)
    return seconds


def by_script(slicewright: Any) -> float:
    cloud, identity, held = connect(), Identity(), holdings(slicewright.mark)
    networks = {each["name"].removeprefix("slicewright-"): each["id"] for each in held["networks"]}
    networks["management"] = cloud.network.find_network("management").id
    groups = {each["name"].rpartition("-")[2]: each["id"] for each in held["security-groups"]}
    groups["management"] = groups["access"]
    image, flavors = (
        cloud.image.find_image(IMAGE).id,
        {each.name: each.id for each in cloud.compute.flavors()},
    )

    def create(number: int) -> None:
        role, own, flavor, zone = GATEWAYS[number]
        wanted = [
            {"network_id": networks[name], "security_groups": [groups[name]], "description": identity.mark}
            for name in (*own, "management")
        ]
        ports = list(cloud.network.create_ports(wanted))
        addresses = {name: port.fixed_ips[0]["ip_address"] for name, port in zip(own, ports, strict=False)}
        spec = ServerSpec(f"bare-{number}", "", role, own, {"service": "bare", **RATES}, IMAGE, flavor)
        cloud.compute.create_server(
            name=spec.name,
            image_id=image,
            flavor_id=flavors[flavor],
            networks=[{"port": port.id} for port in ports],
            availability_zone=zone,
            user_data=guest.user_data(spec, addresses, "", identity, Options.python),
            config_drive=True,
            tags=[identity.mark],
        )

    try:
        with ThreadPoolExecutor(len(GATEWAYS)) as pool:
            return seconds_to_active(identity.mark, lambda: list(pool.map(create, range(len(GATEWAYS)))))
    finally:
        purge(identity.mark)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--rounds", type=int, default=2)
    rounds = parser.parse_args().rounds
    times: dict[Callable[[Any], float], list[float]] = {by_script: [], through_slicewright: []}
    settings = {"user_plane_zone": "edge", "poll_interval": Options.poll_interval}
    with (
        tempfile.TemporaryDirectory(prefix="slicewright-benchmark-") as folder,
        deployment(Path(folder), settings, monitor={"source": "none"}) as slicewright,
    ):
        slicewright.run("up", "--detach", f"--timeout={PATIENCE}", slicewright.file(f"contracts:\n{KEEPER}"))
        for number in range(rounds):
            for way in list(times)[:: -1 if number % 2 else 1]:
                times[way].append(way(slicewright))
                print(f"{way.__name__.replace('_', ' ')}: {times[way][-1]:.1f} s", flush=True)
    verdicts = Verdicts()
    ratio = statistics.median(times[through_slicewright]) / statistics.median(times[by_script])
    verdicts.at_most("Slicewright's time over the script's", ratio, 1.3)
    return int(verdicts.missed)


if __name__ == "__main__":
    sys.exit(main())
