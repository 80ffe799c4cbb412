"""Sets of tracking areas, given as lists and ranges, and the slices that are available in them."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from nssf_vnf.identifiers import quoted
from nssf_vnf.nnssf.slices import Slice
from nssf_vnf.nnssf.values import (
    Json,
    Plmn,
    Snssai,
    Tai,
    each,
    json_object,
    plmn_json,
    present,
    read_plmn,
    read_tac,
    read_tai,
    snssai_json,
    tai_json,
    text,
)

MAX_RANGES = 64
_HEX_DIGITS = "0123456789abcdef"
_PATTERN_PART = re.compile(r"([0-9A-Fa-f.]|\\d|\[\^?(?:[0-9A-Fa-f](?:-[0-9A-Fa-f])?)+\])(?:\{([1-6])\})?")


@dataclass(frozen=True)
class TacRange:
    """From `first` to `last`, and if it was a pattern, with only these `digits` at each place."""

    plmn: Plmn
    first: str
    last: str
    pattern: str | None = None
    digits: tuple[str, ...] = ()

    def __contains__(self, tai: Tai) -> bool:
        plmn, tac = _padded(tai)
        if plmn != self.plmn or not self.first.zfill(6) <= tac <= self.last.zfill(6):
            return False
        return all(digit in allowed for digit, allowed in zip(tac[::-1], self.digits[::-1], strict=False))

    def json(self) -> Json:
        tacs = {"pattern": self.pattern} if self.pattern else {"start": self.first, "end": self.last}
        return {"plmnId": plmn_json(self.plmn), "tacRangeList": [tacs]}


@dataclass(frozen=True)
class Area:
    tais: tuple[Tai, ...] = ()
    ranges: tuple[TacRange, ...] = ()

    @classmethod
    def read(cls, holder: Json, *tais: Tai) -> "Area":
        """The holder's taiList and taiRangeList, after these `tais`."""
        ranges = [tacs for listed in each(holder, "taiRangeList", _read_tai_range) for tacs in listed]
        if len(ranges) > MAX_RANGES:
            raise ValueError(f"taiRangeList has more than {MAX_RANGES} ranges")
        return cls((*tais, *each(holder, "taiList", read_tai)), tuple(ranges))

    def __contains__(self, tai: Tai) -> bool:
        return _padded(tai) in self._listed or any(tai in tacs for tacs in self.ranges)

    def __bool__(self) -> bool:
        return bool(self.tais or self.ranges)

    def plmns(self) -> set[Plmn]:
        return {plmn for plmn, _ in self.tais} | {tacs.plmn for tacs in self.ranges}

    def authorize(self, slices: Iterable[Slice]) -> list[Json]:
        """AuthorizedNssaiAvailabilityData for each TAI and range that has one of these slices."""
        ready = [found for found in slices if found.is_ready]
        entries = []
        for tai in _distinct([*self.tais, *self._named_in_ranges(ready)]).values():
            entries.append(_entry(tai, [found.snssai for found in ready if found.is_available(tai)]))
        for tacs in self.ranges:
            throughout = [found.snssai for found in ready if found.is_in(tacs.plmn) and not found.tacs]
            entries.append(_entry((tacs.plmn, tacs.first), throughout) | {"taiRangeList": [tacs.json()]})
        return [entry for entry in entries if "supportedSnssaiList" in entry]

    @cached_property
    def _listed(self) -> dict[Tai, Tai]:
        return _distinct(self.tais)

    def _named_in_ranges(self, slices: list[Slice]) -> Iterator[Tai]:
        """The TAIs of a range that have more slices than the rest of it."""
        named = sorted({tac for found in slices for tac in found.tacs}) if self.ranges else []
        for tacs in self.ranges:
            yield from (tai for tac in named if (tai := (tacs.plmn, f"{tac:06x}")) in tacs)


def _padded(tai: Tai) -> Tai:
    return tai[0], tai[1].zfill(6)


def _distinct(tais: Iterable[Tai]) -> dict[Tai, Tai]:
    """From the padded form to the first spelling, in which the AMF is answered."""
    found: dict[Tai, Tai] = {}
    for tai in tais:
        found.setdefault(_padded(tai), tai)
    return found


def _entry(tai: Tai, snssais: list[Snssai]) -> Json:
    return present(tai=tai_json(tai), supportedSnssaiList=[snssai_json(snssai) for snssai in snssais])


def _read_tai_range(value: object) -> list[TacRange]:
    fields = json_object(value, "the range")
    plmn = read_plmn(fields.get("plmnId"))
    if ranges := each(fields, "tacRangeList", lambda item: _read_tac_range(plmn, item)):
        return ranges
    raise ValueError("tacRangeList is missing")


def _read_tac_range(plmn: Plmn, value: object) -> TacRange:
    fields = json_object(value, "the range")
    if pattern := text(fields, "pattern"):
        digits = _digits_by_place(pattern)
        first, last = ("".join(allowed[end] for allowed in digits) for end in (0, -1))
        return TacRange(plmn, first, last, pattern, digits)
    first, last = read_tac(fields.get("start")), read_tac(fields.get("end"))
    if int(first, 16) > int(last, 16):
        raise ValueError(f"the range from {first} to {last} ends before it starts")
    return TacRange(plmn, first, last)


def _digits_by_place(pattern: str) -> tuple[str, ...]:
    """A peer's regular expression is never run whole: it could take for ever."""
    bare = pattern.removeprefix("^").removesuffix("$")
    places: list[str] = []
    if len(bare) <= 200 and not _PATTERN_PART.sub("", bare):
        for part, count in _PATTERN_PART.findall(bare):
            try:
                allowed = "".join(re.findall(part, _HEX_DIGITS, re.IGNORECASE))
            except re.error:
                allowed = ""
            places += [allowed] * int(count or 1)
    if len(places) not in (4, 6) or not all(places):
        raise ValueError(
            f"pattern {quoted(pattern)} must give six (or four) places, each a hex digit, a class or a dot, "
            "such as ^0001[0-9a-f]{2}$"
        )
    return tuple(places)
