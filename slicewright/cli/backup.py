"""backup and restore. They work on the database itself, as the file holds secrets that no login may read."""

import os
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from slicewright.cli.output import AsJson, print_json
from slicewright.errors import Failure
from slicewright.home import Home
from user_files import InputError, Problem

if TYPE_CHECKING:
    from model_store.database import Database

app = typer.Typer()

File = Annotated[Path, typer.Argument(metavar="FILE")]
COUNTED = {
    "objects": "model_objects",
    "events": "model_events",
    "samples": "model_samples",
    "users": "account_users_v1",
}


@app.command()
def backup(
    file: File,
    force: Annotated[bool, typer.Option("--force", help="Replace FILE if it exists.")] = False,
    as_json: AsJson = False,
) -> None:
    """Write the models, events, load history and users to FILE. Slicewright may be running."""
    from slicewright.backup.archive import write_backup

    if file.exists() and not (force and file.is_file()):
        cause = "exists; `--force` replaces it" if file.is_file() else "is not a regular file"
        raise InputError([Problem(cause, str(file))])
    if not file.parent.is_dir():
        raise InputError([Problem("there is no such folder", str(file.parent))])
    with _database(Home(), must_exist=True) as database:
        _tell("Saved", write_backup(database, file), as_json)


@app.command()
def restore(
    file: File,
    replace: Annotated[bool, typer.Option("--replace", help="Give up what the database holds.")] = False,
    as_json: AsJson = False,
) -> None:
    """Put a backup into this home's database, all of it or nothing. Run `down` first."""
    from slicewright.backup.restore import restore_backup

    home = Home()
    if home.pid():
        raise Failure(f"Slicewright is running in {home.path}; run `slicewright down` first")
    with home.occupied(), _database(home) as database:
        _tell("Restored", restore_backup(database, file, replace), as_json)


@contextmanager
def _database(home: Home, must_exist: bool = False) -> Iterator["Database"]:
    from model_store import StoreError
    from model_store.database import Database
    from nssf_vnf.sql import sqlite_file
    from slicewright.settings import load_settings

    if os.environ.get("SLICEWRIGHT_URL"):
        raise Failure("this works on a home's database, not over the API; unset SLICEWRIGHT_URL")
    url = load_settings(home).database
    # A timer with the wrong home must not go on saving an empty database.
    if must_exist and (file := sqlite_file(url)) and not file.exists():
        raise Failure(f"there is nothing to back up in {home.path}; is SLICEWRIGHT_HOME right?")
    try:
        with closing(Database(url)) as database:
            yield database
    except StoreError as error:
        raise Failure(str(error)) from error


def _tell(verb: str, counts: Counter[str], as_json: bool) -> None:
    figures = {what: counts[table] for what, table in COUNTED.items()}
    if as_json:
        print_json(figures)
    else:
        print(f"{verb} " + ", ".join(f"{what}: {count:,}" for what, count in figures.items()) + ".")
