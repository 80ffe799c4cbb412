"""What installed services bring. docs/writing-a-service.md shows how."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path

from slicewright.errors import Failure
from synchronizers import base
from xproto import Schema, load_schema

log = logging.getLogger(__name__)

ENTRY_POINT_GROUP = "slicewright.models"


def installed_schema() -> Schema:
    """Each entry point names a package, all of whose *.xproto files are loaded."""
    files: list[Path] = []
    for entry in sorted(entry_points(group=ENTRY_POINT_GROUP), key=lambda entry: entry.name):
        with _loading(entry, "package"):
            found = [file for folder in entry.load().__path__ for file in Path(folder).glob("*.xproto")]
        if not found:
            raise Failure(
                f"the plugin {entry.name} has no .xproto file in {entry.value}; is it package data?"
            )
        files += sorted(found)
    schema = load_schema(dict.fromkeys(files))
    for warning in schema.warnings:
        log.warning("%s", warning)
    return schema


def installed_watches() -> dict[str, tuple[str, ...]]:
    """For each kind that a plugin synchronizes, the kinds that it watches."""
    watches = {}
    for entry in entry_points(group=base.ENTRY_POINT_GROUP):
        with _loading(entry, "synchronizer"):
            synchronizer = entry.load()
            watches[synchronizer.kind] = synchronizer.watches
    return watches


@contextmanager
def _loading(entry: EntryPoint, what: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # Another's code may raise anything.
        raise Failure(f"the plugin {entry.name} cannot load the {what} {entry.value}: {error}") from error
