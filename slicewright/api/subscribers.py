"""Routes that take and give subscriber entries as CSV."""

from dataclasses import dataclass

from fastapi import APIRouter
from fastapi.responses import PlainTextResponse

from slice_control import subscriber_store
from slice_control.subscribers import read_subscribers, write_subscribers
from slicewright.api.auth import Operator, Reader
from slicewright.api.context import Current
from slicewright.api.contracts import Applied, Text, commit, file_body

router = APIRouter(tags=["subscribers"])


class CsvResponse(PlainTextResponse):
    media_type = "text/csv"


@dataclass
class SubscriberCount:
    entries: int
    """A range or a prefix counts as one."""
    in_export: bool
    """Whether they are few enough for /export to hold them."""


@router.post("/subscribers", openapi_extra=file_body("imsi,service\n001010000000001,web\n"))
def import_subscribers(
    context: Current,
    actor: Operator,
    text: Text,
    name: str = "request",
    dry_run: bool = False,
    replace: bool = False,
) -> Applied:
    """The body is CSV. Its rows are merged with the stored entries, or `replace` them: all rows, or none."""
    # Read before the transaction, so that a long file holds up no other edit.
    entries = read_subscribers(text, name, subscriber_store.known_planes(context.store.snapshot()))
    return commit(context, lambda tx: subscriber_store.take_in(tx, entries, name, replace), actor, dry_run)


@router.get("/subscribers", response_class=CsvResponse)
def export_subscribers(context: Current, _: Reader) -> str:
    """All entries, with ranges as ranges."""
    return write_subscribers(subscriber_store.load(context.store.snapshot()))


@router.get("/subscribers/count")
def count_subscribers(context: Current, _: Reader) -> SubscriberCount:
    view = context.store.snapshot()
    return SubscriberCount(subscriber_store.count(view), subscriber_store.fit_a_document(view))
