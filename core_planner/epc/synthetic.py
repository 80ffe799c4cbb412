"""A made-up region: countryside with three towns, log-normal user density, and clouds at random places."""

import heapq
import math

import numpy as np
from numpy.random import Generator

from core_planner.epc.sites import Scenario, require_within_limits
from core_planner.values import Floats, Integers, refusal

USERS_PER_ENB = 1000
_LEAST_DENSITY = 1e-6  # Users a km². Far less overflows the region's side.
_PIXELS = 100  # Along a side.
_WAVES = 10
_TOWNS = 3
_TOWN_RADIUS = 0.1  # Of a side.
# The highest spatial frequency in radians a metre, then the location and scale of the log-normal density.
_RURAL = (0.001163, 12.572, 2.7985)
_URBAN = (0.011592, 18.93, 2.3991)
_SAMPLES_PER_ENB = 30
_WIDEST_CELL = 4  # Times the side of a cell in an even grid.


def generate_scenario(
    users: int, density: float = 1000, clouds: int = 4, enbs: int | None = None, seed: int = 1
) -> Scenario:
    enbs = enbs or math.ceil(users / USERS_PER_ENB)
    require_within_limits(enbs, clouds)
    if not (users >= 1 and clouds >= 1 and density > 0):
        raise refusal(f"users, clouds and density must be above 0, not {users}, {clouds} and {density:g}")
    if density < _LEAST_DENSITY:
        raise refusal(f"the density must be at least {_LEAST_DENSITY:f} users a km², not {density:g}")
    rng, side = np.random.default_rng(seed), math.sqrt(users / density)
    cloud_places = rng.uniform(0, side, (clouds, 2))
    pixels = rng.choice(_PIXELS**2, enbs * _SAMPLES_PER_ENB, p=_user_shares(side, rng))
    people = (np.c_[np.divmod(pixels, _PIXELS)] + rng.random((len(pixels), 2))) * side / _PIXELS
    places, served = _cells(people, side, enbs)
    return Scenario(
        [f"enb{number}" for number in range(1, enbs + 1)],
        places.round(4),
        rng.multinomial(users, served / served.sum()),
        [f"cloud{number}" for number in range(1, clouds + 1)],
        cloud_places.round(4),
        side**2,
    )


def _user_shares(side: float, rng: Generator) -> Floats:
    centres = (np.arange(_PIXELS) + 0.5) / _PIXELS

    def field(frequency: float, location: float, scale: float) -> Floats:
        angles = rng.uniform(0, frequency, (2, _WAVES, 1)) * centres * side * 1000
        along_x, along_y = np.cos(angles + rng.uniform(0, 2 * np.pi, (2, _WAVES, 1)))
        return np.asarray(np.exp(location + scale * 2 / math.sqrt(_WAVES) * along_x.T @ along_y))

    towns = rng.uniform(_TOWN_RADIUS, 1 - _TOWN_RADIUS, (_TOWNS, 2))
    urban = np.any([np.hypot(centres[:, None] - x, centres - y) < _TOWN_RADIUS for x, y in towns], axis=0)
    density = np.where(urban, field(*_URBAN), field(*_RURAL)).ravel()
    return np.asarray(density / density.sum())


def _cells(people: Floats, side: float, wanted: int) -> tuple[Floats, Integers]:
    """Halves cells too wide to cover, and then the fullest. Gives centres, and the people in each."""
    widest = _WIDEST_CELL * side / math.sqrt(wanted)
    cells = [(0.0, 0, (0.0, 0.0), (side, side), people)]
    for step in range(1, wanted):
        _, _, (x, y), (width, height), inside = heapq.heappop(cells)
        if width >= height:
            size, second, beyond = (width / 2, height), (x + width / 2, y), inside[:, 0] >= x + width / 2
        else:
            size, second, beyond = (width, height / 2), (x, y + height / 2), inside[:, 1] >= y + height / 2
        for half, (corner, part) in enumerate((((x, y), inside[~beyond]), (second, inside[beyond]))):
            urgency = math.inf if max(size) > widest else len(part)
            heapq.heappush(cells, (-urgency, 2 * step + half, corner, size, part))
    centres = np.array([cell[2] for cell in cells]) + np.array([cell[3] for cell in cells]) / 2
    return centres, np.array([len(cell[4]) for cell in cells])
