"""Flattens inheritance and numbers the fields as XOS does, so that messages match on the wire."""

import difflib
import itertools
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from user_files import InputError, Problem
from xproto.fields import is_identifier, resolve_field, with_booleans
from xproto.schema import Field, Model, ReverseLink
from xproto.syntax import FieldSyntax, MessageSyntax, problem

ROOT = "XOSBase"
TRAILER = {"class_names": 2046, "self_content_type_id": 2047}

_ID = Field(name="id", label="id", type="int32", number=1, declared_in=ROOT, options={})
_FORMER_NAMES = {"PlCoreBase": ROOT}
_PYTHON_MIXINS = {"AttributeMixin", "ParameterMixin", "PlModelMixIn", "AbstractBaseUser"}
# A field would hide these members of its message class, which the store needs.
_RESERVED = {"DESCRIPTOR", "ByteSize", "CopyFrom", "ListFields"}
_BLOCK = 100  # Each class that declares fields gets this many numbers.
_REVERSE_IDS = range(1000, 1900)
_MAX_LINEAGE = 50


class Resolver:
    """Resolves models on demand. Of two messages with one name, the later counts."""

    def __init__(self, messages: Iterable[MessageSyntax]) -> None:
        self.messages = {message["name"]: message for message in messages}
        self.warnings: list[Problem] = []
        self._lineages: dict[str, tuple[str, ...]] = {}
        self._declared: dict[str, list[tuple[FieldSyntax, Field]]] = {}
        self._incoming: dict[str, list[tuple[str, FieldSyntax]]] = defaultdict(list)
        for name, message in self.messages.items():
            for field in message["fields"]:
                if field["link"]:
                    self._incoming[field["link"]["peer"]].append((name, field))

    def model(self, name: str) -> Model:
        message = self.messages[name]
        if not is_identifier(name):
            raise InputError([problem(message, f"{name} cannot be the name of a protobuf message")])
        lineage = self._lineage(name, ())
        fields = self._fields(lineage)
        return Model(
            name=name,
            bases=tuple(self._bases(message)),
            lineage=lineage,
            options=with_booleans(message["options"]),
            fields=fields,
            reverse_links=self._reverse_links(lineage, fields),
        )

    def unknown(self, name: str) -> str:
        nearest = difflib.get_close_matches(name, self.messages, n=1, cutoff=0.85)
        advice = f"did you mean {nearest[0]}?" if nearest else "add the file that defines it"
        return f"{name} is not a known model; {advice}"

    def _warn(self, declared: FieldSyntax, message: str) -> None:
        if (warning := problem(declared, message)) not in self.warnings:
            self.warnings.append(warning)

    def _bases(self, message: MessageSyntax) -> list[str]:
        bases = []
        for base in message["bases"]:
            if base in self.messages:
                bases.append(base)
            elif base in _FORMER_NAMES:
                bases.append(_FORMER_NAMES[base])
            elif base not in _PYTHON_MIXINS:
                raise InputError([problem(message, f"the base {self.unknown(base)}")])
        return bases

    def _lineage(self, name: str, heirs: tuple[str, ...]) -> tuple[str, ...]:
        message = self.messages[name]
        if name in heirs:
            raise InputError([problem(message, f"{name} inherits from itself")])
        if name not in self._lineages and len(heirs) < _MAX_LINEAGE:
            ancestors = [
                each for base in self._bases(message) for each in self._lineage(base, (*heirs, name))
            ]
            self._lineages[name] = (*dict.fromkeys(ancestors), name)
        if name not in self._lineages or len(self._lineages[name]) > _MAX_LINEAGE:
            raise InputError([problem(message, f"more than {_MAX_LINEAGE} models inherit from one another")])
        return self._lineages[name]

    def _fields(self, lineage: tuple[str, ...]) -> dict[str, Field]:
        fields = {_json_name("id"): _ID}
        blocks = filter(None, map(self._own_fields, lineage))
        for offset, block in zip(itertools.count(0, _BLOCK), blocks):
            for declared, field in block:
                if hidden := fields.pop(_json_name(field.name), None):
                    self._warn(declared, f"{field.label} replaces {hidden.declared_in}.{hidden.label}")
                fields[_json_name(field.name)] = replace(field, number=field.number + offset)
        return {field.name: field for field in fields.values()}

    def _own_fields(self, name: str) -> list[tuple[FieldSyntax, Field]]:
        """CORD 4 and 5 ignored declared numbers, so their files have mistakes. Those get a free number."""
        if name in self._declared:
            return self._declared[name]
        declarations = self.messages[name]["fields"]
        inherits_fields = any(self.messages[base]["fields"] for base in self._lineages[name][:-1])
        allowed = range(1 if inherits_fields else 2, _BLOCK)
        free = iter(sorted(set(allowed) - {declared["number"] for declared in declarations}))
        holders: dict[int, str] = {}
        own = []
        for declared in declarations:
            label, number = declared["name"], declared["number"]
            if number in holders or number not in allowed:
                fault = (
                    f"is taken by {holders[number]}" if number in holders else f"is outside {allowed[0]}-99"
                )
                number = next(free, 0)
                if not number:
                    raise InputError([problem(declared, f"{name} has more than {len(allowed)} fields")])
                self._warn(declared, f"number {declared['number']} {fault}; {label} gets {number}")
            holders[number] = label
            field = resolve_field(declared, name, number, partial(self._warn, declared))
            if field.name in _RESERVED:
                raise InputError([problem(declared, f"protobuf reserves {label}; choose another name")])
            if _json_name(field.name) in map(_json_name, ("id", *TRAILER)):
                raise InputError([problem(declared, f"every model already has a field {label}")])
            own.append((declared, field))
        self._declared[name] = own
        return own

    def _reverse_links(self, lineage: tuple[str, ...], fields: dict[str, Field]) -> tuple[ReverseLink, ...]:
        names = {_json_name(name) for name in (*fields, *TRAILER)}
        numbers = {field.number for field in fields.values()} | set(TRAILER.values())
        spare = (number for number in itertools.count(_REVERSE_IDS.stop) if number not in numbers)
        links = []
        blocks = filter(None, map(self._incoming.get, lineage))
        for offset, block in zip(itertools.count(0, _BLOCK), blocks):
            for source, declared in block:
                link = declared["link"]
                if not link or not link["reverse_name"] or not is_identifier(link["reverse_name"]):
                    continue
                name, wanted = link["reverse_name"] + "_ids", link["reverse_id"] or 0
                if _json_name(name) in names:
                    self._warn(declared, f"{link['peer']} already has {name}, so this link gets no reverse")
                    continue
                number = wanted + offset
                if wanted not in _REVERSE_IDS or number in numbers:
                    number = next(spare)
                    if wanted:
                        self._warn(declared, f"reverse id {wanted} is taken, or outside 1000-1899")
                names.add(_json_name(name))
                numbers.add(number)
                links.append(ReverseLink(name, number, source, resolve_field(declared, source, 0).name))
        return tuple(links)


def _json_name(name: str) -> str:
    """Protobuf refuses two fields whose camel-case forms are alike."""
    first, *rest = name.split("_")
    return first + "".join(word[:1].upper() + word[1:] for word in rest)
