"""What a transaction did to one object."""

from functools import cached_property
from typing import Any, Literal

from model_store.records import BOOKKEEPING, Object, Record, display_name, editable_values

Action = Literal["create", "update", "delete", "purge", "report"]


class Change:
    """The net change of one object. `before` is None for a new one, and `after` for a purged one."""

    def __init__(self, before: Record | None, after: Record | None) -> None:
        latest = after or before
        assert latest is not None
        self._before, self._after, self._latest = before, after, latest

    @cached_property
    def before(self) -> Object:
        return self._before.copy() if self._before else None

    @cached_property
    def after(self) -> Object:
        return self._after.copy() if self._after else None

    @property
    def object(self) -> Object:
        """The object as it last was."""
        return self.after if self._after else self.before

    @property
    def kind(self) -> str:
        return self._latest.model.name

    @property
    def name(self) -> str:
        """The object's name, or `#ID` if it has none."""
        return display_name(self._latest.values)

    @cached_property
    def action(self) -> Action:
        if self._before is None:
            return "create"
        if self._after is None:
            return "purge"
        if self._after.deleted and not self._before.deleted:
            return "delete"
        return "report" if editable_values(self._before) == editable_values(self._after) else "update"

    @property
    def is_edit(self) -> bool:
        """As opposed to feedback, or the purge that follows a delete."""
        return self.action in ("create", "update", "delete")

    @cached_property
    def fields(self) -> dict[str, tuple[Any, Any]]:
        """Old and new values, None for unset: the feedback fields of a report, else the operator's fields."""
        old = self._before.values if self._before else {}
        new = self._latest.values
        return {
            name: (old.get(name), new.get(name))
            for name, field in self._latest.model.fields.items()
            if old.get(name) != new.get(name)
            and name not in BOOKKEEPING
            and field.feedback == (self.action == "report")
        }

    def __repr__(self) -> str:
        return f"<Change: {self.action} {self.kind} {self.name}>"
