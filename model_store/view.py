"""Reading objects."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from google.protobuf.message import Message

from model_store.records import Object, Record
from model_store.state import State
from xproto import Schema

M = TypeVar("M", bound=Message)
T = TypeVar("T")


class View:
    """The objects at one revision. Every read returns copies, and every list is in order of id."""

    def __init__(self, schema: Schema, state: State) -> None:
        self.schema = schema
        self._state = state

    @property
    def revision(self) -> int:
        return self._state.revision

    def by_id(self, object_id: int) -> Object | None:
        """The object of whatever kind, even if it is soft-deleted."""
        record = self._state.records.get(object_id)
        return record.copy() if record else None

    def get(self, kind: type[M], object_id: int) -> M | None:
        """The object if it is of this kind or, as a link's target may be, an heir. Soft-deleted ones too."""
        record = self._state.records.get(object_id)
        return record.copy() if record and record.model.is_a(kind.DESCRIPTOR.name) else None

    def all(self, kind: type[M], deleted: bool = False) -> list[M]:
        """Objects of exactly this kind. With `deleted`, the soft-deleted ones too."""
        return self._copies(self._state.by_kind.get(kind.DESCRIPTOR.name), deleted)

    def leaving(self, kind: type[M]) -> list[M]:
        """Only the soft-deleted objects of this kind."""
        return self._copies(self._state.by_field(kind.DESCRIPTOR.name, "deleted").get(True), deleted=True)

    def all_derived(self, kind: type[M], deleted: bool = False) -> list[M]:
        """Objects of this kind and its subclasses. Each has the kind's fields, but is of its own class."""
        kinds = self.schema.derived(kind.DESCRIPTOR.name)
        return self._copies((each for name in kinds for each in self._state.by_kind.get(name)), deleted)

    def find(self, kind: type[M], /, **equal: Any) -> list[M]:
        """Live objects whose fields have these values. None matches an unset field."""
        return [record.copy() for record in self._matching(kind.DESCRIPTOR.name, equal)]

    def first(self, kind: type[M], /, **equal: Any) -> M | None:
        return next((record.copy() for record in self._matching(kind.DESCRIPTOR.name, equal)), None)

    def referrers(self, obj: Object, deleted: bool = False) -> list[Object]:
        """Objects that link to this one. With `deleted`, the soft-deleted ones too."""
        return self._copies(self._state.by_target.get(obj.id), deleted)

    def derived(self, work: Callable[["View"], T]) -> T:
        """`work(self)`, done once for all who ask at this revision. They must not change the result."""
        if work not in self._state.derived:
            self._state.derived[work] = work(self)
        result: T = self._state.derived[work]
        return result

    def _copies(self, ids: Iterable[int], deleted: bool) -> list[Object]:
        return [record.copy() for record in self._state.select(ids, deleted)]

    def _matching(self, kind: str, equal: dict[str, Any]) -> list[Record]:
        if unknown := equal.keys() - self.schema[kind].fields.keys():
            raise TypeError(f"{kind} has no field {min(unknown)}")
        sets = [self._state.by_field(kind, field).get(value) for field, value in equal.items()]
        smallest, *others = sorted(sets, key=len) or [self._state.by_kind.get(kind)]
        if not others:
            return self._state.select(smallest)
        return self._state.select(each for each in smallest if all(each in other for other in others))
