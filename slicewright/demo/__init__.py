"""`slicewright demo`: the whole story on the local testbed, in a home of its own."""

import tempfile
import time
from pathlib import Path

from slicewright import lifecycle
from slicewright.cli.output import print_json, progress
from slicewright.demo import scaling, slices
from slicewright.demo.stage import Stage
from slicewright.home import Home
from slicewright.ues import open_ues


def run_demo(as_json: bool = False) -> None:
    started = time.monotonic()
    with tempfile.TemporaryDirectory(prefix="slicewright-demo-") as folder:
        home = Home(Path(folder))
        home.settings_file.write_text(scaling.SETTINGS)
        try:
            with progress("Starting the testbed"):
                stage = Stage(lifecycle.start_detached(home), open_ues(home), silent=as_json)
            slices.provision(stage)
            slices.attach(stage)
            if stage.user_plane:
                slices.measure(stage)
                scaling.saturate_and_recover(stage)
        finally:
            with progress("Cleaning up"):
                lifecycle.stop(home)
    stage.say(f"\nDone in {time.monotonic() - started:.0f} s, and all is cleaned up.")
    stage.say("To keep a network running: slicewright up examples/thesis.yaml")
    if as_json:
        print_json(stage.figures)
