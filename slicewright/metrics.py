"""The status, in Prometheus's text format."""

from collections import Counter
from collections.abc import Iterator

from prometheus_client import CollectorRegistry, ProcessCollector, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from slicewright.status import Status


def status_text(status: Status) -> str:
    registry = CollectorRegistry()
    registry.register(_StatusCollector(status))
    ProcessCollector(registry=registry)
    return generate_latest(registry).decode()


class _StatusCollector(Collector):
    def __init__(self, status: Status) -> None:
        self._status = status

    def collect(self) -> Iterator[Metric]:
        status = self._status
        yield GaugeMetricFamily(
            "slicewright_pending_objects", "Objects not yet in force", len(status.pending)
        )
        plane = ["service", "plane"]
        replicas = GaugeMetricFamily("slicewright_replicas", "SPGW-U replicas", labels=[*plane, "state"])
        short = GaugeMetricFamily("slicewright_shortage", "1 if a plane cannot grow as it must", labels=plane)
        sessions = GaugeMetricFamily("slicewright_sessions", "UEs on a replica", labels=[*plane, "replica"])
        utilization = GaugeMetricFamily(
            "slicewright_utilization_ratio",
            "Share of a replica's capacity in use; absent while unknown",
            labels=[*plane, "replica", "direction"],
        )
        for service in status.services:
            for each in service.planes:
                short.add_metric([service.name, each.name], each.shortage is not None)
            counts = Counter({(each.name, "ready"): 0 for each in service.planes})
            counts.update((replica.plane, replica.state) for replica in service.replicas)
            for labels, count in counts.items():
                replicas.add_metric([service.name, *labels], count)
            for replica in service.replicas:
                names = [service.name, replica.plane, replica.name]
                if replica.sessions is not None:
                    sessions.add_metric(names, replica.sessions)
                for direction, share in (("up", replica.up_utilization), ("down", replica.down_utilization)):
                    if share is not None:
                        utilization.add_metric([*names, direction], share)
        sflow = CounterMetricFamily(
            "slicewright_sflow", "What the collector has taken and dropped", labels=["what"]
        )
        for what, count in status.monitor.get("sflow", {}).items():
            sflow.add_metric([what], count)
        yield from (replicas, short, sessions, utilization, sflow)
