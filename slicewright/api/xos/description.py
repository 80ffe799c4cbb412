"""The OpenAPI paths and schemas of each model."""

from typing import Any

from model_store.records import is_editable
from slicewright.api.xos.objects import PAGING
from slicewright.api.xos.shapes import DESCRIPTIVE, path_of
from xproto import Field, Model

Json = dict[str, Any]

_INTEGER = {"type": "integer"}
_TYPES = {"string": "string", "bytes": "string", "bool": "boolean", "double": "number"}


def schemas_of(model: Model) -> Json:
    """What is sent, and what comes back."""
    derived: Json = {name: {"type": "string"} for name in DESCRIPTIVE}
    derived |= {link.name: {"type": "array", "items": _INTEGER} for link in model.reverse_links}
    stored = {
        "type": "object",
        "properties": derived | {name: _stored(field) for name, field in model.fields.items()},
        "required": ["id", "revision", *derived],
        "additionalProperties": False,
    }
    if "description" in model.options:
        stored["description"] = str(model.options["description"])
    sent = {
        "type": "object",
        "description": "Null clears a field. A reply may be sent back whole.",
        "properties": {name: {"readOnly": True} for name in derived}
        | {name: _sent(field) for name, field in model.fields.items()},
        "additionalProperties": False,
    }
    return {_name(model): stored, _name(model) + ".Edit": sent}


def paths_of(model: Model) -> Json:
    one = {"$ref": f"#/components/schemas/{_name(model)}"}
    many = {"type": "object", "properties": {"items": {"type": "array", "items": one}}, "required": ["items"]}
    body = {"required": True, "content": _json({"$ref": one["$ref"] + ".Edit"})}

    def operation(verb: str, summary: str, reply: Json, **more: Any) -> Json:
        responses = {"200": {"description": "Done", "content": _json(reply)}}
        named = {"tags": [model.app_name], "operationId": f"{verb}_{model.name}", "summary": summary}
        return {**named, **more, "responses": responses}

    filters = [
        _query(name, {"type": "array", "items": {"type": _TYPES.get(field.type, "integer")}})
        for name, field in model.fields.items()
        if name not in PAGING
    ]
    paging = [_query("limit", {**_INTEGER, "minimum": 1}), _query("offset", {**_INTEGER, "minimum": 0})]
    listing = operation(
        "list", "List, by id; a field keeps any of its values", many, parameters=paging + filters
    )
    total = {"description": "How many match, on all pages", "required": True, "schema": _INTEGER}
    listing["responses"]["200"]["headers"] = {"X-Total-Count": total}
    return {
        path_of(model): {"get": listing, "post": operation("create", "Create", one, requestBody=body)},
        path_of(model) + "/{id}": {
            "parameters": [{"name": "id", "in": "path", "required": True, "schema": _INTEGER}],
            "get": operation("get", "Get, even while it is being deleted", one),
            "put": operation("update", "Change the fields sent", one, requestBody=body),
            "delete": operation(
                "delete",
                "Delete, with all that requires it",
                {"type": "object"},
                parameters=[_query("revision", _INTEGER)],
            ),
        },
    }


def _name(model: Model) -> str:
    return f"xos.{model.name}"


def _json(schema: Json) -> Json:
    return {"application/json": {"schema": schema}}


def _query(name: str, schema: Json) -> Json:
    return {"name": name, "in": "query", "schema": schema}


def _stored(field: Field) -> Json:
    schema: Json = {"type": _TYPES.get(field.type, "integer")}
    if field.type == "bytes":
        schema["contentEncoding"] = "base64"
    if field.repeated:
        schema = {"type": "array", "items": schema}
    if "help_text" in field.options:
        schema["description"] = str(field.options["help_text"])
    return schema


def _sent(field: Field) -> Json:
    if not is_editable(field) and field.name != "revision":
        return {"readOnly": True}
    kind, options = _TYPES.get(field.type, "integer"), field.options
    schema: Json = {"type": [kind, "string"] if kind in ("integer", "number") else [kind]}
    limits = {"min_value": "minimum", "max_value": "maximum"}
    if options.get("content_type") != "stripped":  # Otherwise the limit is on what is left.
        limits["max_length"] = "maxLength"
    schema |= {keyword: options[option] for option, keyword in limits.items() if option in options}
    if field.choices and kind == "string" and "max_length" in limits:
        schema["enum"] = [*field.choices, *([] if field.required else [""]), None]
    if field.repeated:
        schema = {"type": ["array"], "items": schema}
    schema["type"].append("null")
    return schema
