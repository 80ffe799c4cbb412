from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from slice_control.rates import MAX_BPS, format_rate, parse_rate


@pytest.mark.parametrize(
    "text",
    [
        *("20 Mbps", "20Mb/s", "20 mbit/s", "20 MBit/s", "20mbit", " 20\xa0mbps "),
        *("0.02 Gbps", "0,02 Gbps", "0,020 Gbps", "20000 kbps", "20 000 Kbps", "20,000,000 bps"),
    ],
)
def test_spellings_of_one_rate(text):
    assert parse_rate(text) == 20_000_000


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("20", "no unit; write 20 Mbps"),
        ("20 MB/s", "bytes.*20 Mbps"),
        ("20 MBps", "bytes"),
        ("20M", "unknown unit; write 20 Mbps"),
        ("20 Mibit/s", "unknown unit"),
        ("1,500 kbps", "write 1500 or 1.5"),
        ("1.2.3 Mbps", "number"),
        ("-1 Mbps", "positive"),
        ("0 Mbps", "from 1 bps"),
        ("5 Tbps", "to 4 Tbps"),
        ("1.5 bps", "whole number"),
    ],
)
def test_a_refusal_says_what_to_write(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse_rate(text)


def test_rates_are_written_in_the_largest_unit_with_every_digit():
    assert list(map(format_rate, (999, 1500, 20_000_000, 2**31))) == [
        "999 bps",
        "1.5 kbps",
        "20 Mbps",
        "2.147483648 Gbps",
    ]


@given(st.integers(1, MAX_BPS))
def test_what_is_written_reads_back(bps):
    assert parse_rate(format_rate(bps)) == bps


@given(st.text("0123456789.,_ e-"), st.sampled_from(["Mbps", "bps", ""]) | st.text())
def test_any_text_is_a_rate_or_refused(number, unit):
    with suppress(ValueError):
        assert 1 <= parse_rate(number + unit) <= MAX_BPS
