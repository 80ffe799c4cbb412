"""The OpenFlow rules of br-int, as a pure function of networks, links and ports.

As in ONOS VTN, the switch is every network's router and nothing is ever flooded. What no rule
matches is dropped. reg0 holds the site that a packet came in at, and reg1 the address that it goes to next.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from ipaddress import IPv4Address, IPv4Network

from synchronizers.backends import Detour

ADMIT, ANSWER_ARP, ROUTE, STEER, DELIVER = range(5)
MAC_PREFIX = "02:00"
DELAY_PORT = 60_000

_FIRST_STOP, _LAST_STOP, _NEXT_STOP = 1000, 2000, 3000
_ONWARDS = f"move:ip_dst->reg1,goto_table:{DELIVER}"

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


@dataclass(frozen=True)
class Layout:
    """All that the rules depend on, besides the ports."""

    networks: Mapping[str, IPv4Network] = field(default_factory=dict)
    links: Sequence[tuple[str, str]] = ()
    detours: Sequence[Detour] = ()
    at_edge: frozenset[str] = frozenset()
    """The addresses whose packets to and from all others are delayed."""


def flow_table(layout: Layout, ports: Mapping[str, int]) -> frozenset[str]:
    """`ports` has the OpenFlow port of each address."""
    networks = layout.networks
    rules = {f"table={STEER},priority=1,ip,actions={_ONWARDS}"}
    for address, port in ports.items():
        mac, site = mac_address(address), int(address in layout.at_edge)
        deliver = f"table={DELIVER},reg1={int(IPv4Address(address))}"
        rules |= {
            f"table={ADMIT},in_port={port},eth_src={mac},arp,arp_op=1,arp_spa={address},actions=goto_table:{ANSWER_ARP}",
            _admit(address, port, site, f"ip,nw_src={address}"),
            f"{deliver},reg0={site},actions=set_field:{mac}->eth_dst,output:{port}",
        }
        if layout.at_edge:
            rules.add(f"{deliver},reg0={1 - site},actions=set_field:{mac}->eth_dst,output:{DELAY_PORT}")
    for cidr in networks.values():
        rules |= {
            f"table={ANSWER_ARP},arp,arp_spa={cidr},arp_tpa={cidr},actions={ARP_REPLY}",
            f"table={ROUTE},ip,nw_src={cidr},nw_dst={cidr},actions=goto_table:{STEER}",
        }
    for one, other in layout.links:
        if one != other and one in networks and other in networks:
            rules |= {_route(networks[one], networks[other]), _route(networks[other], networks[one])}
    return frozenset(rules.union(_detours(layout, ports)))


def _admit(address: str, port: int, site: int, packets: str) -> str:
    sender = f"table={ADMIT},in_port={port},eth_src={mac_address(address)}"
    return f"{sender},{packets},actions=set_field:{site}->reg0,goto_table:{ROUTE}"


def _route(source: IPv4Network, target: IPv4Network) -> str:
    actions = f"dec_ttl,set_field:{mac_address(target[1])}->eth_src,goto_table:{STEER}"
    return f"table={ROUTE},ip,nw_src={source},nw_dst={target},actions={actions}"


def _detours(layout: Layout, ports: Mapping[str, int]) -> Iterator[str]:
    paths: dict[tuple[str, str], list[Detour]] = defaultdict(list)
    for detour in sorted(layout.detours, key=lambda each: each.rank):
        if detour.via in ports:
            paths[detour.source, detour.target].append(detour)
    for path in paths.values():
        for place, detour in enumerate(path):
            yield f"table={STEER},priority={_FIRST_STOP - place},{_match(detour)},actions={_divert(detour)}"
            if detour.copy:
                continue
            # What the server sends on has the addresses of others, and goes to the next stop.
            port, packets = ports[detour.via], _match(detour)
            yield _admit(detour.via, port, int(detour.via in layout.at_edge), packets)
            yield f"table={STEER},priority={_LAST_STOP},in_port={port},ip,actions={_ONWARDS}"
            for distance, later in enumerate(path[place + 1 :]):
                rule = f"priority={_NEXT_STOP - distance},in_port={port},{_match(later)}"
                yield f"table={STEER},{rule},actions={_divert(later)}"


def _match(detour: Detour) -> str:
    ports = {"tp_src": detour.source_port, "tp_dst": detour.target_port}
    return ",".join(
        [
            "ip" if detour.protocol == "all" else detour.protocol,
            f"nw_src={detour.source},nw_dst={detour.target}",
            *(f"{name}={port}" for name, port in ports.items() if port),
        ]
    )


def _divert(detour: Detour) -> str:
    then = f"resubmit(,{DELIVER}),{_ONWARDS}" if detour.copy else f"goto_table:{DELIVER}"
    return f"set_field:{int(IPv4Address(detour.via))}->reg1,{then}"
