"""What Neutron wants, read from its tables: asking its API would cost a hundred times the CPU."""

from collections import defaultdict
from dataclasses import dataclass
from ipaddress import ip_network

PORTS = """
SELECT p.id, p.mac_address, p.device_owner, p.device_id, p.status, p.admin_state_up AND n.admin_state_up,
       n.standard_attr_id, n.mtu, s.port_security_enabled
FROM ports p JOIN networks n ON n.id = p.network_id LEFT JOIN portsecuritybindings s ON s.port_id = p.id
"""
ADDRESSES = """
SELECT a.port_id, CONCAT(a.ip_address, '/', SUBSTRING_INDEX(s.cidr, '/', -1))
FROM ipallocations a JOIN subnets s ON s.id = a.subnet_id WHERE s.ip_version = 4 ORDER BY 2
"""
PAIRS = "SELECT port_id, mac_address, ip_address FROM allowedaddresspairs WHERE ip_address NOT LIKE '%:%'"
GROUPS = "SELECT port_id, security_group_id FROM securitygroupportbindings"
RULES = """
SELECT security_group_id, direction, protocol, port_range_min, port_range_max,
       remote_ip_prefix, remote_group_id
FROM securitygrouprules WHERE ethertype = 'IPv4' AND remote_address_group_id IS NULL
"""
ROUTES = "SELECT router_id, destination, nexthop FROM routerroutes WHERE nexthop NOT LIKE '%:%' ORDER BY 2, 3"


@dataclass
class Rule:
    direction: str
    protocol: str | None
    low: int | None
    high: int | None
    remote_prefix: str | None
    remote_group: str | None


@dataclass
class Port:
    id: str
    mac: str
    owner: str
    device: str
    status: str
    enabled: bool
    network: int
    mtu: int
    secured: bool
    addresses: list[str]
    pairs: list[tuple[str, str]]
    groups: list[str]
    rules: list[Rule]

    @property
    def sources(self):
        """The MAC addresses and prefixes that the port may send from."""
        own = [(self.mac, address.partition("/")[0]) for address in self.addresses]
        return [(mac, ip_network(prefix, strict=False)) for mac, prefix in own + self.pairs]


def read(cursor):
    """All ports, and each router's extra routes."""

    def grouped(query):
        cursor.execute(query)
        groups = defaultdict(list)
        for key, *rest in cursor:
            groups[key].append(tuple(rest) if len(rest) > 1 else rest[0])
        return groups

    addresses, pairs, groups, rules = map(grouped, [ADDRESSES, PAIRS, GROUPS, RULES])
    ports = []
    for key, [(mac, owner, *rest, secured)] in grouped(PORTS).items():
        own_rules = [Rule(*rule) for group in groups[key] for rule in rules[group]]
        # As in Neutron's agents, the network's own ports are trusted.
        secured = bool(secured) and not owner.startswith("network:")
        ports.append(
            Port(key, mac, owner, *rest, secured, addresses[key], pairs[key], groups[key], own_rules)
        )
    return ports, grouped(ROUTES)
