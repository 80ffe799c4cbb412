"""How much room the cloud has: by Placement, or by the project's quota for a user who may not see that."""

import math
import threading
import time
from collections.abc import Sequence
from typing import NamedTuple

from synchronizers.backends import ComputeNode, Size
from synchronizers.faults import PassingFault, Waiting
from synchronizers.openstack.api import Api, Json, tolerating
from synchronizers.openstack.listing import Listing

QUOTA_NODE = "quota"
CLAIM_SECONDS = 300  # A peer may finish a boot that we began, and then nothing of ours lets its claim go.
UNLIMITED = 2**40
USE_MAX_AGE, HOSTS_MAX_AGE = 2.0, 30.0


class Demand(NamedTuple):
    size: Size
    node: str | None
    zone: str | None
    kept_free: int

    def suits(self, node: ComputeNode) -> bool:
        return self.node in (None, node.name) and self.zone in (None, node.zone)


class Capacity:
    def __init__(self, api: Api) -> None:
        self._api = api
        self._hosts = Listing(self._fetch_hosts, HOSTS_MAX_AGE)
        self._nodes = Listing(self._fetch_nodes, USE_MAX_AGE)
        self._limits = Listing(
            lambda: api.call("compute", "GET", "/limits")["limits"]["absolute"], USE_MAX_AGE
        )
        self._claims: dict[str, tuple[Demand, float]] = {}
        self._lock = threading.Lock()

    def hosts(self) -> Sequence[ComputeNode] | None:
        """Those that take servers, or None if we may not see them."""
        return self._nodes.get()

    def quota_node(self, usual: Size) -> ComputeNode:
        """The quota as one node. The count of servers is folded in, as so many of the usual size."""
        limits = self._limits.get()
        servers, cores, ram = (_left(limits, each) for each in ("Instances", "Cores", "RAM"))
        used = Size(limits["totalCoresUsed"], limits["totalRAMUsed"])
        total = Size(used.vcpus + min(cores, servers * usual.vcpus), used.ram_mb + ram)
        return ComputeNode(QUOTA_NODE, total, used, cpu_ratio=1, ram_ratio=1)

    def claim(self, name: str, demand: Demand) -> None:
        """Refuse a server that Nova would, and else hold its room until `release`."""
        with self._lock:
            self._check_quota(demand.size)
            if (nodes := self.hosts()) is not None:
                self._check_room(demand, nodes)
            self._claims[name] = demand, time.monotonic() + CLAIM_SECONDS

    def release(self, name: str) -> None:
        """Once the cloud counts it, or never will."""
        if name in self._claims:
            with self._lock:
                self.outdate()
                self._claims.pop(name, None)

    def roomiest(self, demand: Demand) -> list[str]:
        """The hosts that can take it, best first. There is at least one."""
        self._hosts.outdate()  # Without the scheduler, Nova would use a host that has just been disabled.
        self.outdate()
        nodes = self.hosts() or ()
        with self._lock:
            self._check_room(demand, nodes)
        slots = {node.name: node.slots(demand.size) for node in nodes if demand.suits(node)}
        return sorted(
            (name for name in slots if slots[name] > demand.kept_free), key=lambda name: -slots[name]
        )

    def outdate(self) -> None:
        self._nodes.outdate()
        self._limits.outdate()

    def _check_quota(self, size: Size) -> None:
        limits = self._limits.get()
        needs = {"Instances": 1, "Cores": size.vcpus, "RAM": size.ram_mb}
        if short := [
            f"{name.lower()} ({_left(limits, name)} of {_limit(limits, name)} left, {need:g} needed)"
            for name, need in needs.items()
            if _left(limits, name) < need
        ]:
            raise PassingFault(f"the project's quota is too small: {', '.join(short)}")

    def _check_room(self, demand: Demand, nodes: Sequence[ComputeNode]) -> None:
        suitable = list(filter(demand.suits, nodes))
        if not suitable:
            wanted = (f" {demand.node}" if demand.node else "") + (
                f" in zone {demand.zone}" if demand.zone else ""
            )
            known = ", ".join(f"{node.name} (zone {node.zone})" for node in nodes[:20]) or "none"
            raise PassingFault(f"no compute node{wanted} is up and enabled; the cloud has: {known}")
        size = demand.size
        slots = sum(max(0, node.slots(size) - demand.kept_free) for node in suitable)
        if not slots:
            names = ", ".join(node.name for node in suitable[:20])
            kept = ", besides what is kept free" if demand.kept_free else ""
            raise PassingFault(f"no room for {size.vcpus:g} vCPU and {size.ram_mb:g} MB on {names}{kept}")
        # Placement may count some of these already, so they are only a reason to look again.
        claims = (other for other, lapses in self._claims.values() if time.monotonic() < lapses)
        rivals = [other.size for other in claims if any(map(other.suits, suitable))]
        if slots <= sum(
            math.ceil(max(each.vcpus / size.vcpus, each.ram_mb / size.ram_mb)) for each in rivals
        ):
            raise Waiting("waiting to see what room the servers now booting leave")

    def _fetch_hosts(self) -> list[tuple[str, str, str, Json]] | None:
        """The name, zone, Placement's path and inventories of each."""
        if not self._api.offers("placement"):
            return None
        with tolerating(403):
            hypervisors = self._api.list("compute", "/os-hypervisors/detail", "hypervisors")
            zones = {
                host: zone["zoneName"]
                for zone in self._api.list("compute", "/os-availability-zone/detail", "availabilityZoneInfo")
                for host, services in (zone["hosts"] or {}).items()
                if "nova-compute" in services
            }
            found = []
            for each in hypervisors:
                host, path = each["service"]["host"], f"/resource_providers/{each['id']}"
                if (each["state"], each["status"]) == ("up", "enabled"):
                    stock = self._api.call("placement", "GET", f"{path}/inventories")["inventories"]
                    if {"VCPU", "MEMORY_MB"} <= stock.keys():
                        found.append((host, zones.get(host, ""), path, stock))
            return found
        return None

    def _fetch_nodes(self) -> list[ComputeNode] | None:
        if (hosts := self._hosts.get()) is None:
            return None
        nodes = []
        for name, zone, path, stock in hosts:
            used, cpu, ram = (
                self._api.call("placement", "GET", f"{path}/usages")["usages"],
                stock["VCPU"],
                stock["MEMORY_MB"],
            )
            total = Size(cpu["total"] - cpu["reserved"], ram["total"] - ram["reserved"])
            ratios = cpu["allocation_ratio"], ram["allocation_ratio"]
            nodes.append(ComputeNode(name, total, Size(used["VCPU"], used["MEMORY_MB"]), *ratios, zone=zone))
        return nodes


def _limit(limits: Json, name: str) -> int:
    limit: int = limits["maxTotalRAMSize" if name == "RAM" else f"maxTotal{name}"]
    return UNLIMITED if limit < 0 else limit


def _left(limits: Json, name: str) -> int:
    return max(0, _limit(limits, name) - int(limits[f"total{name}Used"]))
