"""The closed loop: the sFlow parser, both detectors, the time to a twin, and what it means to a video."""

import argparse
import sys
from pathlib import Path

from benchmarks.closed_loop import detection, parser_speed, streaming, twin
from benchmarks.harness import Verdicts

PARTS = ("parser", "detection", "twin", "streaming")

arguments = argparse.ArgumentParser(description=__doc__)
arguments.add_argument("--only", choices=PARTS, action="append")
arguments.add_argument("--steps", type=int, default=7, help="load steps for detection, and rounds for twin")
arguments.add_argument("--calm-seconds", type=int, default=300, help="at 60%% load, counting false alarms")
arguments.add_argument("--plot", type=Path, default=Path("streaming.png"))
options = arguments.parse_args()

verdicts, parts = Verdicts(), options.only or PARTS
if "parser" in parts:
    parser_speed.run(verdicts)
if "detection" in parts:
    detection.run(verdicts, options.steps, options.calm_seconds)
if "twin" in parts:
    twin.run(verdicts, options.steps)
if "streaming" in parts:
    streaming.run(options.plot)
sys.exit(verdicts.missed)
