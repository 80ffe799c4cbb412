"""Readers for the settings file that both of the NSSF's processes read. Each raises ValueError."""

import json
from pathlib import Path
from typing import Any


def read_object(path: Path) -> dict[str, Any]:
    fields = json.loads(path.read_bytes())
    if not isinstance(fields, dict):
        raise ValueError("expected a JSON object")
    return fields


def text_of(fields: dict[str, Any], key: str) -> str:
    value = fields.get(key)
    if not isinstance(value, str) or not value:
        raise ValueError(f'"{key}" must be given, as text')
    return value


def host_and_port(text: str, key: str, usual_port: int = 7777) -> tuple[str, int]:
    host, _, port = text.rpartition(":")
    if not (host and "/" not in host and port.isascii() and port.isdigit() and 0 < int(port) < 65536):
        raise ValueError(f'"{key}" must be HOST:PORT, such as 127.0.0.1:{usual_port}')
    return host.removeprefix("[").removesuffix("]"), int(port)
