"""sFlow from a real br-int, which the playbook turns on, read by our parser and by tshark."""

import json
import re
import socket
import struct
import subprocess
import sys

import pytest

from slice_control.monitoring.gtpu import tunnel_packet
from slice_control.monitoring.sflow import parse
from synchronizers.ansible import Ansible
from tests.support import guests
from tests.support.system import SEARCH_PATH, eventually, require
from tests.support.testbeds import started

pytestmark = pytest.mark.integration

SEND_GTP = """
import socket, struct, sys
link = socket.socket(type=socket.SOCK_DGRAM)
for size in range(100, 1300, 4):
    link.sendto(struct.pack("!BBHI", 0x30, 255, size, size) + b"\\x45" + bytes(size - 1), (sys.argv[1], 2152))
"""


@pytest.fixture(scope="module")
def testbed(tmp_path_factory):
    with started(tmp_path_factory.mktemp("sflow")) as testbed:
        yield testbed


def write_pcap(path, datagrams):
    with path.open("wb") as file:
        file.write(struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 101))  # Bare IP packets.
        for data in datagrams:
            ip = struct.pack("!BBH4xBB2x4s4s", 0x45, 0, len(data) + 28, 64, 17, b"\x7f\0\0\1", b"\x7f\0\0\1")
            packet = ip + struct.pack("!HHHH", 50000, 6343, len(data) + 8, 0) + data
            file.write(struct.pack("<IIII", 0, 0, len(packet), len(packet)) + packet)


def tshark(path, *fields):
    """One list of values for each field, over the whole capture."""
    command = [require("tshark"), "-n", "-r", path, "-T", "json", *(f"-e{field}" for field in fields)]
    packets = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    return [
        [int(value, 0) for each in packets for value in each["_source"]["layers"].get(field, [])]
        for field in fields
    ]


def relabelled(data):
    """tshark 4.0 loses its place at records 1004 and 1005. It can skip them under a vendor's number."""
    return re.sub(rb"\0\0\x03[\xec\xed](?=\0\0\0[\x08\x0c\x10])", struct.pack("!I", 4413 << 12 | 1), data)


def test_the_parser_agrees_with_tshark(testbed, tmp_path):
    sender, receiver = (testbed.cloud.ensure_server(guests.spec(name)).addresses["ran"] for name in "ab")
    captured, flows, counters, packets = [], [], [], []

    def has_counted_the_burst():
        """A switch that is short of CPU drops the end of it, and may report counters before samples."""
        captured.append(inbox.recv(65535))
        datagram = parse(captured[-1])
        flows.extend(datagram.flows)
        counters.extend(datagram.counters)
        sampled = (tunnel_packet(flow.header) for flow in datagram.flows)
        packets.extend(each for each in sampled if each and each.source == sender)
        return len(packets) > 20 and any(c.port_name == sender and c.in_packets >= 80 for c in counters)

    with socket.socket(type=socket.SOCK_DGRAM) as inbox:
        inbox.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 20)
        inbox.bind(("127.0.0.1", 0))
        inbox.settimeout(30)
        testbed.fabric.sample(inbox.getsockname(), rate=2)
        assert guests.inside(testbed, "a", sys.executable, "-c", SEND_GTP, receiver).returncode == 0
        eventually(has_counted_the_burst)

    write_pcap(tmp_path / "sflow.pcap", map(relabelled, captured))
    rates, lengths, teids, octets_in, octets_out = tshark(
        tmp_path / "sflow.pcap",
        "sflow.flow_sample.sampling_rate",
        "sflow_245.header.frame_length",
        "gtp.teid",
        "sflow_245.ifinoct",
        "sflow_245.ifoutoct",
    )
    assert rates == [flow.sampling_rate for flow in flows]
    assert lengths == [flow.frame_bytes + 4 for flow in flows]
    assert {packet.teid for packet in packets} <= set(teids)
    assert all(packet.user_bytes == packet.teid for packet in packets)
    assert (octets_in, octets_out) == ([c.in_octets for c in counters], [c.out_octets for c in counters])


def test_the_playbook_turns_sflow_on_once(testbed, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", SEARCH_PATH)
    database = f"unix:{next(testbed.folder.rglob('db.sock'))}"
    variables = {
        "ansible_connection": "local",
        "ansible_python_interpreter": sys.executable,
        "ovs_become": False,
        "ovs_db": database,
        "agent": "lo",
        "collector": "127.0.0.1:16343",
        "sampling": 32,
    }
    ansible = Ansible(tmp_path / "ansible")
    assert [bool(ansible.run("sflow.yml", "node", variables).get("changed")) for _ in range(2)] == [
        True,
        False,
    ]
    ansible.close()
    shown = [
        require("ovs-vsctl"),
        f"--db={database}",
        "--bare",
        "--columns=targets,sampling",
        "list",
        "sflow",
    ]
    assert subprocess.run(shown, capture_output=True, text=True).stdout.split() == ["127.0.0.1:16343", "32"]
