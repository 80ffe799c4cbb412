"""XOS's login, logout, model definitions and version."""

import platform
from dataclasses import dataclass
from importlib.metadata import distributions
from typing import Any

from fastapi import APIRouter, HTTPException, Request
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, ConfigDict, ValidationError

from model_store.records import is_editable
from slicewright.api.auth import Caller, Reader, password_holder
from slicewright.api.context import Current
from slicewright.api.session import open_session
from slicewright.api.xos.shapes import PREFIX, JsonObject, path_of
from xproto import Field, Model

router = APIRouter(prefix=PREFIX, tags=["xos"])


class XosLogin(BaseModel):
    model_config = ConfigDict(extra="forbid")

    username: str
    password: str


class XosSession(BaseModel):
    sessionid: str


class Relation(BaseModel):
    model: str
    type: str
    on_field: str


class Validator(BaseModel):
    name: str
    bool_value: bool | None = None
    int_value: int | None = None


class Option(BaseModel):
    id: str
    label: str


class FieldDefinition(BaseModel):
    name: str
    type: str
    hint: str
    read_only: bool
    default: str | None = None
    relation: Relation | None = None
    validators: list[Validator]
    options: list[Option]


class ModelDefinition(BaseModel):
    name: str
    app: str
    path: str
    verbose_name: str
    description: str
    fields: list[FieldDefinition]
    relations: list[Relation]


@dataclass
class ModelDefinitions:
    items: list[ModelDefinition]


class Version(BaseModel):
    version: str
    pythonVersion: str
    os: str
    arch: str


def _body(shape: type[BaseModel], required: bool) -> dict[str, Any]:
    content = {"application/json": {"schema": shape.model_json_schema()}}
    return {"requestBody": {"required": required, "content": content}}


@router.post("/utility/login", openapi_extra={"security": [], **_body(XosLogin, required=True)})
async def login(body: JsonObject, context: Current, request: Request) -> XosSession:
    """Send the `sessionid` in the header `x-xossession`."""
    try:
        given = XosLogin.model_validate(body)
    except ValidationError as error:
        raise RequestValidationError(error.errors()) from None
    user = await password_holder(request, context, given.username, given.password)
    return XosSession(sessionid=await open_session(context, user))


@router.post("/utility/logout")
def logout(caller: Caller, context: Current) -> dict[str, Any]:
    """Ends the session that the request is made with."""
    if caller.session is None:
        raise HTTPException(400, "send the session to end in the header x-xossession")
    context.accounts.close_session(caller.session)
    return {}


@router.get("/modeldefs", response_model_exclude_none=True)
def model_definitions(_: Reader, context: Current) -> ModelDefinitions:
    return ModelDefinitions([_model(model) for model in context.store.schema if not model.abstract])


@router.get("/version")
def get_version(_: Reader) -> Version:
    installed = (each.version for each in distributions(name="slicewright"))
    return Version(
        version=next(installed, "unknown"),  # A bare source tree has none.
        pythonVersion=platform.python_version(),
        os=platform.system().lower(),
        arch=platform.machine(),
    )


def _model(model: Model) -> ModelDefinition:
    fields = [_field(field) for field in model.fields.values()]
    reverse = [
        Relation(model=link.model, type="onetomany", on_field=link.field) for link in model.reverse_links
    ]
    return ModelDefinition(
        name=model.name,
        app=model.app_name,
        path=path_of(model),
        verbose_name=str(model.options.get("verbose_name") or model.name),
        description=str(model.options.get("description") or ""),
        fields=fields,
        relations=[field.relation for field in fields if field.relation] + reverse,
    )


def _field(field: Field) -> FieldDefinition:
    options = field.options
    validators = [Validator(name="required", bool_value=True)] if field.required else []
    if isinstance(length := options.get("max_length"), int):
        validators.append(Validator(name="maxlength", int_value=length))
    kind = {"string": "string", "bytes": "string", "bool": "boolean"}.get(field.type, "number")
    link = "manytomany" if field.repeated else "manytoone"
    return FieldDefinition(
        name=field.name,
        type="date" if options.get("content_type") == "date" else "select" if field.choices else kind,
        hint=str(options.get("help_text") or ""),
        read_only=not is_editable(field),
        default=None if field.default is None else str(field.default),
        relation=Relation(model=field.peer, type=link, on_field=field.name) if field.peer else None,
        validators=validators,
        options=[Option(id=str(choice), label=str(choice)) for choice in field.choices],
    )
