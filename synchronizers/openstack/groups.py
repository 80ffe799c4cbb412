"""Security groups: one for each service's network, and those of the management ports."""

import threading
from collections.abc import Iterable
from typing import NamedTuple

from sqlalchemy import make_url

from synchronizers.backends import ServerSpec
from synchronizers.faults import Waiting
from synchronizers.openstack.api import Api, Json
from synchronizers.openstack.options import Options
from synchronizers.openstack.owned import Owned

ANYWHERE = "0.0.0.0/0"
SSH_PORT, DNS_PORT, MYSQL_PORT = 22, 53, 3306
_NETWORK, _ACCESS = "slicewright-network-", "slicewright-access"


class Rule(NamedTuple):
    """In Neutron's words."""

    direction: str
    remote_ip_prefix: str | None = ANYWHERE
    protocol: str | None = None
    port_range_min: int | None = None
    port_range_max: int | None = None
    ethertype: str = "IPv4"
    remote_group_id: str | None = None

    @classmethod
    def of(cls, rule: Json) -> "Rule":
        read = cls(*(rule[name] for name in cls._fields))
        return read._replace(remote_ip_prefix=read.remote_ip_prefix or _EVERYWHERE[read.ethertype])


_EVERYWHERE = {"IPv4": ANYWHERE, "IPv6": "::/0"}
# As a new group has them.
_ALL_OUT = {Rule("egress", prefix, ethertype=kind) for kind, prefix in _EVERYWHERE.items()}


class Groups:
    def __init__(self, api: Api, mark: str, options: Options) -> None:
        self._api, self._options = api, options
        self._groups = Owned(api, mark, "/security-groups", "security_group")
        self._locks: dict[str, threading.Lock] = {}

    def admit(self, network: str, sources: Iterable[str], *, only: bool) -> None:
        """Let these subnets reach the network's servers, and with `only`, no others."""
        self._ensure(_NETWORK + network, {*_ALL_OUT, *(Rule("ingress", each) for each in sources)}, only)

    def of_network(self, network: str) -> str:
        for group in self._groups.named(_NETWORK + network):
            return str(group["id"])
        raise Waiting(f"waiting for the security group of the network {network}")

    def of_management_port(self, spec: ServerSpec) -> list[str]:
        """Servers may open no connection there but to a database, or it would be a way round the graph."""
        own = self._from_operators(spec.published.values())
        if spec.role == "nssf" and (database := spec.config.get("database")):
            port = make_url(database).port or MYSQL_PORT
            own |= {
                Rule("egress", ANYWHERE, "tcp", port, port),
                Rule("egress", ANYWHERE, "udp", DNS_PORT, DNS_PORT),
            }
        wanted = {_ACCESS: self._from_operators([SSH_PORT]), f"{_ACCESS}-{spec.role}": own}
        return [self._ensure(name, rules, only=True) for name, rules in wanted.items() if rules]

    def delete_of_network(self, network: str) -> None:
        for group in self._groups.named(_NETWORK + network, fresh=True):
            self._groups.delete(group)

    def delete_of_management(self) -> None:
        for group in self._groups.listing.fresh():
            if group["name"].startswith(_ACCESS):
                self._groups.delete(group)

    def _from_operators(self, ports: Iterable[int]) -> set[Rule]:
        sources = self._options.operator_networks
        return {Rule("ingress", source, "tcp", port, port) for port in ports for source in sources}

    def _ensure(self, name: str, rules: set[Rule], only: bool) -> str:
        with self._locks.setdefault(name, threading.Lock()):
            group = self._groups.ensure(name)
            held = {rule["id"]: Rule.of(rule) for rule in group["security_group_rules"]}
            lacking = [
                {**rule._asdict(), "security_group_id": group["id"]} for rule in rules - {*held.values()}
            ]
            extra = [rule_id for rule_id, rule in held.items() if only and rule not in rules]
            try:
                if lacking:
                    self._api.call(
                        "network", "POST", "/security-group-rules", {"security_group_rules": lacking}
                    )
                for rule_id in extra:
                    self._api.delete("network", f"/security-group-rules/{rule_id}")
            finally:
                if lacking or extra:
                    self._groups.listing.outdate()
            return str(group["id"])
