"""YAML and JSON, with every scalar kept as the text that was typed."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeVar

import yaml

from user_files.problems import Problem, Problems
from user_files.yaml_tree import Lines, parse

if TYPE_CHECKING:
    from pydantic import BaseModel

KeyPath = Sequence[str | int]
Model = TypeVar("Model", bound="BaseModel")


@dataclass(frozen=True, eq=False)
class Document:
    """`data` is dicts, lists, str and None. An alias shares its anchor's object: copy before editing."""

    data: Any = None
    name: str = ""
    _lines: Lines = field(default_factory=dict, repr=False)

    def line(self, path: KeyPath) -> int | None:
        """The line of a key or list item, or of the nearest one above it that the file has."""
        node, line = self.data, self._lines.get(0, {}).get(0)
        for step in path:
            lines = self._lines.get(id(node), {})
            if step not in lines:
                break
            node, line = node[step], lines[step]
        return line

    def problem(self, path: KeyPath, message: str) -> Problem:
        return Problem(message, self.name, self.line(path), field=".".join(map(str, path)) or None)

    def validate(self, model: type[Model]) -> Model:
        """Raises one InputError that lists every fault."""
        from pydantic import ValidationError

        from user_files.plain_words import explain

        try:
            return model.model_validate(self.data)
        except ValidationError as error:
            problems = Problems()
            for path, message in explain(error, model, self.data):
                problems.add(self.problem(path, message))
        # Outside the handler, because pydantic's error quotes values, and one may be a password.
        raise problems.error()


def load_document(text: str, name: str) -> Document:
    """A file with nothing but comments has None as its data."""
    data, lines = parse(text, name)
    return Document(data, name, lines)


_SAFE_UNQUOTED = re.compile(r"([^\W\d]|[0-9]+(\.[0-9]+)? [A-Za-z])[\w ./-]*(?<! )")
_KEYWORDS = re.compile(r"y|n|yes|no|on|off|true|false|null|nan|inf|infinity|[_e][0-9_.e-]*", re.IGNORECASE)


class _Dumper(getattr(yaml, "CSafeDumper", yaml.SafeDumper)):  # type: ignore[misc]
    object_depth = 0

    def ignore_aliases(self, data: object) -> bool:
        return True

    def represent_text(self, text: str) -> Any:
        plain = _SAFE_UNQUOTED.fullmatch(text) and not _KEYWORDS.fullmatch(text)
        return self.represent_scalar("tag:yaml.org,2002:str", text, style=None if plain else '"')

    def represent_collection(self, data: Any) -> Any:
        """One line for a short collection of scalars, unless it is the whole document."""
        is_root = not self.object_depth
        self.object_depth += 1
        node = self.represent_dict(data) if isinstance(data, dict) else self.represent_list(data)
        self.object_depth -= 1
        values = data.values() if isinstance(data, dict) else data
        flat = not any(isinstance(value, dict | list | tuple) for value in values)
        node.flow_style = flat and not is_root and len(str(data)) <= 120
        return node


_Dumper.add_representer(str, _Dumper.represent_text)
for _collection in (dict, list, tuple):
    _Dumper.add_representer(_collection, _Dumper.represent_collection)


def dump_yaml(data: object) -> str:
    """Keys keep their order. Text that any YAML reader could take for something else is quoted."""
    options: dict[str, Any] = {"sort_keys": False, "width": 2**30}
    text: str = yaml.dump(data, Dumper=_Dumper, allow_unicode=True, **options)
    if not unicodedata.is_normalized("NFC", text):  # Reading composes accents, but leaves escapes alone.
        text = yaml.dump(data, Dumper=_Dumper, **options)
    return text
