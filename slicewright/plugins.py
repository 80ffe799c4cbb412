"""The models that installed services bring. docs/writing-a-service.md shows how."""

import logging
from importlib.metadata import entry_points
from pathlib import Path

from slicewright.errors import Failure
from xproto import Schema, load_schema

log = logging.getLogger(__name__)

ENTRY_POINT_GROUP = "slicewright.models"


def installed_schema() -> Schema:
    """Each entry point names a package, all of whose *.xproto files are loaded."""
    files: list[Path] = []
    for entry in sorted(entry_points(group=ENTRY_POINT_GROUP), key=lambda entry: entry.name):
        try:
            found = [file for folder in entry.load().__path__ for file in Path(folder).glob("*.xproto")]
        except Exception as error:  # Another's code may raise anything.
            raise Failure(
                f"the plugin {entry.name} cannot load the package {entry.value}: {error}"
            ) from error
        if not found:
            raise Failure(
                f"the plugin {entry.name} has no .xproto file in {entry.value}; is it package data?"
            )
        files += sorted(found)
    schema = load_schema(dict.fromkeys(files))
    for warning in schema.warnings:
        log.warning("%s", warning)
    return schema
