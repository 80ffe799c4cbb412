"""Routes that tell how the network stands, and what has happened to it."""

from typing import Annotated

from anyio import to_thread
from fastapi import APIRouter, Query

from model_store import Event
from slicewright.api.auth import Reader
from slicewright.api.context import Current
from slicewright.status import Status, build_status

router = APIRouter(tags=["status"])

Count = Annotated[int, Query(ge=0, lt=2**63)]


@router.get("/status")
async def status(
    context: Current,
    _: Reader,
    after: Count | None = None,
    timeout: Annotated[float, Query(ge=0, le=30)] = 1,
    brief: bool = False,
) -> Status:
    """With `after`, first wait up to `timeout` seconds for a later revision than that.

    `brief` leaves `services` empty, which is cheaper for a caller that waits for `settled`.
    """
    if after is not None:
        await context.revisions.wait(after, timeout)
    return await to_thread.run_sync(build_status, context, brief, limiter=context.status_threads)


@router.get("/events")
def events(
    context: Current,
    _: Reader,
    after: Count = 0,
    limit: Annotated[int, Query(ge=1, le=10_000)] = 100,
    subject: str | None = None,
) -> dict[str, list[Event]]:
    """Oldest first: those that follow the id `after`, or else the newest."""
    return {"events": context.store.events(after, limit, subject)}
