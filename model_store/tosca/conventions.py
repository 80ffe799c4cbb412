"""What a recipe means beyond the models' own declarations."""

from collections.abc import Mapping
from typing import Any

from model_store.records import Object
from model_store.tosca.recipe import Node
from model_store.transaction import Transaction
from model_store.view import View


class Conventions:
    """Plain xos-tosca. A store whose policies make objects of their own overrides these."""

    def prepare(self, tx: Transaction, node: Node) -> None:
        """Make what a node may take for granted."""

    def counterpart(self, view: View, node: Node) -> Object | None:
        """The stored object that a node stands for although their keys differ."""
        return None

    def defaults(self, view: View, node: Node, values: Mapping[str, Any]) -> Mapping[str, Any]:
        """For the fields that the node of a new object leaves out."""
        return {}

    def doomed(self, view: View, node: Node, found: Object | None) -> list[Object]:
        """What deleting a node deletes."""
        return [] if found is None else [found]

    def exported(self, view: View, obj: Object, values: dict[str, Any]) -> dict[str, Any] | None:
        """Which of an object's values an export holds. None leaves the object out."""
        return values
