"""Subscriber entries: from and to CSV, compacted and merged."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache

from nssf_vnf.subscribers import SubscriberIndex
from nssf_vnf.table import Subscriber
from slice_control.subscriber_rules import (
    Known,
    canonical_pattern,
    conflicts,
    position,
    reference_fault,
    spans_of,
)
from user_files.problems import Problem, Problems
from user_files.tables import read_table, write_table

_SEPARATORS = re.compile(r"[|,;+/\n]")  # None can be part of a name.
_PROGRESS_ROWS = 10_000


def read_subscribers(
    text: str, name: str, known: Known, progress: Callable[[int, int], object] | None = None
) -> list[Subscriber]:
    """The entries of a CSV file, in its order. `progress` is told the lines done and the lines in all."""
    problems = Problems()
    read_profile = _profile_reader(known)
    entries: list[Subscriber] = []
    lines: list[int] = []
    total = text.count("\n") + (not text.endswith("\n"))
    for line, row in read_table(text, name, ("imsi", "service"), ("plane",), problems):
        services, plane, fault = read_profile(row["service"], row["plane"])
        if fault:
            problems.add(Problem(fault[1], name, line, field=fault[0]))
        try:
            imsi = canonical_pattern(row["imsi"])
        except ValueError as error:
            problems.add(
                Problem(str(error) if row["imsi"] else "the IMSI is missing", name, line, field="imsi")
            )
            continue
        if not fault:
            entries.append(Subscriber(imsi, services, plane))
            lines.append(line)
            if progress and len(lines) % _PROGRESS_ROWS == 0:
                progress(min(line, total), total)
    for conflict in conflicts(entries):
        message = conflict.describe(entries, f"on line {lines[conflict.earlier]}")
        problems.add(Problem(message, name, lines[conflict.later], field="imsi"))
    problems.raise_any()
    if progress:
        progress(total, total)
    return entries


def write_subscribers(entries: Iterable[Subscriber]) -> str:
    rows = ((imsi, "|".join(services), plane) for imsi, services, plane in entries)
    return write_table(("imsi", "service", "plane"), rows)


def compact(entries: Iterable[Subscriber]) -> list[Subscriber]:
    """Sound entries, sorted, each run of consecutive IMSIs with one profile as a range. No answer changes."""
    kept = {entry.imsi: entry for entry in entries}
    exact = [kept.pop(imsi) for imsi in sorted(kept) if imsi.isdigit()]
    exact.sort(key=lambda entry: len(entry.imsi))
    wide = list(kept.values())
    spans = list(spans_of(wide))
    prefixes = {span[:2] for span in spans if wide[span.entry].imsi.endswith("*")}
    # A run that crossed the edge of a range would no longer be the narrower of the two.
    for run in _runs(exact, edges={edge for span in spans for edge in span[:2]}):
        if len(run) > 1 and (position(run[0].imsi), position(run[-1].imsi) + 1) in prefixes:
            last = run.pop()  # Else it would tie with the prefix.
            kept[last.imsi] = last
        imsi = run[0].imsi if len(run) == 1 else f"{run[0].imsi}-{run[-1].imsi}"
        kept[imsi] = Subscriber(imsi, run[0].services, run[0].plane)  # In place of a range that it hid.
    return [kept[imsi] for imsi in sorted(kept)]


def merge(stored: Iterable[Subscriber], imported: Iterable[Subscriber], name: str = "") -> list[Subscriber]:
    """An imported entry replaces the stored one of the same pattern; the others stay. The result is compact.

    Raises InputError if an imported range partly overlaps a stored one and disagrees with it.
    """
    merged = {entry.imsi: entry for entry in stored}
    exact = []
    for entry in imported:
        if entry.imsi.isdigit() and entry.imsi not in merged:
            exact.append(entry)
        else:
            merged[entry.imsi] = entry
    wide = [entry for entry in merged.values() if not entry.imsi.isdigit()]
    problems = Problems()
    for conflict in conflicts(wide):
        problems.add(Problem(conflict.describe(wide, "of the stored entries"), name, field="imsi"))
    problems.raise_any()
    if wide:  # Rows that an earlier import turned into a range are no news.
        index = SubscriberIndex(wide)
        exact = [entry for entry in exact if index.find(entry.imsi) != entry[1:]]
    return compact([*merged.values(), *exact])


def _runs(exact: list[Subscriber], edges: set[int]) -> Iterator[list[Subscriber]]:
    run: list[Subscriber] = []
    expected = 0
    for entry in exact:
        here = position(entry.imsi)
        if run and (here != expected or here in edges or entry[1:] != run[0][1:]):
            yield run
            run = []
        run.append(entry)
        expected = here + 1
    if run:
        yield run


def _profile_reader(
    known: Known,
) -> Callable[[str, str], tuple[tuple[str, ...], str | None, tuple[str, str] | None]]:
    """Reads a row's service and plane cells, in any letter case, and each distinct pair only once."""
    spellings = {service.casefold(): service for service in known}

    @cache
    def read(
        service_cell: str, plane_cell: str
    ) -> tuple[tuple[str, ...], str | None, tuple[str, str] | None]:
        typed = filter(None, map(str.strip, _SEPARATORS.split(service_cell)))
        services = tuple(dict.fromkeys(n if n in known else spellings.get(n.casefold(), n) for n in typed))
        if not services:
            return (), None, ("service", "the service is missing")
        planes = [plane for service in services for plane in known.get(service, ())]
        plane = plane_cell or None
        if plane_cell not in planes:
            plane = next((name for name in planes if name.casefold() == plane_cell.casefold()), plane)
        return services, plane, reference_fault(services, plane, known)

    return read
