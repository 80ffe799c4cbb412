from ipaddress import IPv4Network
from typing import Annotated, Literal, Self

from pydantic import Field, SecretStr, model_validator

from slice_control.contract_values import Duration, Url
from slice_control.provisioning.resources import KEPT_FREE
from slicewright.settings.section import Section
from synchronizers.backends import ComputeNode, Size
from synchronizers.base import Defaults
from synchronizers.openstack.options import Options

MAX_DELAY_MS = 1000  # Signalling would time out beyond this.

Name = Annotated[str, Field(min_length=1, max_length=255)]


class NodeSettings(Section):
    cores: int = Field(gt=0)
    ram_gb: float = Field(gt=0)
    site: Literal["core", "edge"] = "core"


class TestbedSettings(Section):
    mode: Literal["auto", "namespaces", "loopback"] = "auto"
    nodes: dict[str, NodeSettings] = Field(
        default={
            "local": NodeSettings(cores=32, ram_gb=64),
            "edge": NodeSettings(cores=8, ram_gb=16, site="edge"),
        },
        min_length=1,
    )
    """The compute nodes that it plays."""
    delay: Annotated[Duration, Field(le=MAX_DELAY_MS)] = 0.0
    """What the link between edge and core adds to a round trip."""

    def compute_nodes(self) -> list[ComputeNode]:
        usual = min(node.site for node in self.nodes.values())  # The core, if there is one.
        return [
            ComputeNode(
                name,
                Size(node.cores, node.ram_gb * 1024),
                used=Size(0, 0),
                zone=node.site,
                general=node.site == usual,
            )
            for name, node in self.nodes.items()
        ]


class OpenStackSettings(Section):
    cloud: Name
    """Its name in clouds.yaml."""
    management_network: Name
    operator_networks: list[IPv4Network] = Field(default=[IPv4Network("0.0.0.0/0")], min_length=1)
    ssh_user: str = Field(default=Options.ssh_user, pattern=r"^[A-Za-z_][A-Za-z0-9._-]*$")
    python: Name = Options.python
    key_name: Name | None = None
    core_flavor: Name | None = None
    core_zone: Name | None = None
    user_plane_zone: Name | None = None
    qos: bool = Options.qos
    boot_timeout: float = Field(default=Options.boot_timeout, gt=0, allow_inf_nan=False)
    poll_interval: float = Field(default=Options.poll_interval, ge=0.5, le=3600)


class VtnSettings(Section):
    url: Url
    username: Name
    password: SecretStr


class CloudSettings(Section):
    kind: Literal["local", "openstack"] = "local"
    image: str = Defaults.image
    flavor: str = Defaults.flavor
    software: Literal["standin", "oai"] = "standin"
    testbed: TestbedSettings = TestbedSettings()
    openstack: OpenStackSettings | None = None
    fabric: Literal["neutron", "vtn"] = "neutron"
    """Of an OpenStack cloud."""
    vtn: VtnSettings | None = None

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.kind == "openstack" and not self.openstack:
            raise ValueError("kind: openstack needs the section openstack, with cloud and management_network")
        if "kind" not in self.model_fields_set and self.openstack:
            raise ValueError("add kind: openstack to use the section openstack, or kind: local to leave it")
        if self.fabric == "vtn" and not (self.kind == "openstack" and self.vtn):
            raise ValueError("fabric: vtn needs kind: openstack, and the section vtn")
        return self

    def defaults(self) -> Defaults:
        return Defaults(self.image, self.flavor, self.software)

    def openstack_options(self) -> Options:
        assert self.openstack
        values = self.openstack.model_dump()
        values["operator_networks"] = tuple(map(str, self.openstack.operator_networks))
        return Options(
            **values, flavor=self.flavor, kept_free=KEPT_FREE, fabric_isolates=self.fabric == "vtn"
        )
