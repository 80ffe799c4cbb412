"""An object as it is stored: its fields by name, so that the body outlives any change of field numbers."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, TypeAlias

from xproto import Field, Model, Schema

# The generated classes all have XOSBase's fields, but share no Python base that says so.
Object: TypeAlias = Any

BOOKKEEPING = frozenset({"id", "created", "updated", "deleted", "revision"})


@dataclass(frozen=True, slots=True)
class Record:
    """Never changed. `values` holds the fields that are set; `foreign` those that the schema lacks."""

    model: Model
    values: Mapping[str, Any]
    foreign: Mapping[str, Any]
    message: Object

    @property
    def id(self) -> int:
        return int(self.values["id"])

    @property
    def deleted(self) -> bool:
        return bool(self.values.get("deleted"))

    def copy(self) -> Object:
        duplicate = type(self.message)()
        duplicate.CopyFrom(self.message)
        return duplicate

    def with_values(self, values: Mapping[str, Any]) -> "Record":
        """The same object with other values. None clears a field."""
        present = {name: value for name, value in values.items() if value is not None}
        return Record(self.model, present, self.foreign, type(self.message)(**present))

    def targets(self) -> set[int]:
        return {target for link in self.model.links for target in each(link, self.values.get(link.name))}

    def body(self) -> dict[str, Any]:
        body = {**self.foreign, **self.values}
        for field in self.model.fields.values():
            if field.type == "bytes" and field.name in self.values:
                texts = [item.decode("latin-1") for item in each(field, body[field.name])]
                body[field.name] = texts if field.repeated else texts[0]
        return body


def read_body(schema: Schema, kind: str, body: Mapping[str, Any]) -> Record:
    """A required field that was added to the model after the body was written reads as its default."""
    model, message = schema[kind], schema.message_class(kind)()
    for field in model.fields.values():
        value = body.get(field.name, field.default if field.required else None)
        with suppress(TypeError, ValueError, AttributeError):  # The model has changed the field's type.
            items = [item.encode("latin-1") if field.type == "bytes" else item for item in each(field, value)]
            if field.repeated:
                getattr(message, field.name).extend(items)
            elif items:
                setattr(message, field.name, items[0])
    values = values_of(model, message)
    return Record(model, values, {name: body[name] for name in body.keys() - values.keys()}, message)


def values_of(model: Model, message: Object) -> dict[str, Any]:
    """The model's fields that are set. Reverse links follow from other objects, and are left out."""
    return {
        field.name: tuple(value) if model.fields[field.name].repeated else value
        for field, value in message.ListFields()
        if field.name in model.fields
    }


def each(field: Field, value: Any) -> tuple[Any, ...]:
    """The items of a value: none, one or, for a repeated field, several."""
    if value is None:
        return ()
    return tuple(value) if field.repeated else (value,)


def is_editable(field: Field) -> bool:
    return not field.feedback and field.name not in BOOKKEEPING


def editable_values(record: Record) -> dict[str, Any]:
    return {name: value for name, value in record.values.items() if is_editable(record.model.fields[name])}


def display_name(values: Mapping[str, Any]) -> str:
    return str(values.get("name") or (f"#{values['id']}" if values.get("id") else ""))[:255]
