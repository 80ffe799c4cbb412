"""The two routes for probes. They need no login, and so tell nothing else."""

from dataclasses import dataclass

from fastapi import APIRouter, Response

from model_store import StoreUnavailable
from slicewright.api.context import Context, Current

router = APIRouter(tags=["health"])


@dataclass
class Health:
    alive: bool


@dataclass
class Readiness:
    ready: bool


@router.get("/healthz", openapi_extra={"security": []})
async def health() -> Health:
    return Health(alive=True)


@router.get(
    "/readyz",
    openapi_extra={"security": []},
    responses={503: {"model": Readiness, "description": "Not ready"}},
)
def readiness(context: Current, response: Response) -> Readiness:
    """Ready once the orchestrator has started, and while its database answers."""
    ready = _is_ready(context)
    response.status_code = 200 if ready else 503
    return Readiness(ready)


def _is_ready(context: Context) -> bool:
    try:
        context.store.snapshot()
    except StoreUnavailable:
        return False
    return context.orchestrator is not None and context.deployment.home.url_file.exists()
