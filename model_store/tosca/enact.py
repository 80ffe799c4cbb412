"""Applies or deletes a recipe within one transaction."""

import time
from collections.abc import Iterable
from typing import Any

from model_store.errors import Invalid
from model_store.records import Object, values_of
from model_store.state import State
from model_store.store import Policy
from model_store.tosca.conventions import Conventions
from model_store.tosca.keys import key_fields, matches
from model_store.tosca.recipe import MUST_EXIST, Node, Recipe
from model_store.transaction import Draft, Transaction
from model_store.view import View
from user_files import InputError
from user_files.problems import Problems, shown

PLAIN = Conventions()


def apply_recipe(tx: Transaction, recipe: Recipe, conventions: Conventions = PLAIN) -> None:
    """Create or update each node's object. What a node leaves out stays as it is."""
    _Run(tx, recipe, conventions).apply(recipe.nodes)


def delete_recipe(tx: Transaction, recipe: Recipe, conventions: Conventions = PLAIN) -> None:
    """Delete the nodes' objects, except those of nodes that say must-exist, even as false."""
    run = _Run(tx, recipe, conventions)
    doomed = []
    for node in recipe.nodes:
        keys = key_fields(node.model, node.properties.keys() | node.links.keys())
        labels = [label for field in keys for label in node.links.get(field.name, ())]
        found = run.find(node) if all(label in run.ids for label in labels) else None
        if found is not None:
            run.ids[node.label] = found.id
        if node.must_exist is None:
            doomed.append((node, found))
    for node, found in reversed(doomed):
        for obj in conventions.doomed(tx, node, found):
            tx.delete(obj)


def rehearse_recipe(
    recipe: Recipe, policies: Iterable[Policy] = (), conventions: Conventions = PLAIN
) -> View:
    """What the recipe makes of an empty store, taking on trust what it says must exist."""
    empty = State()
    tx = Transaction(recipe.schema, Draft(empty, empty.fork(1), 1, time.time()), "")
    required = {label for node in recipe.nodes for label in node.required}
    nodes = [node for node in recipe.nodes if not node.must_exist or node.label in required]
    _Run(tx, recipe, conventions, trusting=True).apply(nodes)
    try:
        for policy in policies:
            policy(tx)
    except Invalid as fault:
        raise recipe.refusal(fault) from fault
    return tx


class _Run:
    def __init__(
        self, tx: Transaction, recipe: Recipe, conventions: Conventions, trusting: bool = False
    ) -> None:
        self.tx = tx
        self.recipe = recipe
        self.conventions = conventions
        self.trusting = trusting
        self.ids: dict[str, int] = {}
        self._written: dict[tuple[int, str], tuple[Node, Any]] = {}

    def apply(self, nodes: list[Node]) -> None:
        problems = Problems()
        for node in nodes:
            if not all(label in self.ids for label in node.required):
                continue  # The fault is that of the node that it requires.
            try:
                self.ids[node.label] = self._save(node).id
            except Invalid as fault:
                if not (self.trusting and node.must_exist):
                    cause = f"{fault.field} {fault.message}".strip()
                    problems.add(self.recipe.problem(node, cause, fault.field))
        problems.raise_any()

    def find(self, node: Node) -> Object | None:
        found = matches(self.tx, node.model, self._values(node), heirs=bool(node.must_exist))
        if len(found) > 1:
            ids = ", ".join(str(obj.id) for obj in found[:10])
            message = f"{len(found)} objects are a {self._described(node)} (ids {ids}); rename all but one"
            raise InputError([self.recipe.problem(node, message)])
        return found[0] if found else self.conventions.counterpart(self.tx, node)

    def _values(self, node: Node) -> dict[str, Any]:
        values = dict(node.properties)
        for name, labels in node.links.items():
            ids = [self.ids.get(label) for label in labels]
            values[name] = ids if node.model.fields[name].repeated else ids[0]
        return values

    def _described(self, node: Node) -> str:
        name = node.properties.get("name")
        return f"{node.model.name} named {shown(name)}" if name else f"{node.model.name} with this key"

    def _save(self, node: Node) -> Object:
        self.conventions.prepare(self.tx, node)
        values, found = self._values(node), self.find(node)
        if found is not None:
            if node.must_exist:
                values.pop("name", None)  # A reference renames nothing.
            self._claim(node, found.id, values)
            stored = values_of(self.tx.schema.model_of(found), found)
            return self.tx.update(type(found)(**stored | values))
        if node.must_exist and not self.trusting:
            cause = f"is true, but there is no {self._described(node)}"
            raise Invalid(node.model.name, "", MUST_EXIST, cause)
        defaults = self.conventions.defaults(self.tx, node, values)
        created = self.tx.create(self.tx.schema.message_class(node.model.name)(**{**defaults, **values}))
        self._claim(node, created.id, values)
        return created

    def _claim(self, node: Node, object_id: int, values: dict[str, Any]) -> None:
        """Two nodes may stand for one object, but the last must not win unseen."""
        for name, value in values.items():
            other, theirs = self._written.setdefault((object_id, name), (node, value))
            if theirs != value:
                cause = f"contradicts the node {shown(other.label)}, which is the same {node.model.name}"
                raise Invalid(node.model.name, "", node.model.fields[name].label, cause)
