"""Resolved models: inheritance flattened, fields numbered, options given their meaning."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from user_files import Problem
from xproto.syntax import Value


@dataclass(frozen=True)
class Field:
    """One field of a protobuf message. For the link `owner`, `name` is `owner_id` and `label` is `owner`."""

    name: str
    label: str
    type: str
    number: int
    declared_in: str
    options: Mapping[str, Value]
    repeated: bool = False
    required: bool = False
    peer: str | None = None
    default: Value = None
    choices: tuple[Value, ...] = ()

    @property
    def feedback(self) -> bool:
        """Whether synchronizers write it, rather than operators."""
        return self.options.get("feedback_state") is True


@dataclass(frozen=True)
class ReverseLink:
    """The far end of a link: `name` lists the objects of `model` whose `field` points here."""

    name: str
    number: int
    model: str
    field: str


@dataclass(frozen=True)
class Model:
    name: str
    bases: tuple[str, ...]
    lineage: tuple[str, ...]  # Every ancestor, base first, and then the model itself.
    options: Mapping[str, Value]
    fields: Mapping[str, Field]
    reverse_links: tuple[ReverseLink, ...]

    @property
    def abstract(self) -> bool:
        return self.options.get("abstract") is True

    @property
    def app_label(self) -> str:
        return str(self.options.get("app_label") or self.options.get("name") or "core")

    @property
    def app_name(self) -> str:
        """The APP of XOS's REST paths."""
        return str(self.options.get("name") or self.app_label)

    @property
    def plural(self) -> str:
        if self.options.get("plural"):
            return str(self.options["plural"])
        if re.search("[^aeiou]y$", self.name):
            return self.name[:-1] + "ies"
        return self.name + ("es" if re.search("(s|x|z|ch|sh)$", self.name) else "s")

    @cached_property
    def links(self) -> tuple[Field, ...]:
        return tuple(field for field in self.fields.values() if field.peer)

    def is_a(self, kind: str) -> bool:
        return kind in self.lineage


class Schema:
    """The models by kind name, each with its protobuf class. Iterating gives the models."""

    def __init__(
        self, models: Iterable[Model], classes: Mapping[str, type[Any]], warnings: Iterable[Problem] = ()
    ) -> None:
        self.models = {model.name: model for model in models}
        self.warnings = tuple(warnings)
        self._classes = classes
        self._derived = {
            kind: tuple(model.name for model in self if model.is_a(kind)) for kind in self.models
        }

    def __iter__(self) -> Iterator[Model]:
        return iter(self.models.values())

    def __contains__(self, kind: str) -> bool:
        return kind in self.models

    def __getitem__(self, kind: str) -> Model:
        return self.models[kind]

    def message_class(self, kind: str) -> type[Any]:
        return self._classes[kind]

    def model_of(self, message: Any) -> Model:
        """The model of a protobuf message, or of its class."""
        return self.models[message.DESCRIPTOR.name]

    def derived(self, kind: str) -> tuple[str, ...]:
        """The kind and all that inherit from it."""
        return self._derived.get(kind, ())
