"""Serves the console's files. They hold no data, so they need no login."""

from pathlib import Path

from fastapi import APIRouter, HTTPException
from fastapi.responses import FileResponse

router = APIRouter(include_in_schema=False)

_FOLDER = Path(__file__).with_name("static")
# Stated here, since a browser refuses a module that the system's own table has given a wrong type.
_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_FILES = {path.relative_to(_FOLDER).as_posix(): path for path in _FOLDER.rglob("*") if path.suffix in _TYPES}


@router.get("/")
async def console_page() -> FileResponse:
    return FileResponse(_FOLDER / "index.html", media_type="text/html")


@router.get("/console/{name:path}")
async def console_file(name: str) -> FileResponse:
    if name not in _FILES:
        raise HTTPException(404, "the console has no such file")
    return FileResponse(_FILES[name], media_type=_TYPES[_FILES[name].suffix])
