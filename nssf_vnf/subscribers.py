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
_PROFILE_BITS = 13  # What a position leaves of 64.
_MOST_PACKED_PROFILES = 1 << _PROFILE_BITS
_SLOTS_PER_ENTRY = 4


def _position(imsi: str) -> int:
    """The leading 1 keeps IMSIs of different lengths apart on one number line."""
    return int("1" + imsi)


class SubscriberIndex:
    """Exact entries in a hash table; ranges cut into disjoint pieces, so that one bisection finds the best.

    A slot packs an IMSI with its profile's number. Among a million that costs one cache miss, where a
    dictionary costs three and twice the memory. The few that find their slot taken go to a dictionary.
    """

    def __init__(self, subscribers: Iterable[Subscriber] = ()) -> None:
        self._overflow: dict[int, Profile] = {}
        self._profiles: list[Profile] = []
        self._starts = array("q", [0])
        self._pieces: list[Profile | None] = [None]
        numbers: dict[tuple[tuple[str, ...], str | None], int] = {}
        packed = array("Q")
        spans: list[_Span] = []
        for imsi, services, plane in subscribers:
            number = numbers.setdefault((services, plane), len(numbers))
            if number == len(self._profiles):
                self._profiles.append(Profile(services, plane))
            profile = self._profiles[number]
            if imsi.isdigit():
                if number < _MOST_PACKED_PROFILES:
                    packed.append(_position(imsi) << _PROFILE_BITS | number)
                else:
                    self._overflow[_position(imsi)] = profile
                continue
            pattern = ImsiPattern.parse(imsi)
            for length in IMSI_LENGTHS if pattern.prefix else [len(pattern.first)]:
                spans.append(
                    (_position(pattern.first[:length]), _position(pattern.last[:length]) + 1, profile)
                )
        self._cut(spans)
        self._slots = self._hash(packed)

    def find(self, imsi: str) -> Profile | None:
        position = _position(imsi)
        entry = self._slots[position % len(self._slots)]
        if entry >> _PROFILE_BITS == position:
            return self._profiles[entry % _MOST_PACKED_PROFILES]
        return self._overflow.get(position) or self._pieces[bisect_right(self._starts, position) - 1]

    def _hash(self, packed: "array[int]") -> "array[int]":
        # Prime to ten, as IMSIs often differ only in their higher digits.
        size = len(packed) * _SLOTS_PER_ENTRY // 10 * 10 + 11
        slots = array("Q", [0]) * size
        for entry in packed:
            position, number = divmod(entry, _MOST_PACKED_PROFILES)
            if slots[position % size]:
                self._overflow[position] = self._profiles[number]
            else:
                slots[position % size] = entry
        return slots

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
