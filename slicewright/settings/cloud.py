from typing import Literal

from pydantic import Field

from slicewright.settings.section import Section
from synchronizers.backends import ComputeNode, Size


class NodeSettings(Section):
    cores: int = Field(gt=0)
    ram_gb: float = Field(gt=0)


class TestbedSettings(Section):
    mode: Literal["auto", "namespaces", "loopback"] = "auto"
    nodes: dict[str, NodeSettings] = Field(default={"local": NodeSettings(cores=32, ram_gb=64)}, min_length=1)
    """The compute nodes that it plays."""

    def compute_nodes(self) -> list[ComputeNode]:
        return [
            ComputeNode(name, Size(node.cores, node.ram_gb * 1024), used=Size(0, 0))
            for name, node in self.nodes.items()
        ]


class CloudSettings(Section):
    image: str = "slicewright-standins"
    flavor: str = "m1.medium"
    software: Literal["standin", "oai"] = "standin"
    testbed: TestbedSettings = TestbedSettings()
