"""Finds a subscriber's entry: the exact one, else the narrowest range or prefix."""

import heapq
from array import array
from bisect import bisect_right
from collections.abc import Iterable
from typing import NamedTuple

from nssf_vnf.identifiers import IMSI_LENGTHS, ImsiPattern
from nssf_vnf.table import Subscriber


class Profile(NamedTuple):
    services: tuple[str, ...]
    plane: str | None


_Span = tuple[int, int, Profile]


def _position(imsi: str) -> int:
    """The leading 1 keeps IMSIs of different lengths apart on one number line."""
    return int("1" + imsi)


class SubscriberIndex:
    """Exact entries in a dictionary; ranges cut into disjoint pieces, so that one bisection finds the best.

    Equal profiles are one object, so an entry costs little more than its key.
    """

    def __init__(self, subscribers: Iterable[Subscriber] = ()) -> None:
        self._exact: dict[int, Profile] = {}
        self._starts = array("q", [0])
        self._pieces: list[Profile | None] = [None]
        profiles: dict[tuple[tuple[str, ...], str | None], Profile] = {}
        spans: list[_Span] = []
        for imsi, services, plane in subscribers:
            profile = profiles.get((services, plane))
            if profile is None:
                profile = profiles[services, plane] = Profile(services, plane)
            if imsi.isdigit():
                self._exact[_position(imsi)] = profile
                continue
            pattern = ImsiPattern.parse(imsi)
            for length in IMSI_LENGTHS if pattern.prefix else [len(pattern.first)]:
                spans.append(
                    (_position(pattern.first[:length]), _position(pattern.last[:length]) + 1, profile)
                )
        self._cut(spans)

    def find(self, imsi: str) -> Profile | None:
        position = _position(imsi)
        return self._exact.get(position) or self._pieces[bisect_right(self._starts, position) - 1]

    def _cut(self, spans: list[_Span]) -> None:
        """Sweep from left to right with the open spans in a heap. Of two equally narrow, the lower wins."""
        spans.sort(key=lambda span: span[0], reverse=True)
        # The plane is text here because None cannot be compared.
        open_spans: list[tuple[int, int, tuple[str, ...], str, Profile]] = []
        while spans or open_spans:
            if spans and (not open_spans or spans[-1][0] <= open_spans[0][1]):
                here = spans[-1][0]
            else:
                here = open_spans[0][1]
            while spans and spans[-1][0] == here:
                _, end, profile = spans.pop()
                heapq.heappush(open_spans, (end - here, end, profile.services, repr(profile.plane), profile))
            while open_spans and open_spans[0][1] <= here:
                heapq.heappop(open_spans)
            self._starts.append(here)
            self._pieces.append(open_spans[0][-1] if open_spans else None)
