"""A seeded trace of procedures and packets.

One user is followed for users * duration seconds, and each stretch of `duration` stands for another user.
So every user is met in the steady state, which no warm-up reaches when pauses have heavy tails.
"""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from core_planner.values import Floats, Integers, refusal
from core_planner.workload.signalling import PROCEDURES, Population, Rates, procedure_rates, user_rates
from core_planner.workload.traffic import PACKET_BYTES

MAX_DEVICE_SECONDS = 5e8
MAX_INTERVALS = 1_000_000
MAX_EVENTS = 30_000_000

Events = tuple[Floats, Integers]
"""Times, and the devices that they belong to. Users are numbered first, from 0, and then machines."""


@dataclass(frozen=True)
class Trace:
    duration: float
    interval: float
    packets: Floats
    """The users' packets in each interval."""
    events: dict[str, Events]

    @property
    def procedure_rates(self) -> Rates:
        return {name: len(times) / self.duration for name, (times, _) in self.events.items()}

    def counts(self, procedure: str) -> Integers:
        return np.histogram(self.events[procedure][0], np.arange(len(self.packets) + 1) * self.interval)[0]


def generate(population: Population, duration: float = 3600, interval: float = 1, seed: int = 1) -> Trace:
    _require_within_limits(population, duration, interval)
    rng, timer = np.random.default_rng(seed), population.inactivity_timer
    span = population.users * duration
    starts, ends, sizes = _activity_periods(population, span, rng)
    expired = starts[1:] - ends[:-1] > timer
    requests = starts[np.r_[True, expired]]
    releases = ends[np.r_[expired, True]] + timer
    crossings, updates = _border_crossings(population, duration, rng)
    connected = np.searchsorted(requests, crossings) > np.searchsorted(releases, crossings)
    events = {}
    by_machines = _machine_events(population, duration, rng)
    for name, times in zip(PROCEDURES, (requests, releases, crossings[connected], updates), strict=True):
        users, times = np.divmod(times[(times >= 0) & (times < span)], duration)
        machine_times, machines = by_machines.get(name, (np.zeros(0), np.zeros(0, np.int64)))
        events[name] = np.r_[times, machine_times], np.r_[users.astype(np.int64), population.users + machines]
    packets = _packets(starts, ends, sizes, population.users, duration, interval)
    return Trace(duration, interval, packets, events)


def _require_within_limits(population: Population, duration: float, interval: float) -> None:
    if not (interval > 0 and 1 <= duration / interval <= MAX_INTERVALS):
        raise refusal(f"{duration:g} s must hold from 1 to {MAX_INTERVALS:,} intervals of {interval:g} s")
    devices = population.users + population.machines
    crossings = population.users * user_rates(population)["TAU"] * population.cells_per_tracking_area_side
    events = (sum(procedure_rates(population).values()) + crossings) * duration + devices
    if population.machines:
        events += population.machines * max(population.machine.packet_rates) * population.inactivity_timer
    if devices * duration > MAX_DEVICE_SECONDS or events > MAX_EVENTS:
        limits = f"{MAX_DEVICE_SECONDS:,.0f} device-seconds or {MAX_EVENTS:,} events"
        raise refusal(f"{devices:,} devices for {duration:g} s pass the limit of {limits}; shorten the trace")


def _activity_periods(population: Population, span: float, rng: Generator) -> tuple[Floats, Floats, Floats]:
    """Starts, ends and bytes, from before time 0 until after `span`."""
    apps, lead_in = population.apps, 20 / population.session_rate
    drawn, covered = [], -lead_in
    while covered <= span:
        sessions = int((span - covered) * population.session_rate * 1.05) + 20
        chosen = rng.choice(len(apps), sessions, p=[app.share for app in apps])
        counts = np.zeros(sessions, int)
        for index, app in enumerate(apps):
            counts[chosen == index] = 1 + rng.choice(len(app.periods), (chosen == index).sum(), p=app.periods)
        owner, is_last = np.repeat(chosen, counts), np.zeros(counts.sum(), bool)
        is_last[counts.cumsum() - 1] = True
        lengths, sizes, gaps = block = np.zeros((3, len(owner)))
        for index, app in enumerate(apps):
            own = owner == index
            lengths[own], sizes[own] = app.activity(rng, int(own.sum()))
            for places, gap in ((own & is_last, app.pause), (own & ~is_last, app.reading)):
                gaps[places] = gap.draw(rng, int(places.sum()))
        drawn.append(block)
        covered += lengths.sum() + gaps.sum()
    lengths, sizes, gaps = np.hstack(drawn)
    ends = (lengths + gaps).cumsum() - gaps - lead_in
    return ends - lengths, ends, sizes


def _runs(counts: Integers) -> tuple[Integers, Integers]:
    """For counts 2, 3: the owners 0, 0, 1, 1, 1 and the places 0, 1, 0, 1, 2."""
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) - (counts.cumsum() - counts)[owners]


def _border_crossings(population: Population, duration: float, rng: Generator) -> tuple[Floats, Floats]:
    """When users enter another cell, and when another tracking area."""
    users, side = population.users, population.cells_per_tracking_area_side
    speed, heading = rng.uniform(0, population.max_speed, users), rng.uniform(0, 2 * np.pi, users)
    cells, areas = [], []
    for velocity, width in zip((np.cos(heading), np.sin(heading)), population.cell_m, strict=True):
        pace, position = np.abs(speed * velocity) / width, rng.uniform(0, side, users)
        user, nth = _runs((np.floor(position + pace * duration) - np.floor(position)).astype(np.int64))
        border = np.floor(position[user]) + 1 + nth
        times = user * duration + (border - position[user]) / pace[user]
        cells.append(times)
        areas.append(times[border % side == 0])
    return np.concatenate(cells), np.concatenate(areas)


def _machine_events(population: Population, duration: float, rng: Generator) -> dict[str, Events]:
    if not population.machines:
        return {}
    machine, timer = population.machine, population.inactivity_timer
    ids = np.arange(population.machines)
    # Starting one timer early shows who is already connected at time 0.
    state, since = rng.choice(2, len(ids), p=machine.state_odds), np.full(len(ids), -timer, float)
    senders, moments = [], []
    while len(ids):
        until = np.minimum(since + rng.exponential(1 / np.take(machine.leaving_rates, state)), duration)
        sent = rng.poisson(np.take(machine.packet_rates, state) * (until - since))
        senders.append(np.repeat(ids, sent))
        moments.append(rng.uniform(np.repeat(since, sent), np.repeat(until, sent)))
        going = until < duration
        ids, state, since = ids[going], 1 - state[going], until[going]
    devices, times = np.concatenate(senders), np.concatenate(moments)
    order = np.lexsort((times, devices))
    devices, times = devices[order], times[order]
    first = (np.diff(devices, prepend=-1) != 0) | (np.diff(times, prepend=-np.inf) > timer)
    requests, releases = first & (times >= 0), np.roll(first, -1) & (times + timer < duration)
    return {"SR": (times[requests], devices[requests]), "S1R": (times[releases] + timer, devices[releases])}


def _packets(
    starts: Floats, ends: Floats, sizes: Floats, users: int, duration: float, interval: float
) -> Floats:
    """Each period's bytes are spread evenly over it, and the users' stretches are laid over each other."""
    rates = sizes / PACKET_BYTES / np.maximum(ends - starts, 1e-6)
    starts, ends = (np.clip(times, 0, users * duration) for times in (starts, ends))
    (first, begin), (last, end) = np.divmod(starts, duration), np.divmod(ends, duration)
    bins = int(duration / interval + 1e-9)
    # A period that runs on into the next user's stretch is under way at that user's time 0.
    packets = np.full(bins, rates @ (last - first))
    for times, change in ((begin, rates), (end, -rates)):
        whole, part = np.divmod(times / interval, 1)
        place = whole.astype(np.int64)
        packets += (np.bincount(place, change, bins).cumsum() - np.bincount(place, change * part, bins))[
            :bins
        ]
    return np.asarray(np.maximum(np.round(packets * interval), 0))
