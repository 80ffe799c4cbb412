"""Turns one declared field into a protobuf field, and reads its options."""

import ast
import re
from contextlib import suppress

from user_files import InputError
from xproto.schema import Field
from xproto.syntax import FieldSyntax, Options, Value, problem

_INTEGERS = [f"{kind}{bits}" for kind in ("int", "uint", "sint", "fixed", "sfixed") for bits in (32, 64)]
_PYTHON_TYPES: dict[str, type] = {
    "string": str,
    "bytes": str,
    "bool": bool,
    "double": float,
    **dict.fromkeys(_INTEGERS, int),
}


def is_identifier(name: str) -> bool:
    return re.fullmatch(r"[A-Za-z_]\w*", name, re.ASCII) is not None


def with_booleans(options: Options) -> Options:
    """Files say both `abstract = True` and `abstract = "True"`."""
    quoted: dict[Value, bool] = {"True": True, "False": False}
    return {key: value if key == "default" else quoted.get(value, value) for key, value in options.items()}


def resolve_field(declared: FieldSyntax, model: str, number: int) -> Field:
    label, link, options = declared["name"], declared["link"], with_booleans(declared["options"])
    if not is_identifier(label):
        raise InputError([problem(declared, f"{label} cannot be the name of a protobuf field")])
    for limit in ("max_length", "min_value", "max_value"):
        if isinstance(options.get(limit), str):
            raise InputError([problem(declared, f"{limit} of {label} must be a number")])

    repeated = declared["modifier"] == "repeated" or (link is not None and link["kind"] == "manytomany")
    if link and link["kind"] == "onetoone":
        options["unique"] = True
    type_name = _protobuf_type(declared)
    default = None if link or repeated else _default(options.get("default"), _PYTHON_TYPES[type_name])
    if isinstance(default, int) and type_name in _INTEGERS and default not in _range_of(type_name):
        raise InputError([problem(declared, f"the default of {label} does not fit {type_name}")])
    return Field(
        name=label + ("" if not link else "_ids" if repeated else "_id"),
        label=label,
        type=type_name,
        number=number,
        declared_in=model,
        options=options,
        repeated=repeated,
        required=declared["modifier"] == "required" and not repeated and options.get("null") is not True,
        peer=link["peer"] if link else None,
        default=default,
        choices=_choices(declared),
    )


def _protobuf_type(declared: FieldSyntax) -> str:
    # A 32-bit float holds neither 0.1 nor a rate to the bit, so every fraction travels as a double.
    if declared["type"] == "float" or declared["options"].get("content_type") == "date":
        return "double"
    if declared["type"] not in _PYTHON_TYPES:
        hint = "use string, bool, int32, uint32, float or a link"
        raise InputError([problem(declared, f"unknown type {declared['type']}; {hint}")])
    return declared["type"]


def _range_of(integer_type: str) -> range:
    size = 1 << int(integer_type[-2:])
    return range(size) if integer_type.startswith(("uint", "fixed")) else range(-size // 2, size // 2)


def _default(value: Value, python_type: type) -> Value:
    """Defaults are often quoted whatever the type. Python code, like `now()`, is no default."""
    if value is None:
        return None
    if python_type is bool:
        return str(value).lower() in ("true", "1")
    with suppress(ValueError, OverflowError):
        converted: Value = python_type(value)
        return converted
    return None


def _choices(declared: FieldSyntax) -> tuple[Value, ...]:
    text = declared["options"].get("choices")
    if text is None:
        return ()
    with suppress(SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        pairs = ast.literal_eval(str(text).strip())
        if all(isinstance(pair, tuple | list) for pair in pairs):
            return tuple(value for value, _label in pairs if value is not None)
    example = "\"(('a', 'Label A'), ('b', 'Label B'))\""
    raise InputError([problem(declared, f"choices of {declared['name']} must be pairs, as in {example}")])
