"""All objects at one revision, with indexes. A fork shares with its parent whatever it does not change."""

from collections.abc import Hashable, Iterable
from collections.abc import Set as AbstractSet
from typing import Any

from model_store.records import Record


class Index:
    """Sets of ids by key, copied on the first write after a fork."""

    def __init__(self, shared: dict[Hashable, set[int]] | None = None) -> None:
        self._ids = shared or {}
        self._owned: set[Hashable] = set()

    def fork(self) -> "Index":
        return Index(self._ids)

    def get(self, key: Hashable) -> AbstractSet[int]:
        return self._ids.get(key, frozenset())

    def move(self, object_id: int, old_keys: AbstractSet[Hashable], new_keys: AbstractSet[Hashable]) -> None:
        for key in old_keys - new_keys:
            self._writable(key).discard(object_id)
            if not self._ids[key]:
                del self._ids[key]
                self._owned.discard(key)
        for key in new_keys - old_keys:
            self._writable(key).add(object_id)

    def _writable(self, key: Hashable) -> set[int]:
        if not self._owned:
            self._ids = self._ids.copy()
        if key not in self._owned:
            self._owned.add(key)
            self._ids[key] = set(self.get(key))
        return self._ids[key]


class State:
    """Written only by the thread that forked it, and never again once others can see it."""

    def __init__(self, revision: int = 0) -> None:
        self.revision = revision
        self.records: dict[int, Record] = {}
        self.by_kind = Index()
        self.by_target = Index()
        self.derived: dict[Hashable, Any] = {}
        self._by_field: dict[tuple[str, str], Index] = {}

    def fork(self, revision: int) -> "State":
        child = State(revision)
        child.records = self.records.copy()
        child.by_kind = self.by_kind.fork()
        child.by_target = self.by_target.fork()
        # Copied first, because a reader on another thread may be adding an index.
        child._by_field = {key: index.fork() for key, index in self._by_field.copy().items()}
        return child

    def by_field(self, kind: str, field: str) -> Index:
        """Built at the first question, and from then on kept up to date from fork to fork."""
        if (kind, field) not in self._by_field:
            index = Index()
            for object_id in self.by_kind.get(kind):
                index.move(object_id, set(), _field_keys(self.records[object_id], field))
            self._by_field[kind, field] = index
        return self._by_field[kind, field]

    def select(self, ids: Iterable[int], deleted: bool = False) -> list[Record]:
        records = (self.records[object_id] for object_id in sorted(ids))
        return [record for record in records if deleted or not record.deleted]

    def put(self, object_id: int, new: Record | None) -> None:
        """Adds, replaces or, given None, removes an object."""
        self.derived.clear()
        old = self.records.get(object_id)
        if old and new and old.model is not new.model:  # Another deployment's backup was restored.
            self.put(object_id, None)
        old = self.records.pop(object_id, None)
        if (either := new or old) is None:
            return
        if new:
            self.records[object_id] = new
        kind = either.model.name
        self.by_kind.move(object_id, {kind} if old else set(), {kind} if new else set())
        self.by_target.move(object_id, old.targets() if old else set(), new.targets() if new else set())
        for (indexed_kind, field), index in self._by_field.items():
            if indexed_kind == kind:
                index.move(object_id, _field_keys(old, field), _field_keys(new, field))


def _field_keys(record: Record | None, field: str) -> set[Hashable]:
    """An unset field is found under None and under the zero that it reads as; a list under each item."""
    if record is None or field not in record.model.fields:
        return set()
    if record.model.fields[field].repeated:
        return set(record.values.get(field, [None]))
    return {record.values.get(field), getattr(record.message, field)}
