"""Turns one declared field into a protobuf field, and reads its options."""

import ast
import math
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from typing import Any, cast

from user_files import InputError
from user_files.problems import shown
from xproto.schema import Field
from xproto.syntax import FieldSyntax, Options, Value, problem

BOOLEANS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}

_NO_NUMBER = re.compile(r"|None|[\w.]+\(.*\)")  # Nothing, or Python code like `now()`.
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


def resolve_field(
    declared: FieldSyntax, model: str, number: int, warn: Callable[[str], None] = lambda _message: None
) -> Field:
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
    given = None if link or repeated else options.get("default")
    default = _converted(given, type_name)
    if (
        default is None
        and given is not None
        and (type_name == "bool" or not _NO_NUMBER.fullmatch(str(given)))
    ):
        warn(f"the default of {label}, {shown(given)}, is no {declared['type']} and is ignored")
    if isinstance(default, int) and type_name in _INTEGERS and default not in range_of(type_name):
        raise InputError([problem(declared, f"the default of {label} does not fit {type_name}")])
    choices = []
    for choice in _choices(declared):
        if (value := _converted(choice, type_name)) is None:
            warn(f"the choice {shown(choice)} of {label} is no {declared['type']} and cannot be stored")
        choices.append(choice if value is None else value)
    for fault in _default_faults(default, choices, options):
        warn(f"the default of {label}, {shown(default)}, {fault}")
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
        choices=tuple(choices),
    )


def _protobuf_type(declared: FieldSyntax) -> str:
    # A 32-bit float holds neither 0.1 nor a rate to the bit, so every fraction travels as a double.
    if declared["type"] == "float" or declared["options"].get("content_type") == "date":
        return "double"
    if declared["type"] not in _PYTHON_TYPES:
        hint = "use string, bool, int32, uint32, float or a link"
        raise InputError([problem(declared, f"unknown type {declared['type']}; {hint}")])
    return declared["type"]


def range_of(integer_type: str) -> range:
    size = 1 << int(integer_type[-2:])
    return range(size) if integer_type.startswith(("uint", "fixed")) else range(-size // 2, size // 2)


def _converted(value: Value, type_name: str) -> Value:
    """Defaults and choices are often quoted whatever the type. None if the value is not of the type."""
    python_type = _PYTHON_TYPES[type_name]
    if value is None:
        return None
    if python_type is bool:
        return (BOOLEANS | {"1": True, "0": False}).get(str(value).strip().lower())
    with suppress(ValueError, TypeError, OverflowError):
        converted = python_type(value)
        if python_type is str or (
            math.isfinite(converted) and (isinstance(value, str) or converted == value)
        ):
            return cast(Value, converted)
    return None


def _default_faults(default: Value, choices: list[Value], options: Mapping[str, Any]) -> Iterator[str]:
    """Why the store would refuse an object that took the default."""
    if choices and default not in (None, "", *choices):
        yield "is not among its choices"
    if isinstance(default, str):
        if len(default) > (options.get("max_length") or math.inf):
            yield f"is longer than its max_length of {options['max_length']}"
    elif default is not None:
        if options.get("min_value") is not None and default < options["min_value"]:
            yield f"is below its min_value of {options['min_value']}"
        if options.get("max_value") is not None and default > options["max_value"]:
            yield f"is above its max_value of {options['max_value']}"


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
