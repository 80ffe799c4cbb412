"""What makes a list of subscriber entries sound, whether it came from YAML or from CSV."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from nssf_vnf.identifiers import IMSI_LENGTHS, ImsiPattern
from nssf_vnf.table import Subscriber
from user_files.problems import shown, suggestion

MAX_OVERLAP = 100  # Ranges and prefixes over one IMSI. It keeps the check linear.

Known = Mapping[str, Collection[str]]  # The names of each service's planes.


class Span(NamedTuple):
    """Positions from `start` up to, but without, `end`, and the index of the entry that covers them."""

    start: int
    end: int
    entry: int


class Conflict(NamedTuple):
    """Two entries by index, and what the later one does to the earlier."""

    later: int
    earlier: int
    relation: str

    def describe(self, entries: Sequence[Subscriber], place_of_earlier: str) -> str:
        later, earlier = entries[self.later], entries[self.earlier]
        return f"{_said(later)} {self.relation.format(f'{_said(earlier)} {place_of_earlier}'.strip())}"


_SAME = "contradicts {}; keep one"
_PARTLY = "partly overlaps {}; make one lie within the other, or keep them apart"
_CROWDED = f"overlaps more than the limit of {MAX_OVERLAP} ranges, such as {{}}"


def canonical_pattern(text: str) -> str:
    """One spelling for each IMSI, range or prefix. Raises ValueError."""
    if len(text) in IMSI_LENGTHS and text.isdigit() and text.isascii():
        return text
    # Word processors turn the hyphen of a range into a dash.
    return str(ImsiPattern.parse(text.replace("\u2013", "-")))


def position(imsi: str) -> int:
    """The leading 1 keeps IMSIs of different lengths apart on one number line."""
    return int("1" + imsi)


def spans_of(entries: Sequence[Subscriber]) -> Iterator[Span]:
    """Of the ranges and prefixes. A prefix has a span for each length of IMSI."""
    for index, entry in enumerate(entries):
        if not entry.imsi.isdigit():
            pattern = ImsiPattern.parse(entry.imsi)
            for length in IMSI_LENGTHS if pattern.prefix else [len(pattern.first)]:
                yield Span(position(pattern.first[:length]), position(pattern.last[:length]) + 1, index)


def conflicts(entries: Sequence[Subscriber]) -> Iterator[Conflict]:
    """Entries that disagree about an IMSI, where neither lies within the other."""
    first: dict[str, int] = {}
    for index, entry in enumerate(entries):
        earlier = first.setdefault(entry.imsi, index)
        if earlier != index and entries[earlier] != entry:
            yield Conflict(index, earlier, _SAME)
    spans = [span for span in spans_of(entries) if first[entries[span.entry].imsi] == span.entry]
    around: list[Span] = []
    for span in sorted(spans, key=lambda span: (span.start, -span.end)):
        around = [other for other in around if other.end > span.start]
        if len(around) >= MAX_OVERLAP:
            yield Conflict(span.entry, around[-1].entry, _CROWDED)
            return
        for other in around:
            same = other[:2] == span[:2]
            if (same or other.end < span.end) and entries[other.entry][1:] != entries[span.entry][1:]:
                earlier, later = sorted((other.entry, span.entry))
                yield Conflict(later, earlier, _SAME if same else _PARTLY)
                break
        around.append(span)


def reference_fault(services: Sequence[str], plane: str | None, known: Known) -> tuple[str, str] | None:
    """The key at fault and the cause, if a service or the plane does not exist."""
    for service in services:
        if service not in known:
            return "service", f"unknown service {shown(service)}{suggestion(service, known)}"
    planes = [name for service in services for name in sorted(known[service])]
    if plane is not None and plane not in planes:
        return (
            "plane",
            f"there is no plane {shown(plane)} in {' or '.join(services)}{suggestion(plane, planes)}",
        )
    return None


def _said(entry: Subscriber) -> str:
    plane = f", plane {entry.plane}" if entry.plane else ""
    return f"{entry.imsi} ({' and '.join(entry.services)}{plane})"
