import socket

import pytest
from hypothesis import given
from hypothesis import strategies as st

from local_testbed.standins import gtpu, gtpv2, pfcp
from local_testbed.standins.signalling import Elements, Endpoint, Malformed, Message, message

ELEMENTS = st.lists(st.tuples(st.integers(0, 0xFFF), st.binary(max_size=20)), max_size=5).map(Elements)
MESSAGES = st.builds(
    Message, st.integers(0, 255), st.none() | st.integers(0, 2**32 - 1), ELEMENTS, st.integers(0, 2**24 - 1)
)


@pytest.mark.parametrize("codec", [gtpv2, pfcp])
@given(sent=MESSAGES, cut=st.integers(1, 30))
def test_a_message_comes_back_whole_or_not_at_all(codec, sent, cut):
    data = codec.encode(sent)
    assert codec.decode(data) == sent
    with pytest.raises(Malformed):
        codec.decode(data[:-cut])


@given(st.text("0123456789", min_size=14, max_size=15))
def test_an_imsi_keeps_its_leading_zeros(imsi):
    assert gtpv2.read_digits(gtpv2.digits(imsi)) == imsi


def test_gtp_u_skips_extension_headers():
    session_container = bytes.fromhex("34ff000b 00000007 0000 00 85 01 1009 00") + b"abc"
    assert (
        gtpu.decapsulate(session_container)
        == gtpu.decapsulate(gtpu.encapsulate(7, b"abc"))
        == (255, 7, b"abc")
    )


@given(st.integers(0x30, 0x37), st.binary(max_size=24))
def test_gtp_u_gives_only_what_the_datagram_holds(flags, body):
    read = gtpu.decapsulate(bytes([flags, 255, 0, len(body)]) + bytes(4) + body)
    assert read is None or body.endswith(read[2])


def test_a_repeated_request_is_answered_again_and_handled_once():
    handled = []

    def handle(request, sender):
        handled.append(sender)
        return message(pfcp.HEARTBEAT + 1, None, [pfcp.recovery_time(len(handled))])

    with socket.socket(type=socket.SOCK_DGRAM) as peer:
        peer.bind(("127.0.0.1", 0))
        peer.settimeout(30)
        port = peer.getsockname()[1]
        Endpoint(pfcp.PROTOCOL._replace(port=port), "127.0.0.77", {pfcp.HEARTBEAT: handle})
        replies = []
        for _ in range(2):
            peer.sendto(pfcp.encode(Message(pfcp.HEARTBEAT, None, Elements(), 5)), ("127.0.0.77", port))
            replies.append(peer.recv(100))
    assert (replies[0], handled) == (replies[1], ["127.0.0.1"])
    assert pfcp.decode(replies[0]).sequence == 5
