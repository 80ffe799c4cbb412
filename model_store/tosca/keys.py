"""Which fields tell one object of a model from another, by xos-tosca's rules."""

from collections.abc import Collection, Mapping
from typing import Any

from model_store.records import Object
from model_store.view import View
from xproto import Field, Model


def key_fields(model: Model, given: Collection[str]) -> list[Field]:
    """The key of a node that gives these fields. Raises ValueError if it lacks a part."""
    fields = model.fields.values()
    keys = [field for field in fields if field.options.get("tosca_key") is True and not field.repeated]
    groups = _alternatives(model)
    if not keys and not groups:
        if "name" not in model.fields:
            raise ValueError(f"{model.name} has neither a name nor a tosca_key, so no recipe can address it")
        keys = [model.fields["name"]]
    for field in keys:
        if field.name not in given and field.default is None:
            what = "requirement" if field.peer else "property"
            raise ValueError(f"the {what} {field.label} is missing; it tells which {model.name} is meant")
    for group in groups:
        member = next((field for field in group if field.name in given), None)
        if member is None:
            raise ValueError(f"one of {', '.join(field.label for field in group)} is needed")
        keys.append(member)
    return keys + [field for field in partners(model, keys) if field.name in given]


def partners(model: Model, keys: list[Field]) -> list[Field]:
    """The fields that the keys are unique with, as an image's tag is with its name."""
    labels = {field.options.get("unique_with") for field in keys}
    return [field for field in model.fields.values() if field.label in labels and field not in keys]


def matches(view: View, model: Model, values: Mapping[str, Any], heirs: bool = False) -> list[Object]:
    """The live objects with this key. An heir counts if asked for, or if it would clash with a new object."""
    keys = key_fields(model, values)
    wanted = {field.name: values.get(field.name, field.default) for field in keys}
    found = view.find(view.schema.message_class(model.name), **wanted)
    if found or not (heirs or any(field.options.get("unique") is True for field in keys)):
        return found
    kinds = [
        kind for kind in view.schema.derived(model.name) if wanted.keys() <= view.schema[kind].fields.keys()
    ]
    return [obj for kind in kinds for obj in view.find(view.schema.message_class(kind), **wanted)]


def _alternatives(model: Model) -> list[list[Field]]:
    groups: list[set[str]] = []
    for field in model.fields.values():
        if other := field.options.get("tosca_key_one_of"):
            pair = {field.label, str(other)}
            joined = pair.union(*(group for group in groups if group & pair))
            groups = [*(group for group in groups if not group & pair), joined]
    return [[field for field in model.fields.values() if field.label in group] for group in groups]
