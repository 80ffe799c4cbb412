"""The testbed's JSON files."""

import json
import os
from pathlib import Path
from typing import Any


def write_json(path: Path, value: Any, *, durable: bool = False) -> None:
    """Replace the file in one step. Only its owner can read it, as a configuration may hold a password."""
    draft = path.with_name(f".{path.name}.new")
    with os.fdopen(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600), "w") as stream:
        json.dump(value, stream, indent=1)
        if durable:
            stream.flush()
            os.fsync(stream.fileno())
    draft.replace(path)


def last_lines(log: Path, count: int = 8) -> str:
    try:
        with log.open("rb") as stream:
            stream.seek(max(0, log.stat().st_size - 2000))
            lines = stream.read().decode(errors="replace").strip().splitlines()
    except OSError:
        lines = []
    return "\n".join(lines[-count:]) or "(the log is empty)"
