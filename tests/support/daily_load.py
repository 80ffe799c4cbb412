"""Replays days of load through the real control loop, on a virtual clock."""

import math
import random
from collections import Counter
from dataclasses import dataclass, replace

from slice_control.provisioning.state import Rules
from tests.support.simulated_loop import SimulatedLoop, contract
from xproto.generated.models_pb2 import Plane

# Hour, width in hours, and height in replicas: the morning commute, lunch, and the evening's video.
PEAKS = ((8, 0.7, 2.2), (13, 0.8, 1.5), (20.5, 1.5, 4.2))
NIGHT = 0.3


@dataclass
class Day:
    saturated_hours: float = 0.0
    """While the serving replicas were at or over the threshold."""
    replica_hours: float = 0.0


class EvenlyLoaded(SimulatedLoop):
    """Sessions are short here, so the demand spreads evenly over the replicas on offer."""

    demand = 0.0

    def loads(self):
        offered = [replica.id for replica in self.replicas() if replica.offered]
        return super().loads() + Counter({replica: self.demand / len(offered) for replica in offered})


def replay(folder, scaling, days, steps_a_day, boot_minutes=5, seed=1):
    """Each day is up to 10% busier or quieter than the profile, and each step up to 3% more."""
    rng, step = random.Random(seed), 86_400 / steps_a_day
    rules = replace(Rules(), forecast_horizon=60 * boot_minutes + 2 * max(step, 150))
    world = EvenlyLoaded(folder, [contract("video", max=12)], slots=[40], boot_seconds=0, rules=rules)
    world.edit(Plane, "video1", scaling=scaling)
    world.boot_seconds, results = 60 * boot_minutes, []
    for _ in range(days):
        day, level = Day(), rng.uniform(0.9, 1.1)
        world.restart()  # What it knows of earlier days must come from the store.
        for index in range(steps_a_day):
            hour = 24 * index / steps_a_day
            shape = NIGHT + sum(
                height * math.exp(-(((hour - at) / width) ** 2) / 2) for at, width, height in PEAKS
            )
            world.demand = level * shape * rng.uniform(0.97, 1.03)
            day.saturated_hours += (max(world.loads().values()) >= rules.threshold) * step / 3600
            day.replica_hours += len(world.replicas()) * step / 3600
            world.run(1, step)
        results.append(day)
    world.store.close()
    return results
