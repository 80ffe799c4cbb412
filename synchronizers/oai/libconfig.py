"""Reads and sets text values in libconfig and freeDiameter files, leaving every other byte as it is."""

import re
from collections.abc import Mapping

_STRING = r'"(?:[^"\\]|\\.)*"'
# Comments and strings are matched so that no key is ever found inside one.
_TOKEN = re.compile(
    rf"#[^\n]*|//[^\n]*|/\*.*?\*/|{_STRING}"
    rf"|(?P<key>[A-Za-z*][-\w*]*)(?:(?P<equals>\s*[=:]\s*)(?P<value>{_STRING}(?:\s*{_STRING})*))?",
    re.DOTALL,
)


def quote(text: str) -> str:
    if "\0" in text:
        raise ValueError("libconfig cannot hold a NUL character")
    plain = {*range(0x20, 0x7F)} - {*b'"\\'}
    return '"' + "".join(chr(byte) if byte in plain else f"\\x{byte:02x}" for byte in text.encode()) + '"'


def value_of(source: str, key: str) -> str:
    """The first value of this key, as it is spelt between its quotes."""
    for token in _TOKEN.finditer(source):
        if token["key"] == key and token["value"]:
            return token["value"][1:-1]
    raise ValueError(f"it does not set {key}")


def with_values(source: str, values: Mapping[str, str]) -> str:
    """Set each key wherever it occurs. It must occur, for only the file knows which group it belongs in."""
    for key in values:
        value_of(source, key)

    def replace(token: re.Match[str]) -> str:
        if token["value"] and token["key"] in values:
            return f"{token['key']}{token['equals']}{quote(values[token['key']])}"
        return token[0]

    return _TOKEN.sub(replace, source)
