"""List, get, create, update and delete. Five routes serve all models, which keeps start-up quick."""

from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Query, Request
from fastapi.responses import JSONResponse
from starlette.convertors import StringConvertor, register_url_convertor

from model_store import StaleRevision, Transaction, View
from model_store.records import Object, is_editable, values_of
from slicewright.api.auth import Operator, Reader
from slicewright.api.context import Current
from slicewright.api.xos.shapes import (
    PREFIX,
    JsonObject,
    field_named,
    from_json,
    parse_value,
    path_of,
    to_json,
)
from user_files.problems import shown, suggestion
from xproto import Model

router = APIRouter(prefix=PREFIX, include_in_schema=False)  # `description` has a page for each model.

PAGING = ("limit", "offset")


class _AppName(StringConvertor):
    regex = "(?!utility/)[^/]+"


register_url_convertor("xos_app", _AppName())


async def _model(context: Current, app: str, plural: str) -> Model:
    models = {path_of(model): model for model in context.store.schema if not model.abstract}
    path = f"{PREFIX}/{app}/{plural}"
    if path not in models:
        raise HTTPException(404, f"there is no model at {shown(path)}{suggestion(path, models)}")
    return models[path]


Addressed = Annotated[Model, Depends(_model)]


@router.get("/{app:xos_app}/{plural}")
def list_objects(
    _: Reader,
    context: Current,
    model: Addressed,
    request: Request,
    limit: Annotated[int | None, Query(ge=1)] = None,
    offset: Annotated[int, Query(ge=0)] = 0,
) -> JSONResponse:
    view = context.store.snapshot()
    message_class = view.schema.message_class(model.name)
    found = view.all_derived(message_class)
    for name in sorted(request.query_params.keys() - PAGING):
        wanted = {
            _filter_value(model, name, text, message_class) for text in request.query_params.getlist(name)
        }
        found = [obj for obj in found if wanted & _held(obj, name, model)]
    items = [to_json(obj, model, view) for obj in found[offset:][:limit]]
    return JSONResponse({"items": items}, headers={"X-Total-Count": str(len(found))})


@router.get("/{app:xos_app}/{plural}/{object_id}")
def get_object(_: Reader, context: Current, model: Addressed, object_id: int) -> JSONResponse:
    view = context.store.snapshot()
    return JSONResponse(to_json(_find(view, model, object_id), model, view))


@router.post("/{app:xos_app}/{plural}")
def create_object(actor: Operator, context: Current, model: Addressed, body: JsonObject) -> JSONResponse:
    message_class = context.store.schema.message_class(model.name)
    obj = message_class(**from_json(body, model, message_class))
    done = context.store.edit(lambda tx: (tx, tx.create(obj)), actor=actor)
    return _as_committed(model, *done.result)


@router.put("/{app:xos_app}/{plural}/{object_id}")
def update_object(
    actor: Operator, context: Current, model: Addressed, object_id: int, body: JsonObject
) -> JSONResponse:
    sent = from_json(body, model, context.store.schema.message_class(model.name))

    def edit(tx: Transaction) -> tuple[View, Object]:
        obj = _find(tx, model, object_id)
        if obj.deleted:
            raise HTTPException(404, f"{model.name} {object_id} is deleted")
        _require_revision(obj, model, sent.get("revision"))
        stored = values_of(tx.schema.model_of(obj), obj)
        for name, value in sent.items():
            if (model.fields[name].feedback or name == "deleted") and value != stored.get(name):
                writer = "DELETE" if name == "deleted" else "a synchronizer"
                raise HTTPException(403, f"only {writer} may change {name} of a {model.name}")
        edits = {name: value for name, value in sent.items() if is_editable(model.fields[name])}
        return tx, tx.update(type(obj)(**(stored | edits)))

    return _as_committed(model, *context.store.edit(edit, actor=actor).result)


@router.delete("/{app:xos_app}/{plural}/{object_id}")
def delete_object(
    actor: Operator, context: Current, model: Addressed, object_id: int, revision: int | None = None
) -> JSONResponse:

    def edit(tx: Transaction) -> None:
        obj = _find(tx, model, object_id)
        _require_revision(obj, model, revision)
        tx.delete(obj)

    context.store.edit(edit, actor=actor)
    return JSONResponse({})


def _find(view: View, model: Model, object_id: int) -> Object:
    obj = view.get(view.schema.message_class(model.name), object_id)
    if obj is None:
        raise HTTPException(404, f"there is no {model.name} with id {object_id}")
    return obj


def _as_committed(model: Model, ended: View, obj: Object) -> JSONResponse:
    """From the transaction, which has what the policies added and nobody's later edit."""
    return JSONResponse(to_json(ended.by_id(obj.id) or obj, model, ended))


def _require_revision(obj: Object, model: Model, expected: int | None) -> None:
    if expected is not None and expected != obj.revision:
        raise StaleRevision(
            f"{model.name} {obj.id} is at revision {obj.revision}, not {expected}; read it again"
        )


def _filter_value(model: Model, name: str, text: str, message_class: type[Any]) -> Any:
    field = field_named(model, name)
    value = {"true": True, "false": False}.get(text.lower(), text) if field.type == "bool" else text
    parsed = parse_value(model, field, [value] if field.repeated else value, message_class)
    return parsed[0] if field.repeated else parsed


def _held(obj: Object, name: str, model: Model) -> set[Any]:
    """An unset field matches the zero that it reads as."""
    return set(getattr(obj, name)) if model.fields[name].repeated else {getattr(obj, name)}
