"""Neutron's networks and security groups as OpenFlow rules.

reg0 holds a packet's network, and reg1 the port whose groups are being checked. Each port tracks
connections in a zone of its own. What no rule matches is dropped.
"""

from collections import defaultdict
from ipaddress import IPv4Address, ip_network, summarize_address_range

from neutron_lib.constants import IP_PROTOCOL_MAP

ENTRY, EGRESS, SWITCH, INGRESS = range(4)
ICMP = 1


def compile_flows(ports, numbers):
    """`numbers` gives the switch's number for each port that is plugged."""
    members, networks = defaultdict(list), defaultdict(dict)
    for port in ports:
        for group in port.groups:
            members[group] += [prefix for _, prefix in port.sources]
        if port.enabled and port.id in numbers:
            networks[port.network][numbers[port.id]] = port
    flows = set()
    for network, plugged in networks.items():
        here = f"table={SWITCH},reg0={network}"
        everyone = ",".join(f"output:{number}" for number in plugged)
        unsecured = ",".join(f"output:{number}" for number, port in plugged.items() if not port.secured)
        flows.add(f"{here},priority=2,arp,actions={everyone}")
        flows.add(f"{here},priority=1,actions={unsecured or 'drop'}")
        for number, port in plugged.items():
            flows.update(_secured(port, number, members) if port.secured else _open(port, number))
    return flows


def _open(port, number):
    yield f"table={ENTRY},in_port={number},actions=set_field:{port.network}->reg0,resubmit(,{SWITCH})"
    yield f"table={SWITCH},reg0={port.network},dl_dst={port.mac},actions=output:{number}"


def _secured(port, number, members):
    enter = f"set_field:{port.network}->reg0"
    check = f"set_field:{number}->reg1,ct(zone={number},table={{}})".format
    for mac, prefix in port.sources:
        sent = f"table={ENTRY},in_port={number},dl_src={mac}"
        yield f"{sent},arp,arp_spa={prefix},actions={enter},resubmit(,{SWITCH})"
        yield f"{sent},ip,nw_src={prefix},actions={enter},{check(EGRESS)}"
        addressed = f"table={SWITCH},reg0={port.network},dl_dst={mac}"
        yield f"{addressed},arp,actions=output:{number}"
        yield f"{addressed},ip,actions={check(INGRESS)}"
    for direction, table, remote_field, onward in [
        ("egress", EGRESS, "nw_dst", f"resubmit(,{SWITCH})"),
        ("ingress", INGRESS, "nw_src", f"output:{number}"),
    ]:
        here = f"table={table},reg1={number},ip"
        yield f"{here},priority=3,ct_state=+trk+inv,actions=drop"
        # Only answers pass unchecked, so removing a rule also cuts the connections that it let in.
        for state in "+trk+rpl", "+trk+rel":
            yield f"{here},priority=2,ct_state={state},actions={onward}"
        for rule in (rule for rule in port.rules if rule.direction == direction):
            prefix = ip_network(rule.remote_prefix or "0.0.0.0/0", strict=False)
            for remote in members[rule.remote_group] if rule.remote_group else [prefix]:
                for service in _services(rule):
                    match = f"{here},priority=1,{remote_field}={remote}{service}"
                    yield f"{match},ct_state=+trk+new,actions=ct(commit,zone={number}),{onward}"
                    yield f"{match},ct_state=+trk+est,actions={onward}"


def _services(rule):
    protocol = int(IP_PROTOCOL_MAP.get(rule.protocol, rule.protocol or 0))
    if not protocol:
        return [""]
    match = f",nw_proto={protocol}"
    if rule.low is None:
        return [match]
    if protocol == ICMP:
        return [f"{match},icmp_type={rule.low}" + ("" if rule.high is None else f",icmp_code={rule.high}")]
    # OpenFlow matches masks, not ranges; a range of ports splits as one of addresses does.
    blocks = summarize_address_range(IPv4Address(rule.low), IPv4Address(rule.high))
    return [f"{match},tp_dst={int(block[0]):#x}/{int(block.netmask) & 0xFFFF:#x}" for block in blocks]
