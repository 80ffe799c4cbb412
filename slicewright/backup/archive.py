"""The file: gzip of JSON lines. A heading comes first, then `[table, row]` for each row."""

import gzip
import json
import os
import tempfile
import time
import zlib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from sqlalchemy import select

from model_store import tables
from model_store.database import Database
from model_store.migrations import FORMAT
from slicewright.accounts.tables import keys, users
from user_files import InputError, Problem

Row = dict[str, Any]

MARK = "slicewright_backup"
TABLES = {
    table.name: table
    for table in (tables.head, tables.identity, tables.objects, tables.events, tables.samples, users, keys)
}
_SIGNS_OF_DAMAGE = (
    *(gzip.BadGzipFile, zlib.error, EOFError, StopIteration),
    *(ValueError, LookupError, TypeError, AttributeError, RecursionError),
)
_LONGEST_LINE = 64 * 2**20


def write_backup(database: Database, path: Path) -> Counter[str]:
    """All rows are of one moment. The file appears whole or not at all, and only its owner can read it."""
    counts: Counter[str] = Counter()
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".backup-") as folder:
        draft = Path(folder, "draft")
        draft.touch(0o600)
        with draft.open("wb") as raw:
            with gzip.open(raw, "wt", 6, "ascii") as file, database.transaction() as sql:
                print(json.dumps({MARK: FORMAT, "time": time.time()}), file=file)
                for name, table in TABLES.items():
                    query = select(table).where(keys.c.kind != "session") if table is keys else select(table)
                    for row in sql.execute(query).mappings():
                        print(json.dumps([name, dict(row)]), file=file)
                        counts[name] += 1
            raw.flush()
            os.fsync(raw)
        draft.replace(path)
    return counts


def read_backup(path: Path) -> Iterator[tuple[str, Row]]:
    """Damage may show only at the end, where gzip has its checksum."""
    try:
        with gzip.open(path, "rt", encoding="ascii") as file:
            lines = map(json.loads, iter(lambda: file.readline(_LONGEST_LINE), ""))
            if (found := next(lines)[MARK]) > FORMAT:
                cause = f"has format {found}, written by a newer Slicewright; this one reads up to {FORMAT}"
                raise InputError([Problem(cause, str(path))])
            for name, row in lines:
                if row.keys() != set(TABLES[name].c.keys()):
                    raise ValueError(name)
                yield name, row
    except InputError:
        raise
    except _SIGNS_OF_DAMAGE as error:
        raise damaged(path) from error
    except OSError as error:
        raise InputError([Problem(f"cannot be read: {error.strerror}", str(path))]) from error


def damaged(path: Path) -> InputError:
    return InputError([Problem("is not a Slicewright backup, or is damaged", str(path))])
