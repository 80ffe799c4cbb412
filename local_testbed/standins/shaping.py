"""The SPGW-U's kernel side: where UEs' packets may go, and how fast.

Each direction has an HTB class for the replica's capacity, and under it one for each UE. UE addresses are
masqueraded, so the data network needs no routes; nftables picks the class before that.
"""

import itertools
import json
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from local_testbed.processes import run_tool
from local_testbed.standins.gtpu import UE_MTU
from local_testbed.standins.instance import Config
from synchronizers.faults import PassingFault

TUN = "ue"
UE_POOL = "100.64.0.0/10"
BURST_SECONDS = 0.02  # What a late timer on a busy machine must be allowed to make up for.
FRAME_BYTES = 1514

_RULES = """
table ip spgwu
delete table ip spgwu
table ip spgwu {{
    map classes {{ type ipv4_addr : classid; }}
    chain input {{
        type filter hook input priority 0;
        iifname {{ "{tun}", "{sgi}" }} drop
    }}
    chain forward {{
        type filter hook forward priority 0; policy drop;
        iifname "{tun}" oifname "{sgi}" {by_source} accept
        iifname "{tun}" oifname "{tun}" {by_target} accept
        iifname "{sgi}" ct state established,related {by_target} accept
    }}
    chain translate {{
        type nat hook postrouting priority 100;
        oifname "{sgi}" ip saddr {pool} masquerade
    }}
}}
"""


def device_of(address: str) -> str:
    (link,) = filter(None, json.loads(run_tool("ip", "-json", "address", "show", "to", address)))
    return str(link["ifname"])


def route_ues(sgi_address: str, classify: bool) -> str:
    """Join the TUN device to the data network, and return the device on that side."""
    sgi = device_of(sgi_address)
    by_source, by_target = (
        f"meta priority set ip {end} map @classes" if classify else "" for end in ("saddr", "daddr")
    )
    Path("/proc/sys/net/ipv4/ip_forward").write_text("1")
    # The kernel's own router solicitations and redirects would count as UEs' packets.
    with suppress(FileNotFoundError):
        Path(f"/proc/sys/net/ipv6/conf/{TUN}/disable_ipv6").write_text("1")
    for device in ("all", TUN):
        Path(f"/proc/sys/net/ipv4/conf/{device}/send_redirects").write_text("0")
    _batch("ip", [f"link set dev {TUN} mtu {UE_MTU} up", f"route replace {UE_POOL} dev {TUN}"])
    run_tool(
        "nft",
        "-f",
        "-",
        feed=_RULES.format(tun=TUN, sgi=sgi, pool=UE_POOL, by_source=by_source, by_target=by_target),
    )
    return sgi


class Shaper:
    """Not for two threads at once."""

    def __init__(self, sgi_address: str, config: Config) -> None:
        sgi = route_ues(sgi_address, classify=True)
        self._devices = {"down": TUN, "up": sgi}
        self._config = config
        self._classes: dict[str, int] = {}
        with suppress(PassingFault):  # There is one only after a restart.
            run_tool("tc", "qdisc", "delete", "dev", sgi, "root")
        roots = [f"qdisc add dev {device} root handle 1: htb" for device in self._devices.values()]
        _batch("tc", [*roots, *self._capacity()])

    def set_rates(self, config: Config) -> None:
        """Running flows go on, at the new rates."""
        self._config = config
        _batch(
            "tc",
            [*self._capacity(), *(line for each in self._classes.values() for line in self._limits(each))],
        )

    def add(self, ue: str) -> None:
        taken = set(self._classes.values())
        number = next(each for each in itertools.count(2) if each not in taken)
        _batch("tc", self._limits(number))
        run_tool("nft", "-f", "-", feed=f"add element ip spgwu classes {{ {ue} : 1:{number:x} }}")
        self._classes[ue] = number

    def remove(self, ue: str) -> None:
        number = self._classes.pop(ue)
        run_tool("nft", "-f", "-", feed=f"delete element ip spgwu classes {{ {ue} }}")
        _batch("tc", [f"class delete dev {device} classid 1:{number:x}" for device in self._devices.values()])

    def _capacity(self) -> Iterator[str]:
        for direction, device in self._devices.items():
            bps = self._config[f"{direction}_capacity_bps"]
            yield f"class replace dev {device} parent 1: classid 1:1 {_htb(bps, bps)}"

    def _limits(self, number: int) -> Iterator[str]:
        for direction, device in self._devices.items():
            bps = self._config[f"{direction}rate_bps"]
            # With next to nothing assured, UEs borrow all from the capacity, and share it evenly.
            yield f"class replace dev {device} parent 1:1 classid 1:{number:x} {_htb(min(bps, 8000), bps)}"
            packets = min(max(20, 3 * bps // 1_000_000), 10_000)
            yield f"qdisc replace dev {device} parent 1:{number:x} handle {number:x}: pfifo limit {packets}"


def _htb(assured_bps: int, ceiling_bps: int) -> str:
    assured_bps, ceiling_bps = max(assured_bps, 1000), max(ceiling_bps, 1000)  # HTB's timers reach no lower.
    burst, peak = (
        min(max(FRAME_BYTES, int(bps * BURST_SECONDS / 8)), 1 << 28) for bps in (assured_bps, ceiling_bps)
    )
    return (
        f"htb rate {assured_bps}bit ceil {ceiling_bps}bit burst {burst} cburst {peak} quantum {FRAME_BYTES}"
    )


def _batch(tool: str, lines: Iterable[str]) -> None:
    run_tool(tool, "-batch", "-", feed="".join(f"{line}\n" for line in lines))
