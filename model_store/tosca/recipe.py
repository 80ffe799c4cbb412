"""A recipe that has been read: its nodes, checked against the models."""

from dataclasses import dataclass, field
from typing import Any

from model_store.errors import Invalid
from user_files import InputError, Problem
from user_files.documents import Document, KeyPath
from xproto import Model, Schema

VERSION = "tosca_simple_yaml_1_0"
TYPE_PREFIX = "tosca.nodes."
TO_ONE, TO_MANY = "tosca.relationships.BelongsToOne", "tosca.relationships.BelongsToMany"
MUST_EXIST = "must-exist"
NODES = ("topology_template", "node_templates")


@dataclass
class Node:
    """`label` names the node within its recipe, and nowhere else."""

    label: str
    model: Model
    properties: dict[str, Any] = field(default_factory=dict)
    """By field name. None clears a field."""
    links: dict[str, list[str]] = field(default_factory=dict)
    """The labels of the nodes required, by field name."""
    must_exist: bool | None = None
    places: dict[str, KeyPath] = field(default_factory=dict)
    """Where in the node each property and requirement stands, by the name that the recipe calls it."""

    @property
    def required(self) -> list[str]:
        return [label for labels in self.links.values() for label in labels]


@dataclass(frozen=True)
class Recipe:
    nodes: list[Node]
    """In the file's order, except that each comes after those that it requires."""
    document: Document
    schema: Schema

    def problem(self, node: Node, message: str, key: str = "") -> Problem:
        place = (*NODES, node.label, *node.places.get(key, ()))
        return self.document.problem(place, f"{node.label[:100]}: {message}")

    def refusal(self, fault: Invalid) -> InputError:
        """A fault that a store policy found, at the node that most likely led to it."""
        named = [node for node in self.nodes if node.properties.get("name") == fault.name]
        suspects = [
            *(node for node in named if node.model.name == fault.kind),
            *(node for node in named if fault.field in node.places),
            *named,
            *(node for node in self.nodes if fault.name in node.properties.values()),
        ]
        if suspects:
            return InputError([self.problem(suspects[0], str(fault), fault.field)])
        return InputError([self.document.problem(NODES, str(fault))])
