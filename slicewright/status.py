"""How the network stands: the models, with the figures of the moment."""

from dataclasses import dataclass, field
from typing import Any

from model_store import View
from nssf_vnf.client import NssfUnavailable
from slice_control.contract_models import chain_of
from slice_control.edge.loop import RoundTrips
from slice_control.edge_specs import FunctionSpec
from slice_control.loop import Observation
from slice_control.monitoring.readings import Flag
from slicewright.api.context import Context
from synchronizers.recorder import kind_of
from synchronizers.services.nssf import is_current
from synchronizers.slice_table import Rates
from synchronizers.tenants import BOOTING, is_running
from xproto.generated.models_pb2 import (
    BreakoutTenant,
    ChainTenant,
    Contract,
    NSSFTenant,
    Plane,
    TenantWithContainer,
    VSPGWCTenant,
    VSPGWUTenant,
)

UNTRIED = "being brought up to date"


@dataclass
class ReplicaStatus:
    id: int
    name: str
    plane: str
    address: str | None
    node: str | None
    state: str
    reason: str
    selectable: bool
    saturated: bool
    draining: bool
    spare: bool
    load: Flag
    utilization: float | None
    """The busier direction's share of its capacity. Null while unknown."""
    up_utilization: float | None
    down_utilization: float | None
    sessions: int | None
    site: str | None
    round_trip_ms: float | None
    """From the RAN. Null while unknown."""


@dataclass
class PlaneStatus:
    id: int
    name: str
    number: int
    uprate_bps: int
    downrate_bps: int
    capacity_bps: int
    selectable: bool
    min_replicas: int
    max_replicas: int
    shortage: str | None
    """Why it cannot have a replica that it needs."""
    site: str | None
    latency_ms: float | None
    """Its budget."""
    broken_out: bool
    latency_fault: str | None
    """Why the budget cannot be met."""


@dataclass
class BreakoutStatus:
    destinations: list[str]
    when: str
    state: str
    reason: str


@dataclass
class FunctionStatus:
    function: str
    start: str
    state: str
    """`off` while an on-demand function is not called for."""
    reason: str


@dataclass
class SiteStatus:
    name: str
    edge: bool
    round_trip_ms: float | None


@dataclass
class ServiceStatus:
    name: str
    number: int
    spgwc: str | None
    state: str
    reason: str
    planes: list[PlaneStatus]
    replicas: list[ReplicaStatus]
    breakout: BreakoutStatus | None
    chain: list[FunctionStatus]


@dataclass
class ObjectStatus:
    kind: str
    name: str
    state: str
    reason: str
    address: str | None = None
    site: str | None = None


@dataclass
class Endpoints:
    api: str | None = None
    grpc: str | None = None
    nnssf: str | None = None


@dataclass
class Status:
    running: bool
    settled: bool
    """All that the models ask for is in force."""
    revision: int
    endpoints: Endpoints
    services: list[ServiceStatus]
    functions: list[ObjectStatus]
    """The instances that are not gateways."""
    pending: list[ObjectStatus]
    """What keeps it from being settled."""
    sites: list[SiteStatus]
    cloud: dict[str, Any] = field(default_factory=dict)
    monitor: dict[str, Any] = field(default_factory=dict)


def build_status(context: Context, brief: bool = False) -> Status:
    view = context.store.snapshot()
    orchestrator = context.orchestrator
    observed = orchestrator.control.loop.latest if orchestrator else Observation()
    round_trips = orchestrator.control.edge.latest if orchestrator else RoundTrips()
    reader = _Reader(
        view, orchestrator is not None, None if brief else _sessions(context), observed, round_trips
    )
    tenants = view.all_derived(TenantWithContainer)
    edge = context.deployment.settings.edge_site()
    pending = _pending(context, view)
    nssf = view.first(NSSFTenant)
    endpoints = Endpoints(api=context.url or None)
    if nssf and is_running(nssf):
        endpoints.grpc = nssf.grpc_endpoint or None
        scheme = context.deployment.settings.nssf.nnssf_scheme
        endpoints.nnssf = f"{scheme}://{nssf.nnssf_endpoint}" if nssf.nnssf_endpoint else None
    return Status(
        running=orchestrator is not None,
        settled=orchestrator is not None and not pending,
        revision=view.revision,
        endpoints=endpoints,
        services=[] if brief else [reader.service(contract) for contract in view.all(Contract)],
        functions=[
            ObjectStatus(
                kind_of(tenant),
                tenant.name,
                *reader.state(tenant),
                tenant.address or None,
                tenant.site or None,
            )
            for tenant in tenants
            if not isinstance(tenant, VSPGWCTenant | VSPGWUTenant)
        ],
        pending=pending,
        sites=[
            SiteStatus(site, site == edge, round_trips.by_site.get(site))
            for site in sorted({tenant.site for tenant in tenants} - {""})
        ],
        cloud=orchestrator.infrastructure.describe() if orchestrator else {},
        monitor=orchestrator.control.describe() if orchestrator else {},
    )


def _sessions(context: Context) -> dict[str, int] | None:
    try:
        return context.nssf().state().sessions
    except NssfUnavailable:
        return None


def _pending(context: Context, view: View) -> list[ObjectStatus]:
    if context.orchestrator is None:
        return []
    engine = context.orchestrator.engine
    pending = []
    for obj in engine.objects(view):
        if obj.state in ("waiting", "retrying", "error") and engine.has_tried(obj, this_revision=True):
            state, reason = obj.state, obj.backend_status
        elif obj.deleted:
            state, reason = "waiting", "being deleted"
        elif obj.state != "ready" or obj.enacted_revision != obj.revision or not engine.has_tried(obj):
            state, reason = "waiting", UNTRIED
        else:
            continue
        pending.append(ObjectStatus(kind_of(obj), getattr(obj, "name", ""), state, reason))
    # Comparing tables costs much, and says little while objects are still changing.
    if not any(each.kind == "NSSFTenant" or each.reason in (UNTRIED, BOOTING) for each in pending):
        stale = [nssf for nssf in view.all(NSSFTenant) if not is_current(nssf, view)]
        pending += [
            ObjectStatus("NSSFTenant", n.name, "waiting", "the slice table is on its way") for n in stale
        ]
    return pending


@dataclass
class _Reader:
    view: View
    running: bool
    sessions: dict[str, int] | None
    observed: Observation
    round_trips: RoundTrips

    def state(self, tenant: Any) -> tuple[str, str]:
        """`ready` means serving. A fault that does not stop the service shows in the reason."""
        if not self.running:
            return "unknown" if tenant.boot_id else "stopped", "the orchestrator is not running"
        if is_running(tenant) and getattr(tenant, "published", True):
            return "ready", "" if tenant.state == "ready" else tenant.backend_status
        if tenant.state == "ready":
            return "waiting", "waiting for the slice table"
        return tenant.state or "waiting", tenant.backend_status

    def service(self, contract: Contract) -> ServiceStatus:
        planes = self.view.find(Plane, contract_id=contract.id)
        replicas = [
            self._replica(replica, plane)
            for plane in planes
            for replica in self.view.find(VSPGWUTenant, plane_id=plane.id)
        ]
        spgwc = self.view.first(VSPGWCTenant, service=contract.name) or VSPGWCTenant()
        state, reason = self.state(spgwc)
        if state == "ready" and not any(replica.state == "ready" for replica in replicas):
            state, reason = "waiting", "no SPGW-U is ready"
        return ServiceStatus(
            contract.name,
            contract.number,
            spgwc.address or None,
            state,
            reason,
            [_plane(plane, contract) for plane in planes],
            replicas,
            self._breakout(contract) if contract.breakout else None,
            [self._function(contract, each) for each in chain_of(contract)],
        )

    def _breakout(self, contract: Contract) -> BreakoutStatus:
        state = self._in_path(self.view.first(BreakoutTenant, contract_id=contract.id))
        return BreakoutStatus(contract.breakout_destinations.split(), contract.breakout, *state)

    def _function(self, contract: Contract, spec: FunctionSpec) -> FunctionStatus:
        tenant = self.view.first(ChainTenant, contract_id=contract.id, function=spec.function)
        return FunctionStatus(spec.function, spec.start, *self._in_path(tenant))

    def _in_path(self, tenant: Any) -> tuple[str, str]:
        return self.state(tenant) if tenant else ("off", "")

    def _replica(self, replica: VSPGWUTenant, plane: Plane) -> ReplicaStatus:
        state, reason = self.state(replica)
        reading = self.observed.readings.get(replica.name)
        load = self.observed.flags.get(replica.name, "unknown")
        return ReplicaStatus(
            id=replica.id,
            name=replica.name,
            plane=plane.name,
            address=replica.address or None,
            node=replica.host or None,
            state=state,
            reason=reason,
            selectable=replica.selectable,
            saturated=load == "saturated",
            draining=replica.draining,
            spare=replica.spare,
            load=load,
            utilization=round(reading.utilization, 3) if reading else None,
            up_utilization=round(reading.up, 3) if reading else None,
            down_utilization=round(reading.down, 3) if reading else None,
            sessions=None if self.sessions is None else self.sessions.get(replica.name, 0),
            site=replica.site or None,
            round_trip_ms=self.round_trips.by_address.get(replica.address),
        )


def _plane(plane: Plane, contract: Contract) -> PlaneStatus:
    rates = Rates.of(plane)
    return PlaneStatus(
        id=plane.id,
        name=plane.name,
        number=plane.number,
        uprate_bps=rates.uprate_bps,
        downrate_bps=rates.downrate_bps,
        capacity_bps=rates.down_capacity_bps,
        selectable=plane.selectable,
        min_replicas=plane.min_replicas,
        max_replicas=plane.max_replicas,
        shortage=plane.shortage or None,
        site=plane.site or None,
        latency_ms=plane.latency_ms or None,
        broken_out=plane.broken_out or contract.breakout == "always",
        latency_fault=plane.latency_fault or None,
    )
