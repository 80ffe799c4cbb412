"""A passing failure inside the agent costs one call at most."""

import errno
import socket
import threading
from unittest.mock import Mock

import pytest

from local_testbed import rpc, switch
from synchronizers.faults import PassingFault


def test_the_agent_outlives_a_failed_accept():
    ours, theirs = socket.socketpair()
    outcomes = [OSError(errno.EMFILE, "Too many open files"), (theirs, ""), SystemExit]
    with ours, ours.makefile("rb") as answers:
        ours.sendall(b'["ping", {}]\n')
        with pytest.raises(SystemExit):
            rpc.serve(Mock(accept=Mock(side_effect=outcomes)), {"ping": lambda: "pong"})
        assert rpc.result_of(answers.readline()) == "pong"


def test_a_delay_can_be_set_after_a_try_that_left_its_link_and_port(monkeypatch):
    links, ports = [], []

    def ip(commands):
        for words in (command.split() for command in commands if command.startswith("link add")):
            assert words[3] not in links, "File exists"
            links.append(words[3])

    def vsctl(command):
        assert not ports or command.startswith("--may-exist"), "the port exists"
        ports.append(command)

    line = Mock()
    monkeypatch.setattr(switch, "DelayLine", Mock(side_effect=[PassingFault("not now"), line]))
    bridge = object.__new__(switch.Switch)
    bridge._lock, bridge._delay_line, bridge._vsctl = threading.RLock(), None, vsctl
    bridge._namespace = Mock(ip=ip, run=lambda _: list(enumerate(links)))
    with pytest.raises(PassingFault):
        bridge.delay(0.01)
    bridge.delay(0.02)
    assert line.seconds == 0.02
