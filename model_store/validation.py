"""The rules that xproto options put on an object."""

import ipaddress
import math
from collections.abc import Iterable, Mapping
from typing import Any
from urllib.parse import urlsplit

from model_store.errors import Invalid
from model_store.records import Record, display_name, each, is_editable
from model_store.state import State
from xproto import Field, Model, Schema

MAX_OBJECT_BYTES = 2 * 1024 * 1024  # Even with every byte escaped, it fits MariaDB's default 16 MB packet.


def invalid(record: Record, field: str, message: str) -> Invalid:
    return Invalid(record.model.name, display_name(record.values), field, message)


def completed(model: Model, given: Mapping[str, Any], state: State) -> dict[str, Any]:
    """The editable fields of `given`, tidied, with defaults for those left out."""
    values = {}
    for field in filter(is_editable, model.fields.values()):
        value = given.get(field.name)
        if field.peer and not value:
            value = None
        if isinstance(value, str) and field.options.get("content_type") == "stripped":
            value = value.strip()
        values[field.name] = default_of(field) if value is None else value
    if "owner_id" in values and values["owner_id"] is None:
        owners = state.select(state.by_kind.get(model.options.get("owner_class_name")))
        values["owner_id"] = owners[0].id if len(owners) == 1 else None
    return {name: value for name, value in values.items() if value is not None}


def default_of(field: Field) -> Any:
    if field.type == "bytes" and isinstance(field.default, str):
        return field.default.encode()
    if field.default is None and field.required and field.type == "string" and field.options.get("blank"):
        return ""
    return field.default


def validate(record: Record, fields: Iterable[Field], schema: Schema, state: State) -> None:
    for field in fields:
        value = record.values.get(field.name)
        if field.required and not field.options.get("blank") and value in (None, "") and field.default != "":
            raise invalid(record, field.label, "is required")
        for item in each(field, value):
            fault = _link_fault(record.model, field, item, state) if field.peer else _value_fault(field, item)
            if fault:
                raise invalid(record, field.label, fault)
        if value not in (None, "") and (fault := _uniqueness_fault(record, field, schema, state)):
            raise invalid(record, field.label, fault)
    if record.message.ByteSize() > MAX_OBJECT_BYTES:
        raise invalid(record, "", f"is larger than {MAX_OBJECT_BYTES // 2**20} MiB")


def _value_fault(field: Field, value: Any) -> str | None:
    options: Mapping[str, Any] = field.options
    if value == "" and not field.required:
        return None
    if isinstance(value, str):
        if len(value) > (options.get("max_length") or math.inf):
            return f"has {len(value)} characters; the most is {options['max_length']}"
        if value and options.get("content_type") == "ip" and not _is_address(value):
            return f"{value[:80]!r} is not an IP address"
        if value and options.get("content_type") == "url" and not _is_url(value):
            return "is not a URL with a scheme and a host"
    elif isinstance(value, int | float):
        if not math.isfinite(value):
            return "must be a finite number"
        if options.get("min_value") is not None and value < options["min_value"]:
            return f"must be at least {_plain(options['min_value'])}, not {_plain(value)}"
        if options.get("max_value") is not None and value > options["max_value"]:
            return f"must be at most {_plain(options['max_value'])}, not {_plain(value)}"
    if isinstance(value, bytes):
        value = value.decode(errors="replace")  # Choices are written as text.
    if field.choices and value != "" and value not in field.choices:
        return f"must be one of {', '.join(map(str, field.choices))}, not {str(value)[:80]!r}"
    return None


def _link_fault(model: Model, field: Field, target_id: int, state: State) -> str | None:
    target = state.records.get(target_id)
    if target is None:
        return f"there is no {field.peer} with id {target_id}"
    described = f"{target.model.name} {display_name(target.values)}"
    owner_class = model.options.get("owner_class_name") if field.label == "owner" else None
    for kind in (field.peer, owner_class):
        if kind and not target.model.is_a(str(kind)):
            return f"must be a {kind}, not {described}"
    return f"{described} is deleted" if target.deleted else None


def _uniqueness_fault(record: Record, field: Field, schema: Schema, state: State) -> str | None:
    partner_label = field.options.get("unique_with")
    if not partner_label and field.options.get("unique") is not True:
        return None
    key = [field.name]
    if field.options.get("unique") is not True:
        key += [other.name for other in record.model.fields.values() if other.label == partner_label]

    # A field is unique among all heirs of the first concrete model that has it, as in a table of XOS's.
    heirs = (schema[name] for name in record.model.lineage)
    scope = next(model for model in heirs if model.is_a(field.declared_in) and not model.abstract)
    for kind in schema.derived(scope.name):
        candidates = min((state.by_field(kind, name).get(record.values.get(name)) for name in key), key=len)
        for other in state.select(candidates):
            if other.id != record.id and all(
                other.values.get(name) == record.values.get(name) for name in key
            ):
                together = f" with the same {partner_label}" if len(key) > 1 else ""
                return f"is already used by {kind} {display_name(other.values)}{together}"
    return None


def _plain(number: float) -> str:
    return str(number) if isinstance(number, int) else f"{number:.12f}".rstrip("0").rstrip(".")


def _is_address(text: str) -> bool:
    try:
        ipaddress.ip_address(text)
    except ValueError:
        return False
    return True


def _is_url(text: str) -> bool:
    try:
        parts = urlsplit(text)
    except ValueError:
        return False
    return bool(parts.scheme and parts.hostname) and not any(map(str.isspace, text))
