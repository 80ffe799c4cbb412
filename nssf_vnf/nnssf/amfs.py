"""What each AMF says that it supports in its tracking areas."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from nssf_vnf.nnssf.areas import MAX_RANGES, Area
from nssf_vnf.nnssf.slices import Slices
from nssf_vnf.nnssf.values import (
    Json,
    Snssai,
    Tai,
    each,
    json_object,
    present,
    read_sd,
    read_snssai,
    read_tai,
    text,
)

_is_amf_set_id = re.compile(r"[0-9]{3}-[0-9]{2,3}-[0-9a-f]{2}-[0-3][0-9a-f]{2}").fullmatch
_SdRange = tuple[int, str, str]  # An SST with its first and last SD. An absent SD counts as ffffff.


@dataclass(frozen=True)
class Support:
    area: Area
    sd_ranges: tuple[_SdRange, ...]

    def __contains__(self, snssai: Snssai) -> bool:
        sd = snssai[1] or "ffffff"
        return any(sst == snssai[0] and first <= sd <= last for sst, first, last in self.sd_ranges)


@dataclass(frozen=True)
class Amf:
    supports: tuple[Support, ...]
    set_id: str | None

    @classmethod
    def read(cls, document: object) -> "Amf":
        """Read an NssaiAvailabilityInfo. Raises ValueError."""
        fields = json_object(document, "the body")
        supports = each(fields, "supportedNssaiAvailabilityData", _read_support)
        if not supports:
            raise ValueError("supportedNssaiAvailabilityData is missing or empty")
        if sum(len(support.area.ranges) for support in supports) > MAX_RANGES:
            raise ValueError(f"there are more than {MAX_RANGES} TAC ranges")
        return cls(tuple(supports), read_amf_set_id(fields))

    def serves(self, snssais: Iterable[Snssai], tai: Tai) -> bool:
        here = [support for support in self.supports if tai in support.area]
        return all(any(snssai in support for support in here) for snssai in snssais)

    def shares_a_slice(self, slices: Slices) -> bool:
        return any(
            snssai in support and any(map(found.is_in, support.area.plmns()))
            for support in self.supports
            for snssai, found in slices.items()
        )

    def authorize(self, slices: Slices) -> list[Json]:
        return [
            entry
            for support in self.supports
            for entry in support.area.authorize(found for found in slices.values() if found.snssai in support)
        ]


def redirection(amfs: Mapping[str, Amf], nf_id: str, allowed: list[Snssai], tai: Tai | None) -> Json:
    """Name other AMFs if the one that asks has said that it cannot serve the allowed NSSAI."""
    asking = amfs.get(nf_id.lower())
    if tai is None or asking is None or asking.serves(allowed, tai):
        return {}
    candidates = {other_id: amf for other_id, amf in amfs.items() if amf.serves(allowed, tai)}
    set_ids = {amf.set_id for amf in candidates.values()}
    # An AMF may look for its successor by set alone, and must not find itself.
    is_one_other_set = len(set_ids) == 1 and asking.set_id not in set_ids
    return present(candidateAmfList=list(candidates), targetAmfSet=is_one_other_set and set_ids.pop())


def read_amf_set_id(holder: Json) -> str | None:
    set_id = (text(holder, "amfSetId") or "").lower()
    if set_id and not _is_amf_set_id(set_id):
        raise ValueError("amfSetId must be MCC-MNC-REGION-SET, such as 001-01-ca-3f8")
    return set_id or None


def _read_support(value: object) -> Support:
    fields = json_object(value, "the entry")
    listed = each(fields, "supportedSnssaiList", _read_extended_snssai)
    if not listed:
        raise ValueError("supportedSnssaiList is missing or empty")
    area = Area.read(fields, read_tai(fields.get("tai")))
    return Support(area, tuple(sds for sd_ranges in listed for sds in sd_ranges))


def _read_extended_snssai(value: object) -> list[_SdRange]:
    fields = json_object(value, "the S-NSSAI")
    sst, sd = read_snssai(fields)
    if fields.get("wildcardSd") is True:
        return [(sst, "000000", "ffffff")]
    ranges = each(fields, "sdRanges", lambda item: json_object(item, "the range"))
    only = sd or "ffffff"
    return [(sst, read_sd(sds.get("start")), read_sd(sds.get("end"))) for sds in ranges] or [
        (sst, only, only)
    ]
