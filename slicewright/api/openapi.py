"""The OpenAPI document. `python -m slicewright.api.openapi` prints the one of the built-in models."""

import json
from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from pydantic import TypeAdapter

from slicewright.api import tosca
from slicewright.api.auth import COOKIE, CSRF_HEADER
from slicewright.api.xos.description import Json, paths_of, schemas_of
from user_files import Problem
from xproto import Schema, load_schema

_LOGINS: Json = {
    "bearer": {"type": "http", "scheme": "bearer"},
    "basic": {"type": "http", "scheme": "basic"},
    "xosSession": {"type": "apiKey", "in": "header", "name": "x-xossession"},
    "cookie": {"type": "apiKey", "in": "cookie", "name": COOKIE, "description": f"Writes need {CSRF_HEADER}"},
}
_TOSCA_LOGIN: Json = {
    "xosUsername": {"type": "apiKey", "in": "header", "name": "xos-username"},
    "xosPassword": {"type": "apiKey", "in": "header", "name": "xos-password"},
}
_ERRORS = {
    "400": "Bad input; nothing was changed",
    "401": "No credentials, or the cookie's session has ended",
    "403": "Wrong credentials, or a change that is not the caller's to make",
    "404": "There is no such thing",
    "409": "A stale revision, or a request that the state of the network refuses",
    "413": "The body is too large",
    "429": "Too many requests or wrong passwords; see Retry-After",
    "503": "The database or the NSSF does not answer",
}


def describe(app: FastAPI, schema: Schema) -> Json:
    document = get_openapi(title=app.title, version=app.version, summary=app.summary, routes=app.routes)
    paths, components = document["paths"], document["components"]
    for model in schema:
        if not model.abstract:
            paths |= paths_of(model)
            components["schemas"] |= schemas_of(model)
    for unused in ("HTTPValidationError", "ValidationError"):
        del components["schemas"][unused]
    components["schemas"]["Error"] = _error_schema()
    content = {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}}
    components["responses"] = {
        code: {"description": text, "content": content} for code, text in _ERRORS.items()
    }
    components["securitySchemes"] = _LOGINS | _TOSCA_LOGIN
    document["security"] = [{name: []} for name in _LOGINS]

    tosca_paths = {getattr(route, "path", "") for route in tosca.router.routes}
    for path, item in paths.items():
        for method in ("get", "post", "put", "delete"):
            if operation := item.get(method):
                _add_errors(path, method, operation)
                if method == "post" and path in tosca_paths:
                    operation["security"] = [*document["security"], {name: [] for name in _TOSCA_LOGIN}]
    return document


def as_text(document: Json) -> str:
    """One line for each operation and schema, which is short and still gives useful differences."""

    def lines(value: Any, depth: int) -> str:
        if depth == 3 or not isinstance(value, dict) or not value:
            return json.dumps(value, separators=(",", ":"))
        members = (
            f"{' ' * (depth + 1)}{json.dumps(key)}: {lines(each, depth + 1)}" for key, each in value.items()
        )
        return "{\n" + ",\n".join(members) + f"\n{' ' * depth}}}"

    return lines(document, 0) + "\n"


def built_in() -> Json:
    from slicewright.api.app import Api

    return describe(Api(), load_schema())


def _add_errors(path: str, method: str, operation: Json) -> None:
    responses, is_open = operation["responses"], operation.get("security") == []
    has_body = "requestBody" in operation
    is_probe = is_open and not has_body
    applies = {
        "400": bool(
            responses.pop("422", None) or method != "get" or "parameters" in operation or "{" in path
        ),
        "401": not is_open,
        "403": not is_probe,
        "404": "{" in path,
        "409": method != "get" and not is_open,
        "413": has_body,
        "429": True,
        "503": not is_probe,
    }
    for code in filter(applies.get, _ERRORS):
        responses.setdefault(code, {"$ref": f"#/components/responses/{code}"})


def _error_schema() -> Json:
    return {
        "type": "object",
        "properties": {
            "error": {"type": "string", "description": "The kind of error"},
            "specific_error": {"type": "string", "description": "Its cause, for people"},
            "fields": {"type": "object", "additionalProperties": {"type": "string"}},
            "problems": {"type": "array", "items": TypeAdapter(Problem).json_schema()},
        },
        "required": ["error", "specific_error", "fields"],
    }


if __name__ == "__main__":
    print(as_text(built_in()), end="")
