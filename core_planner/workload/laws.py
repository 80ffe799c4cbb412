"""Laws fitted to simulated smartphone users. Outside the range of a fit, a note says what was done."""

import math
from dataclasses import dataclass

from core_planner.workload.signalling import Rates

FITTED_USERS = (100, 100_000)
FITTED_DENSITY = (100, 3000)


@dataclass(frozen=True)
class Fbm:
    """Fractional Brownian traffic. The count over t seconds has variance rate * coefficient * t^(2 hurst)."""

    packet_rate: float
    variance_coefficient: float
    hurst: float


def fitted_procedures(users: float, density: float) -> Rates:
    """`density` is in users a km². Denser users get smaller cells, so they cross more borders."""
    requests = 0.0044 * users
    handovers, updates = (4.2466e-6 * density + 0.003272) * users, (2.6281e-6 * density + 0.002025) * users
    return {"SR": requests, "S1R": requests, "HO": handovers, "TAU": updates}


def fitted_packets(users: float) -> Fbm:
    """Past the fit the variance would turn negative, so more users count as independent groups at its edge.

    The sum of such groups is fractional Brownian too, with the same variance coefficient and Hurst parameter.
    """
    group = min(max(users, FITTED_USERS[0]), FITTED_USERS[1])
    return Fbm(5.1121 * users, -1.4e-7 * group**2 + 0.043 * group + 860, 0.035 * math.log(group) + 0.52)


def users_notes(users: float) -> list[str]:
    low, high = FITTED_USERS
    if low <= users <= high:
        return []
    done = f"counted as independent groups of {high:,}" if users > high else f"taken to be as bursty as {low}"
    return [f"{users:,.0f} users are outside the packet laws' fit ({low} to {high:,}); they are {done}"]


def density_notes(density: float) -> list[str]:
    low, high = FITTED_DENSITY
    if low <= density <= high:
        return []
    fit = f"the signalling laws' fit ({low} to {high:,})"
    return [f"{density:,.6g} users a km² are outside {fit}; handovers and area updates are extrapolated"]
