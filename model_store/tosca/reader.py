"""Reads a recipe, and finds every fault that shows without a store."""

from collections.abc import Iterable, Iterator
from typing import Any

from model_store.records import is_editable
from model_store.tosca.keys import key_fields
from model_store.tosca.recipe import MUST_EXIST, NODES, TO_MANY, TO_ONE, TYPE_PREFIX, VERSION, Node, Recipe
from model_store.tosca.values import read_boolean, read_value
from user_files.documents import Document, KeyPath
from user_files.problems import Problems, shown, suggestion
from xproto import Model, Schema

_VERSION_KEY = "tosca_definitions_version"
_TOP_KEYS = (_VERSION_KEY, "description", "metadata", "imports", "dsl_definitions", "topology_template")
_NODE_KEYS = ("type", "description", "metadata", "properties", "requirements", "artifacts")


def read_recipe(document: Document, schema: Schema) -> Recipe:
    """Raises one InputError that lists the faults."""
    return _Reader(document, schema).read()


class _Reader:
    def __init__(self, document: Document, schema: Schema) -> None:
        self.document = document
        self.schema = schema
        self.problems = Problems()

    def read(self) -> Recipe:
        templates = self._templates()
        models = {label: self._model(label, keys) for label, keys in templates.items()}
        nodes = {
            label: self._node(Node(label, model), templates[label], models)
            for label, model in models.items()
            if model
        }
        self.problems.raise_any()
        return Recipe(self._ordered(nodes), self.document, self.schema)

    def _fault(self, path: KeyPath, message: str) -> None:
        subject = f"{str(path[2])[:100]}: " if len(path) > len(NODES) else ""
        self.problems.add(self.document.problem(path, subject + message))

    def _mapping(self, path: KeyPath, value: Any, known: Iterable[str] | None = None) -> dict[str, Any]:
        if value is not None and not isinstance(value, dict):
            self._fault(path, f"{path[-1]} must hold keys and values, not {shown(value)}")
        keys: dict[str, Any] = value if isinstance(value, dict) else {}
        for key in keys:
            if known is not None and key not in known:
                self._fault((*path, key), f"unknown key {shown(key)}{suggestion(key, known)}")
        return keys

    def _templates(self) -> dict[str, Any]:
        if (
            not isinstance(self.document.data, dict)
            or not {_VERSION_KEY, NODES[0]} & self.document.data.keys()
        ):
            self._fault((), f"this is no TOSCA recipe: it has no {_VERSION_KEY}")
            raise self.problems.error()
        top = self._mapping((), self.document.data, _TOP_KEYS)
        if not str(top.get(_VERSION_KEY)).startswith(VERSION[:-1]):
            self._fault((_VERSION_KEY,), f"a recipe needs the line {_VERSION_KEY}: {VERSION}")
        topology = self._mapping(NODES[:1], top.get(NODES[0]), ("description", NODES[1]))
        if topology.get(NODES[1]) is None:
            self._fault(NODES, f"the recipe has no {NODES[1]} under {NODES[0]}")
        return self._mapping(NODES, topology.get(NODES[1]))

    def _model(self, label: str, keys: Any) -> Model | None:
        typed = keys.get("type") if isinstance(keys, dict) else None
        place = (*NODES, label, "type")
        if not isinstance(typed, str):
            self._fault(place, f"a node needs a type, such as {TYPE_PREFIX}VSPGWUTenant")
            return None
        kind = typed.removeprefix(TYPE_PREFIX)
        if kind != typed and kind in self.schema and not self.schema[kind].abstract:
            return self.schema[kind]
        from difflib import get_close_matches

        # Without the prefix, which would make all types look alike.
        kinds = {model.name.casefold(): model.name for model in self.schema if not model.abstract}
        (nearest,) = get_close_matches(typed.rpartition(".")[2][:100].casefold(), kinds, n=1, cutoff=0)
        self._fault(place, f"unknown type {shown(typed)}; the nearest is {TYPE_PREFIX}{kinds[nearest]}")
        return None

    def _node(self, node: Node, template: Any, models: dict[str, Model | None]) -> Node:
        path = (*NODES, node.label)
        keys = self._mapping(path, template, _NODE_KEYS)
        for key, typed in self._mapping((*path, "properties"), keys.get("properties")).items():
            node.places[key] = ("properties", key)
            try:
                self._property(node, key, typed)
            except ValueError as error:
                self._fault((*path, "properties", key), str(error))
        for place, key, target in self._requirements((*path, "requirements"), keys.get("requirements")):
            node.places[key] = place[len(path) :]
            try:
                self._link(node, key, self._target(place, target), models)
            except ValueError as error:
                self._fault(place, str(error))
        # A key with a faulty value has been reported already, so it counts as given.
        given = [field.name for field in node.model.fields.values() if field.label in node.places]
        try:
            for field in key_fields(node.model, given)[:1]:
                if node.properties.get(field.name, ...) is None:
                    raise ValueError(f"the property {field.label} is empty")
        except ValueError as error:
            self._fault(path, str(error))
        return node

    def _property(self, node: Node, key: str, typed: Any) -> None:
        fields = {field.label: field for field in node.model.fields.values()}
        field = fields.get(key)
        if field is None and key != MUST_EXIST:
            known = [MUST_EXIST, *(label for label, each in fields.items() if is_editable(each))]
            raise ValueError(f"{node.model.name} has no property {shown(key)}{suggestion(key, known)}")
        if field and field.peer:
            raise ValueError(f"{key} is a link; put it under requirements")
        if field and not is_editable(field):
            raise ValueError(f"{key} is reported by Slicewright, and cannot be set")
        try:
            if field:
                node.properties[field.name] = read_value(field, typed)
            else:
                node.must_exist = read_boolean(typed)
        except ValueError as error:
            raise ValueError(f"{key} {error}") from None

    def _requirements(self, path: KeyPath, value: Any) -> Iterator[tuple[KeyPath, str, Any]]:
        listed = isinstance(value, list)
        for index, item in enumerate(value if listed else [value] if value else []):
            place = (*path, index) if listed else path
            if not isinstance(item, dict):
                self._fault(place, "write a requirement as - LINK: {node: LABEL}")
            elif "node" in item and len(item) > 1 and None in item.values():
                self._fault(place, "indent node and relationship further than the name of the link")
            else:
                yield from (((*place, key), key, target) for key, target in item.items())

    def _target(self, place: KeyPath, target: Any) -> str:
        if isinstance(target, dict):
            self._mapping(place, target, ("node", "relationship", "capability"))
            if (relationship := target.get("relationship")) not in (None, TO_ONE, TO_MANY):
                cause = f"unknown relationship {shown(relationship)}; the usual one is {TO_ONE}"
                self._fault((*place, "relationship"), cause)
            target = target.get("node")
        if not isinstance(target, str):
            raise ValueError(f"{place[-1]} needs node: and the label of a node of this recipe")
        return target

    def _link(self, node: Node, key: str, target: str, models: dict[str, Model | None]) -> None:
        links = {link.label: link for link in node.model.links if is_editable(link)}
        if key not in links:
            raise ValueError(f"{node.model.name} has no requirement {shown(key)}{suggestion(key, links)}")
        link = links[key]
        if target not in models:
            hint = suggestion(target, models) or f"; to use a stored object, give it a node with {MUST_EXIST}"
            raise ValueError(f"{key}: this recipe has no node {shown(target)}{hint}")
        # A node of a base type may stand for a stored heir.
        peer = models[target]
        if peer and not peer.is_a(str(link.peer)) and not self.schema[str(link.peer)].is_a(peer.name):
            raise ValueError(f"{key} must be a {link.peer}, but {shown(target)} is a {peer.name}")
        targets = node.links.setdefault(link.name, [])
        if target not in targets:
            if targets and not link.repeated:
                raise ValueError(f"{key} takes one node, and already has {shown(targets[0])}")
            targets.append(target)

    def _ordered(self, nodes: dict[str, Node]) -> list[Node]:
        """Depth first, which keeps the file's order wherever it can: that order numbers the planes."""
        done: dict[str, Node] = {}
        trail: dict[str, Iterator[str]] = {}
        for start in nodes:
            trail[start] = iter(nodes[start].required)
            while trail:
                label, rest = trail.popitem()
                following = next((each for each in rest if each not in done), None)
                if following is None:
                    done[label] = nodes[label]
                    continue
                trail[label] = rest
                if following in trail:
                    cycle = [*trail, following][list(trail).index(following) :]
                    self._fault((*NODES, label), f"the requirements form a cycle: {' -> '.join(cycle)[:500]}")
                    raise self.problems.error()
                trail[following] = iter(nodes[following].required)
        return list(done.values())
