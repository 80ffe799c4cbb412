"""Editing objects. Writes go to a private fork of the cache, and reach SQL when the edit ends."""

from dataclasses import dataclass, field
from typing import Any

from model_store.changes import Change
from model_store.errors import Invalid, StaleRevision, StoreError
from model_store.events import Note
from model_store.records import Object, Record, display_name, editable_values, is_editable, values_of
from model_store.state import State
from model_store.validation import completed, default_of, invalid, validate
from model_store.view import M, View
from xproto import Model, Schema


@dataclass
class Draft:
    """What a transaction has done so far."""

    base: State
    state: State
    next_id: int
    time: float
    touched: dict[int, Change | None] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    open: bool = True

    def changes(self) -> dict[int, Change]:
        return {object_id: change for object_id, change in self.touched.items() if change}


class Transaction(View):
    """A view that sees its own writes. Its `revision` is the one that it started from."""

    def __init__(self, schema: Schema, draft: Draft, actor: str) -> None:
        super().__init__(schema, draft.state)
        self.actor = actor
        self._draft = draft

    @property
    def revision(self) -> int:
        return self._draft.base.revision

    @property
    def changes(self) -> list[Change]:
        """One net change for each object, in the order that they were first touched."""
        return list(self._draft.changes().values())

    def create(self, obj: M) -> M:
        """Returns the object as stored, with its id and defaults. Feedback fields given are ignored."""
        model = self._model_of(obj)
        if model.abstract:
            raise Invalid(model.name, "", "", "is abstract; create one of the models that inherit from it")
        values = {name: default_of(each) for name, each in model.fields.items() if each.feedback}
        values |= completed(model, values_of(model, obj), self._state)
        values |= {"id": self._draft.next_id, "created": self._draft.time, "deleted": False, **self._stamp()}
        record = Record(model, {}, {}, self.schema.message_class(model.name)()).with_values(values)
        validate(record, filter(is_editable, model.fields.values()), self.schema, self._state)
        self._put(record.id, record)
        self._draft.next_id += 1
        created: M = record.copy()
        return created

    def update(self, obj: M, expect_revision: int | None = None) -> M:
        """Replaces every field that is neither feedback nor bookkeeping. Returns the object as stored."""
        model = self._model_of(obj)
        given = values_of(model, obj)
        record = self._state.records.get(given.get("id", 0))
        if record is None or record.model.name != model.name or record.deleted:
            raise Invalid(model.name, display_name(given), "", "does not exist, or is deleted")
        if expect_revision is not None and expect_revision != record.values["revision"]:
            raise StaleRevision(
                f"{model.name} {display_name(record.values)} is at revision {record.values['revision']}, "
                f"not {expect_revision}; read it again"
            )
        wanted = completed(model, given, self._state)
        if wanted != editable_values(record):
            record = self._edited(record, dict.fromkeys(editable_values(record)) | wanted)
            validate(record, filter(is_editable, model.fields.values()), self.schema, self._state)
            self._put(record.id, record)
        updated: M = record.copy()
        return updated

    def touch(self, obj: Object) -> None:
        """Stamps it as edited, with no field changed, so it is pending until its next pass."""
        if (record := self._state.records.get(obj.id)) and not record.deleted:
            self._put(record.id, record.with_values({**record.values, **self._stamp()}))

    def report(self, object_id: int, /, **feedback: Any) -> None:
        """Writes feedback fields; None clears one. It is no edit, so `revision` and `updated` stay."""
        record = self._state.records.get(object_id)
        if record is None:
            return
        fields = record.model.fields
        for name, value in feedback.items():
            if name not in fields or not fields[name].feedback:
                raise invalid(record, name, "is not a feedback field")
            if value is None and fields[name].required:
                feedback[name] = default_of(fields[name])
        if isinstance(status := feedback.get("backend_status"), str):
            # The report of a failure must not itself fail over the failure's text.
            limit = int(fields["backend_status"].options["max_length"] or 0)
            feedback["backend_status"] = status[:limit].encode(errors="replace").decode()
        try:
            message = type(record.message)(**{**record.values, **feedback})
        except (TypeError, ValueError) as error:
            raise invalid(record, ", ".join(feedback), str(error)) from error
        reported = Record(record.model, values_of(record.model, message), record.foreign, message)
        validate(reported, (fields[name] for name in feedback), self.schema, self._state)
        self._put(object_id, reported)

    def delete(self, obj: Object) -> None:
        """Marks the object deleted, with all that require it, and clears optional links to them."""
        pending = [obj.id]
        doomed: dict[int, Record] = {}
        while pending:
            record = self._state.records.get(pending.pop())
            if record and not record.deleted and record.id not in doomed:
                doomed[record.id] = record
                pending += [each.id for each in self._live_referrers(record.id) if _requires(each, record.id)]
        for record in doomed.values():
            # Nobody has seen an object that this transaction made, so there is nothing to tear down.
            seen = record.id in self._draft.base.records
            deleted = record.with_values({**record.values, "deleted": True, **self._stamp()})
            self._put(record.id, deleted if seen else None)
        for target in doomed:
            for referrer in self._live_referrers(target):
                self._put(referrer.id, self._edited(referrer, _without_links_to(referrer, target)))

    def purge(self, obj: Object) -> None:
        """Removes the object for good. A live one is deleted first, so no live link is left dangling."""
        self.delete(obj)
        self._put(obj.id, None)

    def event(self, kind: str, subject: str, message: str, /, **figures: Any) -> None:
        self._require_open()
        self._draft.notes.append(Note(kind, subject, message, figures))

    def _model_of(self, obj: Object) -> Model:
        if obj.DESCRIPTOR.name not in self.schema:
            raise Invalid(obj.DESCRIPTOR.name, "", "", "is not a known model")
        return self.schema.model_of(obj)

    def _live_referrers(self, target: int) -> list[Record]:
        return self._state.select(self._state.by_target.get(target))

    def _stamp(self) -> dict[str, Any]:
        return {"revision": self._state.revision, "updated": self._draft.time}

    def _edited(self, record: Record, values: dict[str, Any]) -> Record:
        edited = record.with_values({**record.values, **values, **self._stamp()})
        original = self._draft.base.records.get(record.id)
        if original and editable_values(original) == editable_values(edited):  # Edited, and edited back.
            return edited.with_values(
                {**edited.values, **{key: original.values[key] for key in self._stamp()}}
            )
        return edited

    def _put(self, object_id: int, record: Record | None) -> None:
        self._require_open()
        self._state.put(object_id, record)
        original = self._draft.base.records.get(object_id)
        same = (original and original.values) == (record and record.values)
        self._draft.touched[object_id] = None if same else Change(original, record)

    def _require_open(self) -> None:
        if not self._draft.open:
            raise StoreError("this transaction has ended")


def _requires(record: Record, target: int) -> bool:
    links = record.model.links
    return any(link.required and record.values.get(link.name) == target for link in links)


def _without_links_to(record: Record, target: int) -> dict[str, Any]:
    cleared: dict[str, Any] = {}
    for link in record.model.links:
        value = record.values.get(link.name)
        if link.repeated:
            cleared[link.name] = tuple(each for each in value or () if each != target) or None
        elif value == target:
            cleared[link.name] = None
    return cleared
