"""An edit's changes, as an operator reads them. A dry run and the real one read alike."""

import json
from dataclasses import dataclass
from typing import Any

from model_store import Change, View


@dataclass(frozen=True)
class Edit:
    action: str
    kind: str
    name: str
    fields: dict[str, list[Any]]
    """Old and new value by field. Links show as names."""


def summarize(changes: list[Change], view: View) -> list[Edit]:
    """`view` is the models before the changes."""
    names = {change.object.id: change.name for change in changes}

    def name_of(object_id: Any) -> Any:
        return names.get(object_id) or getattr(view.by_id(object_id or 0), "name", object_id)

    def shown(change: Change) -> dict[str, list[Any]]:
        if change.action == "delete":
            return {}
        links = {link.name for link in view.schema[change.kind].links}
        return {
            field.removesuffix("_id") if field in links else field: [
                name_of(value) if field in links and isinstance(value, int) else value for value in values
            ]
            for field, values in change.fields.items()
        }

    edits = [change for change in changes if change.is_edit]
    blocks = [change for change in edits if change.kind == "SubscriberBlock"]
    summary = [Edit(each.action, each.kind, each.name, shown(each)) for each in edits if each not in blocks]
    return [*summary, _subscriber_edit(blocks)] if blocks else summary


def _subscriber_edit(blocks: list[Change]) -> Edit:
    def entries(side: list[Any]) -> dict[str, Any]:
        live = [block for block in side if block is not None and not block.deleted]
        return {imsi: profile for block in live for imsi, *profile in json.loads(block.entries)}

    old, new = entries([block.before for block in blocks]), entries([block.after for block in blocks])
    counts = {
        "added": len(new.keys() - old.keys()),
        "changed": sum(old[imsi] != new[imsi] for imsi in new.keys() & old.keys()),
        "removed": len(old.keys() - new.keys()),
    }
    return Edit("update", "Subscribers", "entries", {name: [None, n] for name, n in counts.items() if n})
