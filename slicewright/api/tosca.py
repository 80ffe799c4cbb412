"""The routes of xos-tosca, at its paths."""

from typing import Any

from fastapi import APIRouter, HTTPException
from fastapi.responses import PlainTextResponse

from model_store.tosca import node_type, read_recipe
from slicewright.api.auth import Reader, XosOperator
from slicewright.api.context import Context, Current
from slicewright.api.contracts import Text, commit_recipe, file_body
from user_files import InputError
from user_files.documents import load_document
from user_files.problems import shown, suggestion
from xproto import Model

router = APIRouter(tags=["tosca"])

_EXAMPLE = """\
tosca_definitions_version: tosca_simple_yaml_1_0
topology_template:
  node_templates:
    small: {type: tosca.nodes.Flavor, properties: {name: m1.small}}
"""
_TAKES_A_RECIPE: dict[str, Any] = {
    "response_class": PlainTextResponse,
    "openapi_extra": file_body(_EXAMPLE),
    "responses": {
        400: {
            "description": "The recipe's faults, one a line; JSON if the body is not text",
            "content": {"text/plain": {"schema": {"type": "string"}}, "application/json": {}},
        }
    },
}


@router.post("/run", **_TAKES_A_RECIPE)
def run_recipe(context: Current, actor: XosOperator, text: Text, name: str = "request") -> PlainTextResponse:
    """Apply a recipe, all of it or none."""
    return _enact(context, actor, text, name, deleting=False)


@router.post("/delete", **_TAKES_A_RECIPE)
def delete_recipe(
    context: Current, actor: XosOperator, text: Text, name: str = "request"
) -> PlainTextResponse:
    """Delete a recipe's objects, except those that must exist."""
    return _enact(context, actor, text, name, deleting=True)


@router.get("/custom_type")
def custom_types(context: Current, _: Reader) -> dict[str, str]:
    """The path of each node type, by name."""
    return {name: f"/custom_type/{name}" for name in _models(context)}


@router.get("/custom_type/{name}", response_class=PlainTextResponse)
def custom_type(context: Current, _: Reader, name: str) -> str:
    """A node type's definition, as YAML."""
    models = _models(context)
    if model := models.get(name.lower().removesuffix(".yaml")):
        return node_type(model)
    raise HTTPException(404, f"there is no node type {shown(name)}{suggestion(name, models)}")


def _models(context: Context) -> dict[str, Model]:
    return {model.name.lower(): model for model in context.store.schema if not model.abstract}


def _enact(context: Context, actor: str, text: str, name: str, deleting: bool) -> PlainTextResponse:
    try:
        recipe = read_recipe(load_document(text, name), context.store.schema)
        commit_recipe(context, recipe, actor, deleting=deleting)
    except InputError as error:
        return PlainTextResponse(str(error), 400)
    labels = [node.label for node in recipe.nodes]
    return PlainTextResponse(f"{'Deleted' if deleting else 'Created'} models: {labels}")
