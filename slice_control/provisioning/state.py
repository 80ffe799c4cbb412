"""What the provisioner looks at, and what it decides."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from slice_control.monitoring.readings import Flag


@dataclass(frozen=True)
class Rules:
    threshold: float = 0.8
    scale_in_below: float = 0.5
    """The mean load that the others would have without the replica that goes."""
    scale_in_after: float = 30.0
    drain_deadline: float = 600.0
    unused_after: float = 60.0
    forecast_horizon: float = 600.0
    """How far ahead a predictive plane looks. It should cover a replica's boot."""
    forecast_period: float = 86_400.0


@dataclass(frozen=True)
class ReplicaState:
    id: int
    name: str
    flavor: str = ""
    vendor: int = 0
    node: str = ""
    placed: bool = True
    """The cloud counts it."""
    selectable: bool = True
    spare: bool = False
    draining: bool = False
    surplus: bool = False
    drain_deadline: float | None = None
    offered: bool = True
    """The NSSF may still send it new UEs."""
    sessions: int | None = 0
    flag: Flag = "unknown"
    load: float | None = None

    @property
    def serving(self) -> bool:
        """It takes new UEs, or will once it has booted."""
        return self.selectable and not self.draining and not self.spare

    @property
    def emptied(self) -> bool:
        return self.draining and not self.offered and self.sessions == 0


@dataclass(frozen=True)
class PlaneState:
    id: int
    name: str
    service: str
    replicas: tuple[ReplicaState, ...]
    min: int = 1
    max: int = 4
    spares: int = 0
    scales: bool = True
    predictive: bool = False
    capacity_bps: int = 1
    """One replica's."""
    forecast: int = 0
    """How many replicas the coming load calls for."""
    zone: str = ""

    @cached_property
    def serving(self) -> list[ReplicaState]:
        return [replica for replica in self.replicas if replica.serving]

    @cached_property
    def kept(self) -> list[ReplicaState]:
        """Those that count towards `min`. One that the operator has disabled does."""
        return [replica for replica in self.replicas if not replica.draining and not replica.spare]

    @property
    def enabled(self) -> bool:
        return any(replica.selectable for replica in self.replicas)


@dataclass(frozen=True)
class Timers:
    """Since when each plane has been calm, and each replica unused, by id. Losing them only delays."""

    calm: Mapping[int, float] = field(default_factory=dict)
    unused: Mapping[int, float] = field(default_factory=dict)


Action = Literal[
    "add", "add-spare", "promote", "recall", "take", "drain", "set-deadline", "remove", "blocked"
]


@dataclass(frozen=True)
class Decision:
    action: Action
    plane: PlaneState
    reason: str
    replica: ReplicaState | None = None
    """The one acted on. For `take` it is another plane's."""
    node: str | None = None
    deadline: float | None = None
    figures: Mapping[str, Any] = field(default_factory=dict)
