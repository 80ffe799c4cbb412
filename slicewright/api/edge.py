"""Routes that move a gateway, amend a chain, and set the testbed's delay."""

from fastapi import APIRouter
from pydantic import BaseModel, ConfigDict, Field

from model_store import Invalid, Transaction
from slice_control.edge.chains import Amendment, amend
from slice_control.replicas import send_to
from slicewright.api.auth import Operator
from slicewright.api.context import Context, Current
from slicewright.errors import Failure
from slicewright.settings.cloud import MAX_DELAY_MS
from xproto.generated.models_pb2 import Contract, VSPGWUTenant

router = APIRouter(tags=["edge"])


class _Body(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Move(_Body):
    replica: str = Field(max_length=200)
    site: str | None = Field(min_length=1, max_length=255)


class Function(_Body):
    service: str = Field(max_length=63)
    function: str = Field(max_length=63)


class Amended(Function):
    changed: bool


class Delay(_Body):
    delay_ms: float = Field(ge=0, le=MAX_DELAY_MS, strict=True)


@router.post("/move")
def move(wish: Move, context: Current, operator: Operator) -> Move:
    """Move a replica with its sessions, and keep it there. With no site, the latency policy may move it."""
    if wish.site and context.orchestrator:
        sites = sorted({node.zone for node in context.orchestrator.world.cloud.nodes()} - {""})
        if sites and wish.site not in sites:
            raise Invalid(
                "VSPGWUTenant", wish.replica, "zone", f"there is no such site; there are: {', '.join(sites)}"
            )

    def edit(tx: Transaction) -> None:
        if not (replica := tx.first(VSPGWUTenant, name=wish.replica)):
            raise Invalid("VSPGWUTenant", wish.replica, "", "there is no such replica")
        send_to(tx, replica, wish.site)

    context.store.edit(edit, actor=operator)
    return wish


@router.put("/chain")
def start_function(wish: Function, context: Current, operator: Operator) -> Amended:
    """Put one of a contract's on-demand functions into the path. It leaves again when it is idle."""
    return _amend(context, Amendment(wish.service, wish.function, True, "it was asked for"), operator)


@router.delete("/chain")
def stop_function(service: str, function: str, context: Current, operator: Operator) -> Amended:
    return _amend(context, Amendment(service, function, False, "it was asked to"), operator)


@router.put("/testbed/delay")
def set_delay(delay: Delay, context: Current, operator: Operator) -> Delay:
    """What the link between edge and core adds to a round trip, until the next start."""
    if not context.orchestrator:
        raise Failure("Slicewright is not running; start it with `slicewright up`")
    context.orchestrator.infrastructure.set_delay(delay.delay_ms)
    message = f"the link between edge and core adds {delay.delay_ms:g} ms to a round trip"
    context.store.edit(lambda tx: tx.event("delay", "testbed", message), actor=operator)
    return delay


def _amend(context: Context, amendment: Amendment, actor: str) -> Amended:
    def edit(tx: Transaction) -> bool:
        if not (contract := tx.first(Contract, name=amendment.service)):
            raise Invalid("Contract", amendment.service, "", "there is no such contract")
        return amend(tx, amendment, contract)

    changed = context.store.edit(edit, actor=actor).result
    return Amended(service=amendment.service, function=amendment.function, changed=changed)
