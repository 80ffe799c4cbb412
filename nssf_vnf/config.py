"""The server's settings file."""

import json
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Config:
    database: str
    grpc: str
    state_dir: Path
    ready_file: Path | None
    assignment_ttl: float
    report_ttl: float

    @classmethod
    def read(cls, path: Path) -> "Config":
        """Raises ValueError or OSError. Unknown keys are ignored: they may be a later release's."""
        fields = json.loads(path.read_bytes())
        if not isinstance(fields, dict):
            raise ValueError("expected a JSON object")
        host, _, port = _text(fields, "grpc").rpartition(":")
        if not (host and port.isascii() and port.isdigit() and 0 < int(port) < 65536):
            raise ValueError('"grpc" must be HOST:PORT, such as 127.0.0.1:50051')
        return cls(
            database=_text(fields, "database"),
            grpc=fields["grpc"],
            state_dir=Path(_text(fields, "state_dir")),
            ready_file=None if fields.get("ready_file") is None else Path(_text(fields, "ready_file")),
            assignment_ttl=_seconds(fields, "assignment_ttl", default=7 * 24 * 3600),
            report_ttl=_seconds(fields, "report_ttl", default=10),
        )


def _text(fields: dict[str, Any], key: str) -> str:
    value = fields.get(key)
    if not isinstance(value, str) or not value:
        raise ValueError(f'"{key}" must be given, as text')
    return value


def _seconds(fields: dict[str, Any], key: str, default: float) -> float:
    value = fields.get(key, default)
    if type(value) not in (int, float) or not 0 < value < math.inf:
        raise ValueError(f'"{key}" must be a number of seconds above 0')
    return float(value)
