"""Wires the monitor that the settings choose to the control loops, and runs them."""

import threading
from contextlib import ExitStack
from typing import Any

from model_store import ModelStore
from slice_control.edge.loop import EdgeLoop
from slice_control.loop import ControlLoop
from slice_control.monitoring.collector import Collector
from slice_control.monitoring.meter import Meter
from slice_control.monitoring.sflow_rt import SflowRt
from slice_control.monitoring.thesis import ThesisMeter
from slice_control.nssf_link import NssfLink
from slicewright.errors import Failure
from slicewright.infrastructure import Infrastructure
from slicewright.settings import Settings
from synchronizers.base import World
from synchronizers.tenants import digest

SFLOW_PORT = 6343


class Control:
    def __init__(self, settings: Settings, store: ModelStore, world: World, name: str = "") -> None:
        """`name` tells this orchestrator from others that use the same sFlow-RT."""
        self._settings = settings
        self._nssf = NssfLink(timeout=1.0)
        self._collector: Collector | None = None
        self._detector: Meter | ThesisMeter | SflowRt
        if settings.monitor.source == "sflow-rt":
            self._detector = SflowRt(settings.monitor.sflow_rt, f"slicewright_{digest(name)[:8]}")
        else:
            self._detector = ThesisMeter() if settings.monitor.profile == "thesis" else Meter()
        watch_only = settings.scaling.mode == "watch"
        self.loop = ControlLoop(
            store,
            world.cloud,
            self._nssf,
            self._detector,
            settings.scaling.rules(),
            world.defaults,
            watch_only,
        )
        self.edge = EdgeLoop(
            store, world.cloud, lambda: self.loop.latest.planes, settings.latency_rules(), watch_only
        )

    def start(self, infrastructure: Infrastructure, stops: ExitStack) -> None:
        stops.callback(self._nssf.close)
        monitor = self._settings.monitor
        target = monitor.host, monitor.port or SFLOW_PORT
        traffic, stopping = threading.Event(), threading.Event()
        if isinstance(self._detector, SflowRt):
            stops.callback(self._detector.close)
        elif monitor.source == "sflow":
            # Any port will do where we tell the switch ourselves, and so two homes run side by side.
            address = (monitor.host, 0) if infrastructure.testbed and not monitor.port else target
            try:
                self._collector = Collector(address, map(str, monitor.agents), [self._detector.take])
            except OSError as error:
                raise Failure(
                    f"the sFlow collector cannot listen on {address[0]}:{address[1]}: {error}"
                ) from error
            stops.callback(self._collector.close)
            target, traffic = self._collector.address, self._collector.traffic
        if monitor.source != "none" and infrastructure.testbed and infrastructure.describe()["user_plane"]:
            infrastructure.testbed.fabric.sample(("127.0.0.1", target[1]), monitor.sampling)

        for thread in (
            threading.Thread(target=self.loop.run, args=(stopping, traffic), name="control", daemon=True),
            threading.Thread(target=self.edge.run, args=(stopping, self.loop.turn), name="edge", daemon=True),
        ):
            thread.start()
            stops.callback(thread.join, 5.0)
        stops.callback(traffic.set)
        stops.callback(stopping.set)

    def describe(self) -> dict[str, Any]:
        return {
            "source": self._settings.monitor.source,
            "profile": self._settings.monitor.profile,
            "mode": self._settings.scaling.mode,
            "threshold": self.loop.rules.threshold,
            "sflow": dict(self._collector.counts) if self._collector else {},
        }
