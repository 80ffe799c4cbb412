from ipaddress import ip_network
from typing import Literal, Self

from pydantic import Field, IPvAnyNetwork, model_validator

from slice_control.contract_values import Url
from slice_control.provisioning.state import Rules
from slicewright.settings.section import Port, Section


class MonitorSettings(Section):
    source: Literal["sflow", "sflow-rt", "none"] = "sflow"
    profile: Literal["builtin", "thesis"] = "builtin"
    host: str = "127.0.0.1"
    port: Port | None = None
    """6343, or any free one for the local testbed."""
    agents: list[IPvAnyNetwork] = Field(default=[ip_network("127.0.0.1")])
    sampling: int = Field(default=8, ge=1, le=65536)
    """The local testbed samples one packet in so many."""
    sflow_rt: Url = "http://127.0.0.1:8008"

    @model_validator(mode="after")
    def _thesis_needs_samples(self) -> Self:
        if self.profile == "thesis" and self.source != "sflow":
            raise ValueError("the thesis profile needs source: sflow")
        return self


class ScalingSettings(Section):
    mode: Literal["act", "watch"] = "act"
    threshold: float = Field(default=Rules.threshold, ge=0.1, le=1)
    scale_in_below: float | None = Field(default=None, gt=0)
    scale_in_after: float = Field(default=Rules.scale_in_after, ge=0)
    drain_deadline: float = Field(default=Rules.drain_deadline, ge=0)
    unused_after: float = Field(default=Rules.unused_after, ge=0)
    forecast_horizon: float = Field(default=Rules.forecast_horizon, gt=0)
    forecast_period: float = Field(default=Rules.forecast_period, ge=60)

    @model_validator(mode="after")
    def _leaves_a_gap(self) -> Self:
        if self.scale_in_below and self.scale_in_below >= self.threshold:
            raise ValueError("scale_in_below must be under threshold, or replicas would come and go for ever")
        return self

    def rules(self) -> Rules:
        below = self.scale_in_below or self.threshold * Rules.scale_in_below / Rules.threshold
        return Rules(**self.model_dump(exclude={"mode"}) | {"scale_in_below": below})
