"""Routes that take and give contract files and recipes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import JSONResponse, PlainTextResponse

from model_store import Invalid, Transaction
from model_store.tosca import Recipe, apply_recipe, delete_recipe, export_recipe
from slice_control import subscriber_store
from slice_control.contract_file import ContractFile, write_contracts
from slice_control.contracts import apply_contracts, delete_contracts, export_contracts, place_of
from slice_control.recipes import SliceConventions
from slice_control.summary import Edit, summarize
from slicewright.api.auth import Operator, Reader
from slicewright.api.context import Context, Current
from slicewright.operator_files import read_file
from user_files import InputError, decode
from xproto.generated.models_pb2 import Contract

router = APIRouter(tags=["contracts"])

LEFT_OUT = "# The subscriber entries are too many for this file; `slicewright subscribers export` has them.\n"
NO_PLANE = "# Contracts with no plane are left out; `slicewright export --format tosca` has them: {}\n"


@dataclass
class Applied:
    changes: list[Edit]
    dry_run: bool
    revision: int
    running: bool
    """If not, the changes are stored, and come into force at the next start."""


async def _text(request: Request, name: str = "request") -> str:
    return await run_in_threadpool(decode, await request.body(), name)


Text = Annotated[str, Depends(_text)]


def file_body(example: str) -> dict[str, Any]:
    """OpenAPI for a body that is a file. Its bytes are read whatever type the request claims."""
    content = {"text/plain": {"schema": {"type": "string"}, "example": example}}
    return {"requestBody": {"required": True, "content": content}}


CONTRACTS_BODY = file_body("contracts: {web: {planes: {web1: {uprate: 5 Mbps, downrate: 10 Mbps}}}}\n")


def commit(context: Context, edit: Callable[[Transaction], None], actor: str, dry_run: bool) -> Applied:
    before = context.store.snapshot()
    done = context.store.edit(edit, actor=actor, dry_run=dry_run)
    return Applied(summarize(done.changes, before), dry_run, done.revision, context.orchestrator is not None)


def commit_contracts(
    context: Context, file: ContractFile, edit: Callable[[Transaction], None], actor: str, dry_run: bool
) -> Applied:
    """A refusal names its place in the file."""
    try:
        return commit(context, edit, actor, dry_run)
    except Invalid as fault:
        raise InputError([file.problem(place_of(fault, file), fault.message)]) from fault


def commit_recipe(
    context: Context, recipe: Recipe, actor: str, *, deleting: bool = False, dry_run: bool = False
) -> Applied:
    enact, conventions = delete_recipe if deleting else apply_recipe, SliceConventions(recipe.nodes)
    try:
        return commit(context, lambda tx: enact(tx, recipe, conventions), actor, dry_run)
    except Invalid as fault:
        raise recipe.refusal(fault) from fault


@router.post("/apply", openapi_extra=CONTRACTS_BODY)
def apply(
    context: Current,
    actor: Operator,
    text: Text,
    name: str = "request",
    dry_run: bool = False,
    prune: bool = False,
) -> Applied:
    """The body is a contract file or a recipe, and `name` what errors call it. All is applied, or none."""
    file = read_file(text, name, context.store.schema)
    if isinstance(file, Recipe):
        if prune:
            cause = "pruning needs a contract file; a recipe need not be the whole network"
            raise InputError([file.document.problem((), cause)])
        return commit_recipe(context, file, actor, dry_run=dry_run)
    return commit_contracts(context, file, lambda tx: apply_contracts(tx, file, prune), actor, dry_run)


@router.post("/delete", openapi_extra=CONTRACTS_BODY)
def delete_file(
    context: Current, actor: Operator, text: Text, name: str = "request", dry_run: bool = False
) -> Applied:
    """Delete what the contract file or recipe in the body describes. What is gone already is no fault."""
    file = read_file(text, name, context.store.schema)
    if isinstance(file, Recipe):
        return commit_recipe(context, file, actor, deleting=True, dry_run=dry_run)

    def edit(tx: Transaction) -> None:
        delete_contracts(tx, [each for each in file.contracts if tx.first(Contract, name=each)])

    return commit(context, edit, actor, dry_run)


@router.delete("/contracts")
def delete(
    context: Current, actor: Operator, name: Annotated[list[str], Query()], dry_run: bool = False
) -> Applied:
    """Delete the named contracts, with their gateways."""
    return commit(context, lambda tx: delete_contracts(tx, name), actor, dry_run)


@router.get(
    "/export",
    response_class=PlainTextResponse,
    responses={200: {"content": {"application/json": {"schema": {"type": "object"}}}}},
)
def export(
    context: Current,
    _: Reader,
    form: Annotated[Literal["contracts", "json", "tosca"], Query(alias="format")] = "contracts",
    subscribers: bool = True,
) -> Response:
    """The stored state as a file that `apply` takes back. Subscriber entries that do not fit are left out."""
    view = context.store.snapshot()
    fit = subscriber_store.fit_a_document(view)
    remark = LEFT_OUT if subscribers and not fit else ""
    if form == "tosca":
        return PlainTextResponse(
            remark + export_recipe(view, SliceConventions(subscribers=subscribers and fit))
        )
    file = export_contracts(view, subscribers and fit)
    if bare := [each.name for each in view.all(Contract) if each.name not in file.contracts]:
        remark += NO_PLANE.format(", ".join(bare))
    return (
        JSONResponse(file.to_json()) if form == "json" else PlainTextResponse(remark + write_contracts(file))
    )
