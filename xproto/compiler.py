"""From files to a schema, a .proto file or a description. Bad files raise `user_files.InputError`."""

import json
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from user_files import InputError, Problem, read_text
from xproto.protobuf import build_classes, proto_text
from xproto.resolver import ROOT, Resolver
from xproto.schema import Model, Schema
from xproto.syntax import MessageSyntax, problem

File = str | os.PathLike[str]

GENERATED = Path(__file__).parent / "generated"


@dataclass(frozen=True)
class Compiled:
    proto: str
    warnings: tuple[Problem, ...]


def load_schema(extra_files: Iterable[File] = ()) -> Schema:
    """The built-in models, and those of the plugins' files."""
    from xproto.generated import models_pb2

    built_in, extra = _built_in(), _read(extra_files)
    refuse_duplicates(built_in + extra)
    resolver = Resolver(built_in + extra)
    models = {name: resolver.model(name) for name in resolver.messages}
    plugins = [models[message["name"]] for message in extra]
    problems = list(unknown_peers(resolver, extra))
    for message, model in zip(extra, plugins, strict=True):
        problems += _unstorable(message, model, models[ROOT])
    if problems:
        raise InputError(problems)
    classes = {message["name"]: getattr(models_pb2, message["name"]) for message in built_in}
    return Schema(models.values(), classes | (build_classes(plugins) if plugins else {}), resolver.warnings)


def compile_proto(files: Iterable[File]) -> Compiled:
    """One .proto for the files' models. They may build on the built-in models, or take their names."""
    messages = _read(files)
    refuse_duplicates(messages)
    resolver = Resolver(_built_in() + messages)
    proto = proto_text([resolver.model(message["name"]) for message in messages])
    theirs = {message["place"]["file"] for message in messages}
    warnings = [warning for warning in resolver.warnings if warning.file in theirs]
    return Compiled(proto, (*warnings, *unknown_peers(resolver, messages)))


def describe(file: File) -> dict[str, Any]:
    """The file's messages as declared, ready for JSON. Bases need not be known."""
    return {
        "messages": [
            {
                "name": message["name"],
                "bases": message["bases"],
                "fields": [
                    {"name": field["name"], "type": field["type"], "number": field["number"]}
                    | ({"link": field["link"]} if field["link"] else {})
                    for field in message["fields"]
                ],
            }
            for message in _read([file])
        ]
    }


def refuse_duplicates(messages: list[MessageSyntax]) -> None:
    seen: dict[str, MessageSyntax] = {}
    for message in messages:
        first = seen.setdefault(message["name"], message)
        if first is not message:
            where = f"{first['place']['file']}, line {first['place']['line']}"
            raise InputError([problem(message, f"{message['name']} is already defined in {where}")])


def unknown_peers(resolver: Resolver, messages: list[MessageSyntax]) -> Iterator[Problem]:
    for message in messages:
        for field in message["fields"]:
            if field["link"] and field["link"]["peer"] not in resolver.messages:
                yield problem(field, resolver.unknown(field["link"]["peer"]))


def _unstorable(message: MessageSyntax, model: Model, root: Model) -> Iterator[Problem]:
    if not model.is_a(ROOT):
        yield problem(message, f"{model.name} must inherit from {ROOT} to be stored")
    labels = {field.label for field in model.fields.values()}
    for field in message["fields"]:
        if field["name"] in root.fields and not field["link"]:
            yield problem(field, f"every model already has a field {field['name']}; choose another name")
        if (partner := field["options"].get("unique_with")) and partner not in labels:
            yield problem(field, f"unique_with names {partner}, which is no field of {model.name}")


def _built_in() -> list[MessageSyntax]:
    """Parsed in advance, which spares every start-up the cost of Lark."""
    lines = (GENERATED / "models.jsonl").read_text("utf-8").splitlines()
    return [json.loads(line) for line in lines]


def _read(files: Iterable[File]) -> list[MessageSyntax]:
    messages = []
    for file in files:
        from xproto.parser import parse

        if not (text := read_text(file)).strip():
            raise InputError([Problem("the file is empty", os.fspath(file))])
        messages += parse(text, os.fspath(file))["messages"]
    return messages
