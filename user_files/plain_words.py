"""Pydantic's faults, said as one would to the author of a file."""

from collections.abc import Collection, Iterator
from difflib import get_close_matches
from typing import Annotated, Any, get_args, get_origin

from pydantic import AliasChoices, BaseModel, ValidationError
from pydantic_core import ErrorDetails

from user_files.problems import MAX_PROBLEMS, shown, suggestion

Path = tuple[str | int, ...]

_MAPPING = "keys with values (key: value)"
_EXPECTED = {
    "int": "a whole number",
    "float": "a number",
    "finite": "a finite number",
    "bool": "true or false",
    "string": "text",
    "list": "a list",
    "tuple": "a list",
    "set": "a list",
    "dict": _MAPPING,
    "model": _MAPPING,
    "dataclass": _MAPPING,
}
_BOUNDS = {
    "greater_than": "must be more than {gt}",
    "greater_than_equal": "must be at least {ge}",
    "less_than": "must be less than {lt}",
    "less_than_equal": "must be at most {le}",
    "string_too_short": "must have at least {min_length} character(s)",
    "string_too_long": "must have at most {max_length} characters",
    "too_short": "must have at least {min_length} item(s)",
    "too_long": "must have at most {max_length} items",
}


def explain(error: ValidationError, model: type[BaseModel], data: Any) -> Iterator[tuple[Path, str]]:
    """Each fault's key path and message."""
    faults = error.errors(include_url=False)[: 3 * MAX_PROBLEMS]
    for fault in faults:
        location = fault["loc"]
        if fault["type"] == "missing" and location:
            parent, key = _path_in(data, location[:-1]), location[-1]
            if not _is_misspelt(location, faults):
                yield (*parent, key), f"{_subject(parent)} needs the key {shown(key)}"
            continue
        path = _path_in(data, location)
        if fault["type"] == "extra_forbidden" and path:
            yield path, _unknown_key(str(path[-1]), list(_keys_at(model, path[:-1])))
        elif fault["type"] in ("value_error", "assertion_error"):
            cause = str(fault.get("ctx", {}).get("error", fault["msg"]))
            key = path[-1] if path and location[-1] != "[key]" else ""
            named = not isinstance(key, str) or cause.lower().startswith(key.lower())
            yield path, cause if named else f"{_subject(path)}: {cause}"
        else:
            yield path, f"{_subject(path)} {_complaint(fault)}"


def _complaint(fault: ErrorDetails) -> str:
    kind, value, context = fault["type"], fault["input"], fault.get("ctx", {})
    if kind in _BOUNDS:
        return _BOUNDS[kind].format(**context)
    family = kind.partition("_")[0]
    if kind in ("literal_error", "enum"):
        expected = context["expected"]
    elif family in _EXPECTED and kind.endswith(("_type", "_parsing", "_number")):
        expected = _EXPECTED[family]
    else:
        return f"is not valid: {fault['msg'][:1].lower()}{fault['msg'][1:]}"
    if value is None:
        return f"is empty; it must be {expected}"
    if isinstance(value, dict | list):
        return f"must be {expected}, not {'a list' if isinstance(value, list) else 'keys with values'}"
    # Text in place of a section may be a password.
    return f"must be {expected}" + ("" if expected in (_MAPPING, "a list") else f", not {shown(value)}")


def _unknown_key(key: str, known: list[str]) -> str:
    if key in known:
        return f"{shown(key)} sets the same as another key here; keep one"
    if ":" in key:
        return f"unknown key {shown(key.partition(':')[0] + ':...')}; put a space after the colon"
    return f"unknown key {shown(key)}{suggestion(key, known)}"


def _is_misspelt(missing: Path, faults: list[ErrorDetails]) -> bool:
    """One slip should give one message."""
    unknown = [
        str(fault["loc"][-1])[:100].casefold()
        for fault in faults
        if fault["type"] == "extra_forbidden" and fault["loc"][:-1] == missing[:-1]
    ]
    return bool(get_close_matches(str(missing[-1]), unknown, cutoff=0.8))


def _subject(path: Path) -> str:
    if not path:
        return "the file"
    last = path[-1]
    return f"item {last + 1} of {_subject(path[:-1])}" if isinstance(last, int) else last[:70]


def _path_in(data: Any, location: Path) -> Path:
    """Drop the steps that are pydantic's own, such as the name of a union's member."""
    path = []
    for step in location:
        in_list = isinstance(data, list) and isinstance(step, int) and step < len(data)
        if in_list or (isinstance(data, dict) and step in data):
            path.append(step)
            data = data[step]
    return tuple(path)


def _keys_at(annotation: Any, path: Path) -> Iterator[str]:
    """The keys that a type allows at the end of a path."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        for member in (arguments[0], *(getattr(a, "json_schema_input_type", None) for a in arguments[1:])):
            yield from _keys_at(member, path)
    elif origin is not None:
        is_container = isinstance(origin, type) and issubclass(origin, Collection)
        if path or not is_container:
            for member in arguments:
                yield from _keys_at(member, path[1:] if is_container else path)
    elif isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            alias = field.validation_alias or name
            keys = alias.choices if isinstance(alias, AliasChoices) else [alias]
            if not path:
                yield from (key for key in keys if isinstance(key, str))
            elif path[0] in keys:
                yield from _keys_at(field.rebuild_annotation(), path[1:])
