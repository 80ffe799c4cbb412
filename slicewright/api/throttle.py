"""Limits on how often something may be done."""

import ipaddress
import math
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable

from fastapi import HTTPException
from starlette.types import Scope

_REMEMBERED_KEYS = 20_000


class Throttle:
    """A token bucket for each key. For one thread."""

    def __init__(self, per_second: float, burst: float, clock: Callable[[], float] = time.monotonic) -> None:
        self._interval = 1 / per_second
        self._slack = (burst - 1) * self._interval
        self._clock = clock
        self._full_at: OrderedDict[Hashable, float] = OrderedDict()

    def wait(self, key: Hashable) -> float:
        """Seconds until the key has a turn."""
        return max(0.0, self._full_at.get(key, -math.inf) - self._slack - self._clock())

    def spend(self, key: Hashable) -> None:
        self._full_at[key] = max(self._full_at.pop(key, -math.inf), self._clock()) + self._interval
        if len(self._full_at) > _REMEMBERED_KEYS:
            self._full_at.popitem(last=False)


def too_many(what: str, wait: float) -> HTTPException:
    seconds = math.ceil(wait)
    return HTTPException(429, f"too many {what}; try again in {seconds} s", {"Retry-After": str(seconds)})


def source_of(scope: Scope) -> str:
    """The caller's address or, as one IPv6 host may use a whole /64, its network."""
    host = str((scope.get("client") or [""])[0])
    try:
        address = ipaddress.IPv6Address(host)
    except ValueError:
        return host
    return str(address.ipv4_mapped or ipaddress.IPv6Network((int(address), 64), strict=False))
