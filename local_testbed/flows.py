"""The OpenFlow rules of br-int, as a pure function of networks, links and ports.

As in ONOS VTN, the switch is every network's router and nothing is ever flooded. What no rule
matches is dropped.
"""

from collections.abc import Iterable, Mapping
from ipaddress import IPv4Address, IPv4Network

ADMIT, ANSWER_ARP, ROUTE, DELIVER = range(4)
MAC_PREFIX = "02:00"

# A MAC address ends in its IP address, so one rule answers for a whole network.
ARP_REPLY = ",".join(
    [
        "move:eth_src->eth_dst",
        f"set_field:{MAC_PREFIX}:00:00:00:00->eth_src",
        "move:arp_tpa->eth_src[0..31]",
        "set_field:2->arp_op",
        "move:arp_sha->arp_tha",
        "move:eth_src->arp_sha",
        "move:arp_spa->arp_tpa",
        "move:eth_src[0..31]->arp_spa",
        "in_port",
    ]
)


def mac_address(address: str | IPv4Address) -> str:
    return f"{MAC_PREFIX}:{IPv4Address(address).packed.hex(':')}"


def flow_table(
    networks: Mapping[str, IPv4Network], links: Iterable[tuple[str, str]], ports: Mapping[str, int]
) -> frozenset[str]:
    """`ports` has the OpenFlow port of each address."""
    rules = set()
    for address, port in ports.items():
        mac = mac_address(address)
        sender = f"table={ADMIT},in_port={port},eth_src={mac}"
        rules |= {
            f"{sender},arp,arp_op=1,arp_spa={address},actions=goto_table:{ANSWER_ARP}",
            f"{sender},ip,nw_src={address},actions=goto_table:{ROUTE}",
            f"table={DELIVER},ip,nw_dst={address},actions=set_field:{mac}->eth_dst,output:{port}",
        }
    for cidr in networks.values():
        rules |= {
            f"table={ANSWER_ARP},arp,arp_spa={cidr},arp_tpa={cidr},actions={ARP_REPLY}",
            f"table={ROUTE},ip,nw_src={cidr},nw_dst={cidr},actions=goto_table:{DELIVER}",
        }
    for one, other in links:
        if one != other and one in networks and other in networks:
            rules |= {_route(networks[one], networks[other]), _route(networks[other], networks[one])}
    return frozenset(rules)


def _route(source: IPv4Network, target: IPv4Network) -> str:
    actions = f"dec_ttl,set_field:{mac_address(target[1])}->eth_src,goto_table:{DELIVER}"
    return f"table={ROUTE},ip,nw_src={source},nw_dst={target},actions={actions}"
