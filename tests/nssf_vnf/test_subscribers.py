import random

from hypothesis import given
from hypothesis import strategies as st

from nssf_vnf.identifiers import ImsiPattern
from nssf_vnf.subscribers import SubscriberIndex
from nssf_vnf.table import Subscriber

IMSIS = [f"001010000000{number:03}" for number in range(200)]
imsis = st.sampled_from(IMSIS)
patterns = st.one_of(
    imsis,
    st.tuples(imsis, imsis).map(lambda ends: "-".join(sorted(ends))),
    st.builds(lambda imsi, length: f"{imsi[:length]}*", imsis, st.integers(11, 14)),
).map(ImsiPattern.parse)


def index_of(*texts):
    return SubscriberIndex(Subscriber(text, (text,), None) for text in texts)


def width(pattern):
    return int(pattern.last) - int(pattern.first)


@given(st.sets(patterns, max_size=12))
def test_the_narrowest_entry_wins_as_in_a_plain_search(entries):
    index = index_of(*map(str, entries))
    for imsi in IMSIS:
        matching = [pattern for pattern in entries if imsi in pattern]
        found = index.find(imsi)
        if matching:
            pattern = ImsiPattern.parse(found.services[0])
            assert pattern in matching
            assert width(pattern) == min(map(width, matching))
        else:
            assert found is None


def test_a_tie_does_not_depend_on_the_order_of_the_entries():
    lower, upper = "001010000000001-001010000000005", "001010000000003-001010000000007"
    for index in (index_of(lower, upper), index_of(upper, lower)):
        assert index.find("001010000000004").services == (lower,)


def test_only_a_prefix_matches_imsis_of_both_lengths():
    assert index_of("00101*").find("00101000000001")
    assert not index_of("000101000000001", "000101000000000-000101000000009").find("00101000000001")


def test_exact_entries_are_found_though_they_collide_or_have_very_many_profiles():
    numbers = random.Random(0).sample(range(10**15 - 1), 20_000)
    imsis = ["9" * 15, "0" * 14, *(f"{number:015}" for number in numbers)]
    listed, others = imsis[:10_000], imsis[10_000:]
    index = SubscriberIndex(Subscriber(imsi, ("web",), imsi) for imsi in listed)
    assert [index.find(imsi).plane for imsi in listed] == listed
    assert not any(map(index.find, others))
