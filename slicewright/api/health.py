"""Routes for probes and Prometheus. The two that need no login tell nothing but yes or no."""

from contextlib import suppress
from dataclasses import dataclass

from fastapi import APIRouter, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import generate_latest

from model_store import StoreUnavailable
from nssf_vnf.client import NssfUnavailable
from slicewright.api.auth import Reader
from slicewright.api.context import Context, Current
from slicewright.metrics import status_text
from slicewright.status import build_status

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


@router.get("/metrics", response_class=PlainTextResponse)
def metrics(context: Current, _: Reader) -> str:
    """The orchestrator's and the NSSF's, in Prometheus's text format."""
    text = status_text(build_status(context))
    if context.orchestrator:
        text += generate_latest(context.orchestrator.metrics).decode()
    with suppress(NssfUnavailable):
        text += context.nssf().metrics()
    return text


def _is_ready(context: Context) -> bool:
    try:
        context.store.snapshot()
    except StoreUnavailable:
        return False
    return context.orchestrator is not None and context.deployment.home.url_file.exists()
