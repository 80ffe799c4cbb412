"""Prometheus metrics. An answer only adds to plain numbers; the rest is done when someone asks."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import accumulate

from prometheus_client import CollectorRegistry, generate_latest, start_http_server
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric

from nssf_vnf.database_link import DatabaseLink
from nssf_vnf.refusals import Code
from nssf_vnf.selector import Selector
from nssf_vnf.supervisor import NnssfProcess

_PREFIX = "slicewright_nssf_"
_BOUNDS = (25e-6, 50e-6, 100e-6, 250e-6, 500e-6, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 1.0)


class Metrics:
    """The selector's lock guards the counts."""

    def __init__(self, selector: Selector, link: DatabaseLink, nnssf: NnssfProcess | None) -> None:
        self.results = [0] * len(Code)
        self._buckets = [0] * (len(_BOUNDS) + 1)
        self._seconds = 0.0
        self._selector, self._link, self._nnssf = selector, link, nnssf
        self._registry = CollectorRegistry()
        self._registry.register(self)

    def observe(self, seconds: float) -> None:
        self._buckets[bisect_left(_BOUNDS, seconds)] += 1
        self._seconds += seconds

    def text(self) -> str:
        return generate_latest(self._registry).decode()

    def serve(self, address: str) -> None:
        """In a thread that ends with the process."""
        host, _, port = address.rpartition(":")
        try:
            start_http_server(int(port), host.strip("[]"), self._registry)
        except OSError as error:
            raise OSError(f"cannot listen on {address}: {error.strerror}") from None

    def collect(self) -> Iterator[Metric]:
        selector = self._selector
        with selector:
            results, buckets, seconds = list(self.results), list(self._buckets), self._seconds
            sessions, unsent = selector.sessions(), len(selector.journal)
        selections = CounterMetricFamily(f"{_PREFIX}selections", "Selections answered.", labels=["result"])
        for code in list(Code)[1:]:
            selections.add_metric([code.name.lower()], results[code])
        yield selections
        yield HistogramMetricFamily(
            f"{_PREFIX}select_seconds",
            "Time to decide a single Select.",
            buckets=list(zip([*map(str, _BOUNDS), "+Inf"], accumulate(buckets), strict=True)),
            sum_value=seconds,
        )
        assignments = GaugeMetricFamily(f"{_PREFIX}assignments", "UEs assigned.", labels=["replica"])
        for replica, count in sessions.items():
            assignments.add_metric([replica], count)
        yield assignments
        for name, meaning, value in (
            ("max_assignments", "The limit on assignments.", selector.max_assignments),
            ("table_version", "The slice table's version; 0 without one.", selector.versions.table.number),
            ("unsent_changes", "Changes that the database does not have yet.", unsent),
            ("database_up", "1 if the last look at the database succeeded.", self._link.is_up),
        ):
            yield GaugeMetricFamily(_PREFIX + name, meaning, value)
        if self._nnssf:
            yield CounterMetricFamily(f"{_PREFIX}nnssf_restarts", "Restarts of Nnssf.", self._nnssf.restarts)
