"""What the operator decides about a deployment on OpenStack."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Options:
    """docs/openstack.md explains each, under the name of its setting."""

    cloud: str
    management_network: str
    operator_networks: tuple[str, ...] = ("0.0.0.0/0",)
    ssh_user: str = "root"
    python: str = "/opt/slicewright/bin/python"
    key_name: str | None = None
    flavor: str = "m1.medium"
    """That of a tenant whose vendor names none."""
    core_flavor: str | None = None
    core_zone: str | None = None
    user_plane_zone: str | None = None
    qos: bool = True
    boot_timeout: float = 600.0
    poll_interval: float = 5.0
    kept_free: int = 0
    """The slots that new SPGW-Us leave on a host."""
    fabric_isolates: bool = False
    """Whether something other than security groups keeps the networks apart."""
