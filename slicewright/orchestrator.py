"""Starts the parts that enact the models, in order, and stops them in reverse."""

import logging
import socket
from contextlib import ExitStack
from functools import partial

from prometheus_client import CollectorRegistry, Histogram

from model_store.membership import Membership
from slice_control.core_network import ensure_core
from slicewright.control import Control
from slicewright.deployment import Deployment
from slicewright.errors import Failure
from slicewright.infrastructure import Infrastructure
from slicewright.logs import logging_events
from slicewright.ues import Ues
from synchronizers.ansible import Ansible
from synchronizers.base import World
from synchronizers.drift import DriftWatch
from synchronizers.engine import Engine
from synchronizers.services import all_synchronizers
from synchronizers.shares import CORE, GATEWAYS
from xproto.generated.models_pb2 import Contract

PROVISIONER = "provisioner"
PASS_BUCKETS = (0.005, 0.025, 0.1, 0.5, 1, 2.5, 5, 15, 60, 300)

log = logging.getLogger(__name__)


class Orchestrator:
    def __init__(self, deployment: Deployment, infrastructure: Infrastructure | None = None) -> None:
        settings = deployment.settings
        self.store = deployment.store
        self.infrastructure = infrastructure or Infrastructure(deployment.home, settings)
        self.world = World(
            cloud=self.infrastructure.cloud,
            fabric=self.infrastructure.fabric,
            ansible=Ansible(deployment.home.path / "ansible"),
            hss_database=settings.hss_database,
            defaults=settings.cloud.defaults(),
            nssf_config=settings.nssf.server_config(),
        )
        # A testbed is out of any peer's reach, so its orchestrator shares nothing.
        kept, spread = (GATEWAYS, ()) if self.infrastructure.testbed else ((), GATEWAYS)
        # The home's lock proves that the last orchestrator of this name has ended.
        name = f"{socket.gethostname()}:{deployment.home.path.resolve()}"
        self.membership = Membership(self.store.database, name, [PROVISIONER, CORE, *kept], spread)
        self.engine = Engine(self.store, all_synchronizers(self.world), membership=self.membership)
        self.metrics = CollectorRegistry()
        passes = Histogram(
            "slicewright_reconcile_seconds",
            "Reconcile passes. The outcomes retrying and error are faults",
            ["kind", "outcome"],
            buckets=PASS_BUCKETS,
            registry=self.metrics,
        )
        self.engine.observers.append(
            lambda kind, outcome, seconds: passes.labels(kind, outcome).observe(seconds)
        )
        self.control = Control(settings, self.store, self.world, name)
        self.control.loop.turn = partial(self.membership.holding, PROVISIONER)
        self._edge_functions = settings.edge_functions()
        self.ues = Ues(self.store, self.world.cloud)

    def start(self, stops: ExitStack) -> None:
        """Put on `stops` how to end each part that has started."""
        stops.enter_context(logging_events(self.store))
        drift = DriftWatch(self.store, self.world.cloud, self.engine)
        self.membership.start()
        stops.callback(self.membership.stop)
        adopted = self.infrastructure.testbed and self.infrastructure.testbed.running()
        self.infrastructure.start()
        ending = stops.enter_context(ExitStack())
        ending.callback(self.infrastructure.stop)
        if self.infrastructure.testbed:
            ending.callback(drift.forget_all_but, ())
            ending.callback(self._detach_ues)

        @stops.push
        def spare_the_testbed(_kind: object, error: BaseException | None, _trace: object) -> None:
            """A failure of ours must not end the traffic that flowed without us."""
            if adopted and isinstance(error, Exception):
                ending.pop_all()

        if self.infrastructure.testbed or self.store.snapshot().first(Contract):
            self.store.edit(ensure_core, actor="slicewright")
            self.store.edit(self._edge_functions.keep_shared, actor="slicewright")

        drift.forget_stopped()
        self.engine.start()
        stops.callback(self.engine.stop)
        stops.callback(self.world.ansible.close)
        stops.callback(self.engine.stop, 0)
        drift.start()
        stops.callback(drift.stop)
        self.control.start(self.infrastructure, stops)

    def _detach_ues(self) -> None:
        """They go with the testbed, and must not count as sessions after the next start."""
        try:
            self.ues.detach_all()
        except Failure as failure:
            log.info("no UE was detached: %s", failure)
