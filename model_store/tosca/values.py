"""From the text of a property to the value of a field."""

import re
from typing import Any

from user_files.problems import shown
from xproto import Field
from xproto.fields import BOOLEANS, range_of

_INTEGER = re.compile(r"[-+]?[0-9]{1,20}(\.0*)?")
_FRACTION = re.compile(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")


def read_value(field: Field, typed: Any) -> Any:
    """Raises ValueError with the cause."""
    if typed is None:
        return None
    if not field.repeated:
        return _item(field, typed)
    return [_item(field, item) for item in (typed if isinstance(typed, list) else [typed])]


def read_boolean(typed: Any) -> bool:
    if typed is None:
        raise ValueError("is empty; write true or false")
    if not isinstance(typed, str) or typed.strip().lower() not in BOOLEANS:
        raise ValueError(f"must be true or false, not {shown(typed)}")
    return BOOLEANS[typed.strip().lower()]


def _item(field: Field, typed: Any) -> Any:
    if not isinstance(typed, str):
        raise ValueError("must be one plain value; quote text that starts with { or [")
    if field.type == "bool":
        return read_boolean(typed)
    if field.type == "bytes":
        try:
            return typed.encode("latin-1")
        except UnicodeError:
            raise ValueError("holds bytes; write them as \\x00 to \\xff in double quotes") from None
    if field.type == "string":
        text = typed.strip() if field.options.get("content_type") == "stripped" else typed
        # XOS never checked choices, and its own recipes say `connect_method: None`.
        alike = (choice for choice in field.choices if str(choice).casefold() == text.casefold())
        return text if text in field.choices else next(alike, text)
    return _number(field, typed.strip())


def _number(field: Field, text: str) -> int | float:
    hint = f" ({field.options['help_text']})" if field.options.get("help_text") else ""
    if field.type == "double":
        if not _FRACTION.fullmatch(text):
            raise ValueError(f"must be a plain number such as 20 or 1.5, not {shown(text)}{hint}")
        return float(text)
    if not _INTEGER.fullmatch(text):
        raise ValueError(f"must be a whole number, not {shown(text)}{hint}")
    number = int(text.partition(".")[0])
    if number not in range_of(field.type):
        raise ValueError(f"{number} does not fit {field.type}")
    return number
