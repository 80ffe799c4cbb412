import socket
import struct
import threading
import time

import pytest
from hypothesis import given
from hypothesis import strategies as st

from slice_control.monitoring.collector import Collector
from slice_control.monitoring.gtpu import tunnel_packet
from slice_control.monitoring.meter import Meter
from slice_control.monitoring.readings import Target
from slice_control.monitoring.sflow import CounterSample, FlowSample, MalformedDatagram, parse
from tests.support.sflow import counter_sample, datagram, flow_sample, gtp_frame, item, words
from tests.support.system import eventually

FRAME = gtp_frame("10.0.9.2", "10.0.5.2")
WHOLE = datagram(flow_sample(FRAME), counter_sample("10.0.9.2"), flow_sample(FRAME, expanded=True))


@pytest.mark.parametrize("expanded", [False, True])
@pytest.mark.parametrize("agent", ["192.0.2.1", "2001:db8::1"])
def test_samples_are_read_and_unknown_ones_skipped_and_counted(expanded, agent):
    vendors_own = 4413 << 12 | 1
    read = parse(
        datagram(
            item(vendors_own, b"12345678"),
            flow_sample(FRAME[:61], rate=64, expanded=expanded, extra=[item(vendors_own, b"odd")]),
            counter_sample("tap0", (2**40, 7), (300, 3), expanded),
            agent=agent,
        )
    )
    assert (read.agent, read.skipped) == (agent, 2)
    assert read.flows == [FlowSample(64, 1450, FRAME[:61])]
    assert read.counters == [CounterSample(9, "tap0", 2**40, 7, 300, 3)]


@pytest.mark.parametrize(
    "sample",
    [
        flow_sample(FRAME, rate=0),
        counter_sample("tap0", sent=(2**64 - 1, 7)),
        counter_sample("tap0", received=(2**64 - 1, 7)),
    ],
    ids=["rate", "in", "out"],
)
def test_what_an_agent_does_not_know_is_not_read_as_no_load(sample):
    read = parse(datagram(sample))
    assert (read.flows, read.counters, read.skipped) == ([], [], 1)


def test_an_agent_without_an_address_goes_by_its_senders():
    heard = []
    collector = Collector(("127.0.0.1", 0), ["127.0.0.3"], [lambda read, _: heard.append(read)])
    collector.take(words(5, 0) + WHOLE[12:], "127.0.0.3", 1.0)
    collector.close()
    assert [(read.agent, read.flows) for read in heard] == [("127.0.0.3", parse(WHOLE).flows)]


@pytest.mark.parametrize(
    ("flags", "optional"),
    [
        (0x32, "0001 00 85"),
        (0x34, "0000 00 85 01 1009 00"),
        (0x36, "0001 00 82 02 000001000000 85 01 1009 00"),
    ],
)
def test_optional_gtp_u_headers_are_not_the_users_bytes(flags, optional):
    extra = bytes.fromhex(optional)
    frame = FRAME[:42] + struct.pack("!BBHI", flags, 255, 1400 + len(extra), 7) + extra + FRAME[50:]
    assert tunnel_packet(frame) == tunnel_packet(FRAME)
    assert all(1400 <= tunnel_packet(frame[:cut]).user_bytes < 1400 + len(extra) for cut in range(50, 70))


@pytest.mark.parametrize("flags", [0x20, 0x50])
def test_another_protocol_on_gtp_us_port_is_no_load(flags):
    assert tunnel_packet(FRAME[:42] + bytes([flags]) + FRAME[43:]) is None


def test_every_truncation_is_refused():
    for length in range(len(WHOLE)):
        with pytest.raises(MalformedDatagram):
            parse(WHOLE[:length])


def damaged(edits):
    data = bytearray(WHOLE)
    for place, value in edits:
        data[place] = value
    return bytes(data)


@given(
    st.binary(max_size=200)
    | st.binary(max_size=200).map(lambda tail: WHOLE[:28] + tail)
    | st.binary(max_size=80).map(lambda frame: datagram(flow_sample(FRAME[:14] + frame)))
    | st.lists(st.tuples(st.integers(0, len(WHOLE) - 1), st.integers(0, 255)), max_size=6).map(damaged)
)
def test_any_datagram_is_either_read_or_refused(data):
    meter = Meter()
    meter.watch({"a": Target("10.0.9.2", "10.0.9.2", 10**6, 10**6)})
    try:
        meter.take(parse(data), 1.0)
    except MalformedDatagram:
        assert meter.readings(1.0) == {}
    assert all(reading.utilization >= 0 for reading in meter.readings(1.0).values())


def test_only_known_agents_are_heard():
    heard = []
    collector = Collector(("127.0.0.1", 0), ["127.0.0.2/31"], [lambda read, _: heard.append(read)])
    for sender, data in [("127.0.0.9", WHOLE), ("127.0.0.3", WHOLE[:50]), ("127.0.0.3", WHOLE)]:
        with socket.socket(type=socket.SOCK_DGRAM) as agent:
            agent.bind((sender, 0))
            agent.sendto(data, collector.address)
    eventually(lambda: heard)
    collector.close()
    assert heard == [parse(WHOLE)]
    assert (collector.counts["from_unknown_agents"], collector.counts["malformed"]) == (1, 1)


def test_a_datagram_that_waited_for_a_stalled_collector_keeps_its_time_of_arrival():
    """Or the backlog would read as a burst of load, and earn a twin."""
    times, stalled = [], threading.Event()

    def sink(_, now):
        times.append(now)
        stalled.wait(30)

    collector = Collector(("127.0.0.1", 0), ["127.0.0.1"], [sink])
    with socket.socket(type=socket.SOCK_DGRAM) as agent:
        agent.sendto(WHOLE, collector.address)
        eventually(lambda: times and time.monotonic() > times[0] + 0.1)
        agent.sendto(WHOLE, collector.address)
    sent = time.monotonic()
    eventually(lambda: time.monotonic() > sent + 0.5)
    woken = time.monotonic()
    stalled.set()
    eventually(lambda: len(times) == 2)
    collector.close()
    assert times[0] <= times[1] < woken
