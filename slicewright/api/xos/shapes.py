"""Model objects to and from XOS's JSON."""

import base64
import json
from typing import Annotated, Any

from fastapi import Depends, HTTPException, Request
from google.protobuf import json_format

from model_store import Invalid, View
from model_store.records import Object, values_of
from user_files.problems import shown, suggestion
from xproto import Field, Model

PREFIX = "/xosapi/v1"
DESCRIPTIVE = ("class_names", "leaf_model_name", "self_content_type_id")


def path_of(model: Model) -> str:
    return f"{PREFIX}/{model.app_name}/{model.plural.lower()}"


def to_json(obj: Object, model: Model, view: View) -> dict[str, Any]:
    """With the fields of `model`, which is the object's own or one that it inherits from."""
    leaf = view.schema.model_of(obj)
    values = values_of(leaf, obj)
    shown_as: dict[str, Any] = {}
    for name, field in model.fields.items():
        if field.repeated:
            shown_as[name] = [_plain(item) for item in values.get(name, ())]
        elif name in values:
            shown_as[name] = _plain(values[name])
    referrers = view.referrers(obj) if model.reverse_links else []
    for link in model.reverse_links:
        shown_as[link.name] = [
            other.id
            for other in referrers
            if view.schema.model_of(other).is_a(link.model) and _points_at(getattr(other, link.field), obj.id)
        ]
    described = ",".join(reversed(leaf.lineage)), leaf.name, f"{leaf.app_label}.{leaf.name.lower()}"
    return dict(zip(DESCRIPTIVE, described, strict=True)) | shown_as


def from_json(body: dict[str, Any], model: Model, message_class: type[Any]) -> dict[str, Any]:
    """The values sent, None for a null. What replies add to the fields may come back, and is dropped."""
    derived = {*DESCRIPTIVE, *(link.name for link in model.reverse_links)}
    return {
        name: parse_value(model, field_named(model, name), value, message_class)
        for name, value in body.items()
        if name in model.fields or name not in derived
    }


def field_named(model: Model, name: str) -> Field:
    if name not in model.fields:
        raise Invalid(model.name, "", name[:80], f"is not a field{suggestion(name[:80], model.fields)}")
    return model.fields[name]


def parse_value(model: Model, field: Field, value: Any, message_class: type[Any]) -> Any:
    """By protobuf's rules for JSON, as in XOS, so a number may be quoted."""
    items = value if isinstance(value, list) else [value]
    try:
        if field.type != "bool" and any(isinstance(item, bool) for item in items):
            raise TypeError("protobuf would read true as 1.0")
        message = json_format.ParseDict({field.name: value}, message_class())
    except (json_format.ParseError, TypeError, ValueError, OverflowError):
        wanted = f"list of {field.type}" if field.repeated else field.type
        raise Invalid(model.name, "", field.name, f"{shown(str(value))} is not a valid {wanted}") from None
    return values_of(model, message).get(field.name)


def _plain(value: Any) -> Any:
    return base64.b64encode(value).decode() if isinstance(value, bytes) else value


def _points_at(link: Any, object_id: int) -> bool:
    return link == object_id if isinstance(link, int) else object_id in link


async def _json_object(request: Request) -> dict[str, Any]:
    """Whatever type the request claims: scripts for XOS use `curl -d`, which claims a form."""
    try:
        body = json.loads(await request.body(), object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        raise HTTPException(400, f"the body is not valid JSON: {error}") from None
    if not isinstance(body, dict):
        raise HTTPException(400, "the body must be a JSON object")
    return body


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise ValueError(f"the key {shown(key)} is there twice")
        found[key] = value
    return found


JsonObject = Annotated[dict[str, Any], Depends(_json_object)]
