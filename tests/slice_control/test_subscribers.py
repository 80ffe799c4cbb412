from contextlib import suppress
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nssf_vnf.identifiers import ImsiPattern
from nssf_vnf.subscribers import SubscriberIndex
from nssf_vnf.table import Subscriber
from slice_control.subscriber_rules import canonical_pattern, conflicts
from slice_control.subscribers import compact, merge, read_subscribers, write_subscribers
from user_files import InputError

KNOWN = {"video": {"hd", "sd"}, "web": {"web1"}, "-Vidéo 4.0": {"-1"}}
WEB, VIDEO = ("web",), ("video",)


def imsi(number):
    return f"00101{number:010d}"


def span(first, last):
    return canonical_pattern(f"{imsi(first)}-{imsi(last)}")


def read(*rows):
    return read_subscribers("\n".join(["imsi,service,plane", *rows]), "f", KNOWN)


def test_rows_as_people_type_them():
    assert read(
        f"imsi-{imsi(1)},Video,HD", f'{imsi(2)} \u2013 {imsi(9)},"web, video"', "00102*,web|video;web,sd"
    ) == [
        Subscriber(imsi(1), VIDEO, "hd"),
        Subscriber(span(2, 9), ("web", "video")),
        Subscriber("00102*", ("web", "video"), "sd"),
    ]


def test_every_bad_line_is_listed():
    rows = {
        f"{imsi(1)},web": None,
        "2.0893E+14,web": "spreadsheet",
        "1010000000001,web": "leading zeros",
        ",web": "IMSI is missing",
        f"{imsi(2)},": "service is missing",
        f"{imsi(3)},vidoe": "did you mean 'video'",
        f"{imsi(4)},web,hd": "no plane 'hd' in web",
        f"{imsi(5)},web,web1,x": "more cells",
        f"{imsi(1)},video": "(web) on line 2",
        f"{span(10, 20)},web": None,
        f"{span(12, 15)},video": None,
        f"{span(20, 30)},video": f"partly overlaps {span(10, 20)} (web) on line 11",
    }
    with pytest.raises(InputError) as caught:
        read(*rows)
    expected = [(line, cause) for line, cause in enumerate(rows.values(), 2) if cause]
    for problem, (line, cause) in zip(caught.value.problems, expected, strict=True):
        assert problem.line == line
        assert cause in problem.message


def test_the_list_of_faults_is_capped():
    with pytest.raises(InputError, match="the first 100") as caught:
        read(*["x,web"] * 500)
    assert len(caught.value.problems) == 101


def test_the_ranges_over_one_imsi_are_limited():
    with pytest.raises(InputError, match="limit of 100 ranges"):
        read(*(f"{span(n, n + 500)},web" for n in range(101)))


def test_many_subscribers_of_one_profile_are_one_range():
    told = []
    text = "imsi,service\n" + "".join(f"{imsi(n)},web\n" for n in reversed(range(100_000)))
    entries = read_subscribers(text, "f", KNOWN, lambda done, total: told.append(done / total))
    assert compact(entries) == [Subscriber(span(0, 99_999), WEB)]
    assert told == sorted(told)
    assert told[0] < told[-1] == 1


def test_an_import_replaces_its_own_patterns_and_keeps_the_rest():
    stored = [Subscriber(span(1, 9), WEB), Subscriber(imsi(20), WEB), Subscriber(imsi(30), WEB)]
    imported = [Subscriber(imsi(2), WEB), Subscriber(imsi(3), VIDEO), Subscriber(imsi(20), VIDEO)]
    assert merge(stored, imported) == [stored[0], *imported[1:], stored[2]]
    with pytest.raises(InputError, match=r"partly overlaps .* of the stored entries"):
        merge(stored, [Subscriber(span(5, 15), VIDEO)])


NUMBERS = st.integers(0, 23)
PROFILES = st.sampled_from([(WEB, None), (VIDEO, "hd"), (("-Vidéo 4.0", "web"), "-1")])
WIDE = st.tuples(NUMBERS, NUMBERS).map(lambda ends: span(*sorted(ends))) | st.sampled_from(
    ["00101*", imsi(0)[:-1] + "*", imsi(10)[:-1] + "*", span(0, 9), imsi(0)[:-1], imsi(10)[:-1]]
)
PROBES = [imsi(n)[:length] for n in range(31) for length in (14, 15)]


@st.composite
def entry_lists(draw):
    profiles = draw(st.dictionaries(WIDE, PROFILES, max_size=4))
    for first, count, profile in draw(st.lists(st.tuples(NUMBERS, st.integers(1, 10), PROFILES), max_size=3)):
        profiles |= {imsi(n): profile for n in range(first, first + count)}
    return [Subscriber(pattern, *profile) for pattern, profile in profiles.items()]


SOUND = entry_lists().filter(lambda entries: not any(conflicts(entries)))


def answers(entries):
    return list(map(SubscriberIndex(entries).find, PROBES))


@pytest.mark.parametrize("hidden", [span(0, 9), imsi(0)[:-1] + "*"])
def test_a_run_that_fills_a_range_or_prefix_still_wins(hidden):
    entries = [Subscriber(hidden, WEB), *(Subscriber(imsi(n), VIDEO) for n in range(10))]
    assert answers(compact(entries)) == answers(entries)
    assert not any(conflicts(compact(entries)))


@settings(max_examples=300)
@given(
    st.dictionaries(
        st.sets(NUMBERS, min_size=2, max_size=2).map(lambda ends: span(*sorted(ends))), PROFILES, max_size=5
    )
)
def test_conflicts_are_just_the_partial_overlaps_that_disagree(profiles):
    covered = {text: {probe for probe in PROBES if probe in ImsiPattern.parse(text)} for text in profiles}
    expected = any(
        profiles[a] != profiles[b] and covered[a] & covered[b] not in (set(), covered[a], covered[b])
        for a, b in combinations(profiles, 2)
    )
    assert any(conflicts([Subscriber(text, *profile) for text, profile in profiles.items()])) == expected


@settings(max_examples=300)
@given(SOUND)
def test_compacting_changes_no_answer_and_an_export_imports_as_no_change(entries):
    stored = compact(entries)
    assert answers(stored) == answers(entries)
    assert compact(stored) == stored
    exported = read_subscribers(write_subscribers(stored), "f", KNOWN)
    assert exported == merge(stored, exported) == stored


@settings(max_examples=300)
@given(SOUND, SOUND)
def test_imported_imsis_get_their_answers_and_a_second_import_changes_nothing(stored, imported):
    try:
        merged = merge(compact(stored), imported)
    except InputError:
        return
    find = SubscriberIndex(merged).find
    assert all(find(entry.imsi) == entry[1:] for entry in imported if entry.imsi.isdigit())
    assert not any(conflicts(merged))
    assert merge(merged, imported) == merged


@given(st.lists(st.sampled_from([*',,"\n*-|', imsi(1), imsi(7), "web", "video", "hd"]) | st.text(max_size=3)))
def test_only_our_error_escapes(pieces):
    with suppress(InputError):
        assert all(entry.services for entry in read("".join(pieces)))
