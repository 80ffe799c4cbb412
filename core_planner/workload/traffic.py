"""Source traffic models. A session is a few activity periods with reading times between them."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from statistics import NormalDist

import numpy as np
from numpy.random import Generator
from scipy.special import ndtr, ndtri

from core_planner.values import Floats, refusal
from user_files.problems import shown, suggestion

LINK_BPS = 300e6
PACKET_BYTES = 1500
_LONGEST_VIDEO = 5000.0
_SESSION_INTERVAL = 1200.0

Activity = Callable[[Generator, int], tuple[Floats, Floats]]
"""Draws activity periods: their lengths in seconds, and their bytes."""


@dataclass(frozen=True)
class Exponential:
    mean: float

    def draw(self, rng: Generator, count: int) -> Floats:
        return rng.exponential(self.mean, count)

    def exceeds(self, limit: float) -> float:
        return math.exp(-limit / self.mean)

    def mean_capped_at(self, limit: float) -> float:
        return self.mean * (1 - self.exceeds(limit))


@dataclass(frozen=True)
class LogNormal:
    mu: float
    sigma: float

    @property
    def mean(self) -> float:
        return math.exp(self.mu + self.sigma**2 / 2)

    def draw(self, rng: Generator, count: int) -> Floats:
        return rng.lognormal(self.mu, self.sigma, count)

    def exceeds(self, limit: float) -> float:
        return 1 - NormalDist(self.mu, self.sigma).cdf(math.log(limit)) if limit else 1.0

    def mean_capped_at(self, limit: float) -> float:
        below = NormalDist(self.mu + self.sigma**2, self.sigma).cdf(math.log(limit)) if limit else 0.0
        return self.mean * below + limit * self.exceeds(limit)


@dataclass(frozen=True)
class App:
    name: str
    share: float
    activity: Activity
    pause: Exponential | LogNormal = Exponential(_SESSION_INTERVAL)
    """From the end of a session to the start of the next."""
    reading: Exponential | LogNormal = Exponential(30)
    periods: tuple[float, ...] = (1.0,)
    """The odds of a session with 1, 2, 3... activity periods."""

    @property
    def mean_periods(self) -> float:
        return sum(count * odds for count, odds in enumerate(self.periods, 1))

    @property
    def mean_session(self) -> float:
        return (
            self.mean_periods * mean_activity(self.activity)[0] + (self.mean_periods - 1) * self.reading.mean
        )

    def every(self, interval: float) -> "App":
        """With sessions that start `interval` apart on average."""
        if interval <= self.mean_session:
            raise refusal(
                f"{self.name} sessions last {self.mean_session:.0f} s, so cannot start every {interval:g} s"
            )
        return replace(self, pause=Exponential(interval - self.mean_session))


@dataclass(frozen=True)
class Machine:
    """A two-state Markov-modulated Poisson source. The defaults are those of fleet management."""

    packet_rates: tuple[float, float] = (0.0015, 0.065)
    leaving_rates: tuple[float, float] = (6.75e-5, 1.47e-4)

    @property
    def state_odds(self) -> Floats:
        return np.asarray(np.array(self.leaving_rates[::-1]) / sum(self.leaving_rates))


@cache
def mean_activity(activity: Activity) -> tuple[float, float]:
    """Mean seconds and bytes. They have no closed form, so a fixed sample stands for them."""
    lengths, sizes = activity(np.random.default_rng(0), 200_000)
    return float(lengths.mean()), float(sizes.mean())


def _odds(weights: Floats) -> tuple[float, ...]:
    return tuple(map(float, weights / weights.sum()))


def _geometric(again: float) -> tuple[float, ...]:
    return _odds(again ** np.arange(200.0))


def _power_law(rng: Generator, count: int, least: float, exponent: float) -> Floats:
    return np.asarray(least * (1 + rng.pareto(exponent - 1, count)))


def _download(sizes: Floats) -> tuple[Floats, Floats]:
    return sizes * 8 / LINK_BPS, sizes


def _web_page(rng: Generator, count: int) -> tuple[Floats, Floats]:
    objects = np.minimum(_power_law(rng, count, 2, 2.1), 55).astype(int)
    low, high = ndtr((np.log([50, 2e6]) - 6.17) / 2.36)
    embedded = np.exp(6.17 + 2.36 * ndtri(rng.uniform(low, high, objects.sum())))
    sizes = rng.lognormal(15.098, 4.39e-5, count) + np.bincount(
        np.repeat(np.arange(count), objects), embedded, count
    )
    return _download(sizes)[0] + rng.exponential(0.13, count), sizes


def _stream(lengths: Floats, bps: Floats) -> tuple[Floats, Floats]:
    """The first 34 s of a clip come at once, and the rest at twice the speed of play."""
    burst = np.minimum(lengths, 34)
    return burst * bps / LINK_BPS + (lengths - burst) / 2, lengths * bps / 8


def _large_video(rng: Generator, count: int) -> tuple[Floats, Floats]:
    x = np.arange(_LONGEST_VIDEO)
    shorter = (5.813e-2 + 2.747e-3 * x + 2.082e-5 * x**2) / (1 + 2.318e-3 * x + 2.088e-5 * x**2)
    formats = np.array([(2.5, 3), (4, 4.5), (12.5, 16), (20, 25)])[rng.integers(4, size=count)]
    return _stream(np.interp(rng.random(count), shorter, x), rng.uniform(*formats.T) * 1e6)


def _mobile_video(rng: Generator, count: int) -> tuple[Floats, Floats]:
    lengths = np.minimum(_power_law(rng, count, 32.8285, 2.2619), _LONGEST_VIDEO)
    return _stream(lengths, rng.choice([3, 5, 10, 15], count) * 8e6 / 60)


def _call(rng: Generator, count: int) -> tuple[Floats, Floats]:
    lengths = 69.33 / 0.39 * rng.pareto(1 / 0.39, count)
    return lengths, lengths * 1.5e6 / 8


def _social_page(rng: Generator, count: int) -> tuple[Floats, Floats]:
    return _download(rng.choice([1.3e6, 1e6, 2e6, 0.75e6], count))


def _message(rng: Generator, count: int) -> tuple[Floats, Floats]:
    return _download(_power_law(rng, count, 482.3, 2.2566))


def traffic_model(name: str, session_interval: float = _SESSION_INTERVAL) -> list[App]:
    """`broadband` has three heavy apps. `smartphone` has five, of which three are chatty."""
    if name not in ("broadband", "smartphone"):
        raise refusal(
            f"there is no traffic model {shown(name)}{suggestion(name, ['broadband', 'smartphone'])}"
        )
    web = App("web", 0.74, _web_page, periods=_geometric(0.893)).every(session_interval)
    call = App("video call", 0.23, _call).every(session_interval)
    if name == "broadband":
        return [web, App("video", 0.03, _large_video, periods=_geometric(0.6)).every(session_interval), call]
    requests = _odds(np.arange(1, 101.0) ** -1.765)
    return [
        App("social", 0.2, _social_page, LogNormal(2.245, 1.333), LogNormal(1.789, 2.366), requests),
        App("video", 0.2, _mobile_video, LogNormal(2.1, 1.3)),
        App("messaging", 0.2, _message, LogNormal(2.411, 2.276)),
        replace(web, share=0.2),
        replace(call, share=0.2),
    ]
