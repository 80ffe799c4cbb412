"""Where the eNBs and the edge clouds are."""

from dataclasses import dataclass

import numpy as np

from core_planner.columns import Columns, count, read_columns
from core_planner.values import Floats, Integers, number, refusal
from user_files.problems import Problems, shown
from user_files.tables import write_table

MAX_ENBS, MAX_CLOUDS, MAX_PAIRS = 1_000_000, 1000, 20_000_000
_EARTH_KM = 6371.0
_KM_PER_UNIT = {("x_km", "y_km"): 1.0, ("x_m", "y_m"): 1e-3, ("x", "y"): 1.0}
_DEGREES = [("lon", "lat"), ("lng", "lat"), ("longitude", "latitude")]


@dataclass(frozen=True)
class Scenario:
    """Positions are in km, east and north."""

    enb_names: list[str]
    enbs: Floats
    users: Integers
    cloud_names: list[str]
    clouds: Floats
    area_km2: float

    def distances(self) -> Floats:
        """From each cloud (a row) to each eNB."""
        return np.asarray(np.hypot(*(self.clouds[:, None, axis] - self.enbs[:, axis] for axis in (0, 1))))

    def enbs_csv(self) -> str:
        rows = zip(self.enb_names, *self.enbs.T.tolist(), self.users.tolist(), strict=True)
        return write_table(["name", "x_km", "y_km", "users"], rows)

    def clouds_csv(self) -> str:
        return write_table(
            ["name", "x_km", "y_km"], zip(self.cloud_names, *self.clouds.T.tolist(), strict=True)
        )


def require_within_limits(enbs: int, clouds: int) -> None:
    if enbs > MAX_ENBS or clouds > MAX_CLOUDS or enbs * clouds > MAX_PAIRS:
        limits = f"{MAX_ENBS:,} eNBs, {MAX_CLOUDS:,} clouds or {MAX_PAIRS:,} pairs"
        raise refusal(f"{enbs:,} eNBs on {clouds:,} clouds pass the limit of {limits}")


def read_scenario(
    enbs_text: str, enbs_name: str, clouds_text: str, clouds_name: str, area_km2: float | None = None
) -> Scenario:
    """Without `area_km2`, the area is that of the rectangle around the eNBs."""
    layouts = [*_KM_PER_UNIT, *_DEGREES]
    enbs = read_columns(enbs_text, enbs_name, [(*layout, "users") for layout in layouts], ["name"], keys=2)
    clouds = read_columns(clouds_text, clouds_name, layouts, ["name"], keys=2)
    require_within_limits(len(enbs.lines), len(clouds.lines))
    users = enbs.numbers("users", 0, 1e8, count).astype(np.int64)
    if not users.any():
        raise refusal("no eNB has any users", enbs_name)
    if _in_degrees(enbs) != _in_degrees(clouds):
        raise refusal(
            f"one of {enbs_name} and {clouds_name} is in degrees and the other is not; use one kind"
        )
    enb_places, cloud_places = _positions(enbs), _positions(clouds)
    if _in_degrees(enbs):
        centre = enb_places[0] + _turn(enb_places - enb_places[0]).mean(0)
        enb_places, cloud_places = _flattened(enb_places, centre), _flattened(cloud_places, centre)
    area = float(np.ptp(enb_places, axis=0).prod()) if area_km2 is None else area_km2
    if area < 1e-6:
        raise refusal("the eNBs cover no area; give it with --area", enbs_name)
    return Scenario(_names(enbs, "enb"), enb_places, users, _names(clouds, "cloud"), cloud_places, area)


def _in_degrees(sites: Columns) -> bool:
    return sites.layout[:2] in _DEGREES


def _positions(sites: Columns) -> Floats:
    east, north = sites.layout[:2]
    if _in_degrees(sites):
        return np.radians(np.column_stack([sites.numbers(east, -180, 180), sites.numbers(north, -90, 90)]))
    # In km, three decimals are usual and thousands are not.
    axes = [
        sites.numbers(axis, -1e8, 1e8, sites.guarded(axis) if east == "x_m" else number)
        for axis in (east, north)
    ]
    return np.column_stack(axes) * _KM_PER_UNIT[east, north]


def _turn(angles: Floats) -> Floats:
    return (angles + np.pi) % (2 * np.pi) - np.pi


def _flattened(places: Floats, centre: Floats) -> Floats:
    """The azimuthal equidistant projection, which keeps distances within 0.5% for 1,000 km around."""
    lon, lat = places[:, 0] - centre[0], places[:, 1]
    east = np.cos(lat) * np.sin(lon)
    north = np.cos(centre[1]) * np.sin(lat) - np.sin(centre[1]) * np.cos(lat) * np.cos(lon)
    up = np.sin(centre[1]) * np.sin(lat) + np.cos(centre[1]) * np.cos(lat) * np.cos(lon)
    angle = np.arctan2(np.hypot(east, north), up)
    return np.asarray(np.c_[east, north] * (_EARTH_KM / np.sinc(angle / np.pi))[:, None])


def _names(sites: Columns, kind: str) -> list[str]:
    names = [name or f"{kind}{row}" for row, name in enumerate(sites.cells["name"], 1)]
    first: dict[str, int] = {}
    problems = Problems()
    for row, name in enumerate(names):
        if first.setdefault(name, row) != row:
            problems.add(sites.fault(row, f"{shown(name)} is already on line {sites.lines[first[name]]}"))
    problems.raise_any()
    return names
