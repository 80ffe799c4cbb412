"""Contracts in, and traffic through the right slice out."""

import time
from concurrent.futures import ThreadPoolExecutor
from importlib.resources import files

from slicewright.cli import status as status_view
from slicewright.cli.output import mbps, progress
from slicewright.demo.stage import Stage
from slicewright.errors import Failure
from slicewright.lifecycle import await_settled

EXPECTED_PLANES = {
    "208930100001111": "video1",
    "208930100001112": "video2",
    "208930100001121": "web1",
    "208930100001124": "web2",
}
MEASURED_UES = 3
SECONDS_EACH_WAY = 4


def provision(stage: Stage) -> None:
    stage.scene("Three contracts become gateways")
    started = time.monotonic()
    stage.client.request("POST", "apply", (files(__package__) / "contracts.yaml").read_text("utf-8"))
    with progress("Booting gateways") as tell:
        status = await_settled(stage.client, 120, tell)
    seconds = time.monotonic() - started
    stage.user_plane = status["cloud"]["user_plane"]
    stage.figures |= {"cloud": status["cloud"], "services": status["services"], "provisioning_s": seconds}
    stage.show(status_view.COLUMNS[:-2], [row[:-2] for row in status_view.rows(status)])
    replicas = sum(len(service["replicas"]) for service in status["services"])
    stage.say(f"\n{len(status['services'])} SPGW-C and {replicas} SPGW-U were serving after {seconds:.1f} s.")
    for remark in status_view.remarks(status):
        stage.say(remark)


def attach(stage: Stage) -> None:
    stage.scene("Four UEs attach, and the NSSF tells the MME which gateways serve each")
    stage.figures["ues"] = ues = [stage.ues.attach(imsi) for imsi in EXPECTED_PLANES]
    keys = {"IMSI": "imsi", "Service": "service", "Plane": "plane", "SPGW-C": "spgwc", "SPGW-U": "spgwu"}
    stage.show(list(keys), [[ue[key] for key in keys.values()] for ue in ues])
    for ue in ues:
        if ue["plane"] != EXPECTED_PLANES[ue["imsi"]]:
            raise Failure(f"{ue['imsi']} belongs on {EXPECTED_PLANES[ue['imsi']]}, but: {ue['reason']}")


def measure(stage: Stage) -> None:
    stage.scene("iperf3 runs on three of them at once (Mb/s)")
    ues = stage.figures["ues"][:MEASURED_UES]
    with progress("Measuring"), ThreadPoolExecutor(len(ues)) as pool:
        for ue, rates in zip(
            ues, pool.map(lambda ue: stage.ues.speed(ue["imsi"], SECONDS_EACH_WAY), ues), strict=True
        ):
            ue |= rates
    rows = [
        [
            ue["imsi"],
            ue["plane"],
            *compared(ue["up_bps"], ue["uprate_bps"]),
            *compared(ue["down_bps"], ue["downrate_bps"]),
        ]
        for ue in ues
    ]
    stage.show(["IMSI", "Plane", ">Up", ">Measured", ">Down", ">Measured"], rows)


def compared(measured_bps: float, contracted_bps: int) -> tuple[str, str]:
    return mbps(contracted_bps), f"{measured_bps / 1e6:.1f} ({measured_bps / contracted_bps:.0%})"
