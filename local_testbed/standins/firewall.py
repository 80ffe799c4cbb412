"""A function that drops what its setting `block` lists, such as `tcp/23 icmp`."""

from pathlib import Path
from typing import ClassVar

from local_testbed.standins.function import Function
from local_testbed.standins.instance import Config
from local_testbed.standins.packets import PROTOCOLS, Flow
from synchronizers.backends import Traffic


class Firewall(Function):
    needs: ClassVar = {"block": str}

    def __init__(self, folder: Path, config: Config) -> None:
        self.apply(self.checked(config))
        super().__init__(folder, config)

    def apply(self, config: Config) -> None:
        self._blocked = {
            (PROTOCOLS.get(each.protocol), each.port) for each in Traffic.parse_all(config["block"])
        }

    def handle(self, packet: bytes, flow: Flow, segment: bytes) -> None:
        kinds = [(None, 0), *((flow.protocol, port) for port in (0, flow.source_port, flow.target_port))]
        if self._blocked.isdisjoint(kinds):
            self.passage.send(packet)
