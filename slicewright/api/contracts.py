"""Routes that take and give contract files."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Depends, Query, Request
from fastapi.responses import PlainTextResponse

from model_store import Invalid, Transaction
from slice_control.contract_file import read_contracts, write_contracts
from slice_control.contracts import apply_contracts, delete_contracts, export_contracts, place_of
from slice_control.summary import Edit, summarize
from slicewright.api.auth import Operator, Reader
from slicewright.api.context import Context, Current
from user_files import InputError, decode

router = APIRouter(tags=["contracts"])


@dataclass
class Applied:
    changes: list[Edit]
    dry_run: bool
    revision: int
    running: bool
    """If not, the changes are stored, and come into force at the next start."""


async def _text(request: Request, name: str = "request") -> str:
    return decode(await request.body(), name)


Text = Annotated[str, Depends(_text)]


def commit(context: Context, edit: Callable[[Transaction], None], actor: str, dry_run: bool) -> Applied:
    before = context.store.snapshot()
    done = context.store.edit(edit, actor=actor, dry_run=dry_run)
    return Applied(summarize(done.changes, before), dry_run, done.revision, context.orchestrator is not None)


@router.post("/apply")
def apply(
    context: Current,
    actor: Operator,
    text: Text,
    name: str = "request",
    dry_run: bool = False,
    prune: bool = False,
) -> Applied:
    """The body is a contract file, and `name` what errors call it. All of it is applied, or none."""
    file = read_contracts(text, name)
    try:
        return commit(context, lambda tx: apply_contracts(tx, file, prune), actor, dry_run)
    except Invalid as fault:
        raise InputError([file.problem(place_of(fault, file), fault.message)]) from fault


@router.delete("/contracts")
def delete(
    context: Current, actor: Operator, name: Annotated[list[str], Query()], dry_run: bool = False
) -> Applied:
    """Delete the named contracts, with their gateways."""
    return commit(context, lambda tx: delete_contracts(tx, name), actor, dry_run)


@router.get("/export", response_class=PlainTextResponse)
def export(context: Current, _: Reader) -> str:
    return write_contracts(export_contracts(context.store.snapshot()))
