"""A gateway fills, gets a twin, and loses it again (the thesis's section 5.3)."""

import time
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

from slicewright.cli import status as status_view
from slicewright.cli.output import progress
from slicewright.demo.slices import SECONDS_EACH_WAY, compared
from slicewright.demo.stage import Stage
from slicewright.errors import Failure

SETTINGS = "scaling: {scale_in_after: 3}\n"  # Nobody wants to watch the usual 30 s pass.
FILLING_UES = ("208930100001111", "208930100001211")
THIRD_UE = "208930100001311"
LONGEST_LOAD = 120
PATIENCE = 45.0

Replicas = list[dict[str, Any]]


def saturate_and_recover(stage: Stage) -> None:
    stage.scene("Two UEs fill video1, and a twin takes the third")
    for imsi in FILLING_UES:
        stage.ues.attach(imsi)
    with ExitStack() as loads:
        for imsi in FILLING_UES:
            loads.callback(stage.ues.stop_load, imsi)
            stage.ues.start_load(imsi, LONGEST_LOAD)
        started = time.time()
        first, twin = _until(
            stage, "a twin of video1", lambda now: [r["state"] for r in now] == ["ready"] * 2
        )
        ready = time.time()
        third = stage.ues.attach(THIRD_UE)
        if third["spgwu"] != twin["address"]:
            raise Failure(f"{THIRD_UE} belongs on the twin, but: {third['reason']}")
        with progress("Measuring"):
            third |= stage.ues.speed(THIRD_UE, SECONDS_EACH_WAY, "down")
        status = stage.client.get("status")
        stage.show(status_view.COLUMNS, status_view.rows(status | {"services": status["services"][:1]}))
        seen = next(event["time"] for event in _events(stage, started) if event["kind"] == "saturated")
        contracted, measured = compared(third["down_bps"], third["downrate_bps"])
        stage.say(f"\n{first['name']} was seen to be full {seen - started:.1f} s after the load was started.")
        stage.say(f"{twin['name']} was serving {ready - seen:.1f} s later.")
        stage.say(f"{THIRD_UE} landed on it, and got {measured} of its {contracted} Mb/s.")

    stage.scene("The load ends, the third UE leaves, and the twin drains and goes")
    stage.ues.detach(THIRD_UE)
    (left,) = _until(stage, "the twin to go", lambda now: len(now) == 1)
    events = _events(stage, started)
    stage.show(
        [">At s", "Decision"], [(f"{event['time'] - started:.1f}", event["message"]) for event in events]
    )
    stage.figures["scaling"] = {
        "detection_s": seen - started,
        "twin_ready_s": ready - seen,
        "twin": twin,
        "third_ue": third,
        "left": left["name"],
        "events": events,
    }


def _until(stage: Stage, what: str, holds: Callable[[Replicas], bool]) -> Replicas:
    deadline = time.monotonic() + PATIENCE
    with progress(f"Waiting for {what}"):
        status = stage.client.get("status")
        while not holds(replicas := [r for r in status["services"][0]["replicas"] if r["plane"] == "video1"]):
            if time.monotonic() > deadline:
                raise Failure(f"waited {PATIENCE:g} s in vain for {what}; is the machine overloaded?")
            status = stage.client.get("status", after=status["revision"])
    return replicas


def _events(stage: Stage, since: float) -> list[dict[str, Any]]:
    events = stage.client.get("events", subject="video1")["events"]
    return [event for event in events if event["time"] >= since and "threshold" in event["figures"]]
