"""The last slice table and subscribers on the local disk, for a start with the database down."""

import hashlib
import json
import logging
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

from nssf_vnf.schema import Version, Versions
from nssf_vnf.subscribers import SubscriberIndex
from nssf_vnf.table import SliceTable, Subscriber

log = logging.getLogger(__name__)

_DAMAGE = (OSError, ValueError, TypeError, LookupError)


def _private(path: str, flags: int) -> int:
    return os.open(path, flags, 0o600)


class TableCache:
    """The table's file names the subscribers' file, so that one rename replaces both.

    A disk that is full or damaged costs the cache, and nothing else.
    """

    def __init__(self, folder: Path, database: str) -> None:
        self._folder = folder
        self._table_file = folder / "cache-v1.table.json"
        # Another database's table must not be served, but a new password changes nothing.
        self._source = hashlib.sha256(re.sub("://.*@", "://", database).encode()).hexdigest()

    def table(self) -> SliceTable | None:
        with suppress(*_DAMAGE):
            return SliceTable.from_json(self._head()["table"])
        return None

    def load(self) -> tuple[Versions, SliceTable, SubscriberIndex] | None:
        with suppress(*_DAMAGE):
            head = self._head()
            versions = Versions(*(Version(*version) for version in head["versions"]))
            with self._subscribers_file(versions).open("rb") as lines:
                rows = (row for line in lines for row in json.loads(line))
                index = SubscriberIndex(Subscriber(imsi, tuple(names), plane) for imsi, names, plane in rows)
            return versions, SliceTable.from_json(head["table"]), index
        return None

    def copying(self, versions: Versions, subscribers: Iterable[Subscriber]) -> Iterator[Subscriber]:
        """Pass the subscribers on, and keep them for `save`."""
        remaining, draft, chunk = iter(subscribers), self._folder / "cache-v1.subscribers.draft", []
        try:
            with open(draft, "w", encoding="ascii", opener=_private) as file:
                while chunk := list(islice(remaining, 1000)):
                    print(json.dumps(chunk), file=file)
                    yield from chunk
                    chunk = []
                file.flush()
                os.fsync(file.fileno())  # A file cut short between two lines would pass for a whole one.
            draft.replace(self._subscribers_file(versions))
        except OSError as error:
            log.warning("cannot cache the subscribers: %s", error)
            yield from chunk
            yield from remaining

    def save(self, versions: Versions, table: SliceTable) -> None:
        head = {"source": self._source, "versions": versions[:2], "table": table.to_json()}
        draft = self._table_file.with_suffix(".draft")
        try:
            with open(draft, "w", encoding="ascii", opener=_private) as file:
                json.dump(head, file)
            draft.replace(self._table_file)
            for old in set(self._folder.glob("cache-v1.subscribers.*")) - {self._subscribers_file(versions)}:
                old.unlink()
        except OSError as error:
            log.warning("cannot cache the slice table: %s", error)

    def _head(self) -> Any:
        head = json.loads(self._table_file.read_bytes())
        if head["source"] != self._source:
            raise ValueError("the cache is another database's")
        return head

    def _subscribers_file(self, versions: Versions) -> Path:
        number, changed_at = versions.subscribers
        return self._folder / f"cache-v1.subscribers.{number}-{changed_at}.jsonl"
