from pydantic import Field

from slice_control.edge.latency import LatencyRules
from slicewright.settings.section import Section


class EdgeSettings(Section):
    site: str | None = Field(default=None, min_length=1, max_length=255)
    """The availability zone beside the RAN. The testbed's is always `edge`."""
    always_probe: bool | None = None
    """On the testbed, yes. On a cloud the probe takes a server, so it waits for the first budget."""
    act_after: float = Field(default=LatencyRules.act_after, ge=0, allow_inf_nan=False)
    return_below: float = Field(default=LatencyRules.return_below, gt=0, lt=1)
    return_after: float = Field(default=LatencyRules.return_after, ge=0, allow_inf_nan=False)
