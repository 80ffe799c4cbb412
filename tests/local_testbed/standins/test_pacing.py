import pytest

from local_testbed.standins.pacing import Pacer

RATE, PACKET = 8_000_000, 1000


def delivered(offers):
    """Bit/s that get through in ten seconds, and the longest wait, for each of local and passing."""
    pacer, sent, waits = Pacer(), dict.fromkeys(offers, 0), dict.fromkeys(offers, 0)
    arrivals = sorted(
        (n * 8 * PACKET / bps, local) for local, bps in offers.items() for n in range(10 * bps // 8 // PACKET)
    )
    for now, local in arrivals:
        if (leaves := pacer.departure(now + 100, PACKET, RATE, local)) is not None:
            sent[local] += 8 * PACKET / 10
            waits[local] = max(waits[local], leaves - now - 100)
    return sent, waits


@pytest.mark.parametrize("local", [True, False])
def test_either_path_alone_gets_the_rate(local):
    assert delivered({local: 3 * RATE})[0][local] == pytest.approx(RATE, rel=0.01)


def test_both_paths_share_the_rate_and_local_packets_never_wait_for_the_others():
    sent, waits = delivered({True: RATE // 4, False: 2 * RATE})
    assert sent == pytest.approx({True: RATE / 4, False: RATE * 3 / 4}, rel=0.02)
    assert waits[True] == 0
