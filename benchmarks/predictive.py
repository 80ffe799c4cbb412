"""Reactive and predictive scaling on the same replayed days, through the real loop on a virtual clock.

The load is a made-up profile with three peaks (tests/support/daily_load.py), and the cloud is played.
"""

import argparse
import sys
import tempfile
from statistics import mean

from benchmarks.harness import Verdicts
from tests.support.daily_load import replay

arguments = argparse.ArgumentParser(description=__doc__)
arguments.add_argument("--days", type=int, default=4, help="of which the first only gives the history")
arguments.add_argument("--boot-minutes", type=float, default=5)
options = arguments.parse_args()

saturated = {}
for scaling in ("reactive", "predictive"):
    with tempfile.TemporaryDirectory() as folder:
        days = replay(folder, scaling, options.days, 2880, options.boot_minutes)[1:]
    saturated[scaling] = 60 * mean(day.saturated_hours for day in days)
    replica_hours = mean(day.replica_hours for day in days)
    print(
        f"{scaling}: {saturated[scaling]:.1f} minutes saturated and {replica_hours:.1f} replica-hours a day"
    )
verdicts = Verdicts()
verdicts.at_most(
    "Time saturated, predictive over reactive", saturated["predictive"] / saturated["reactive"], 1
)
sys.exit(verdicts.missed)
