"""Models as protobuf: the text of a .proto file, or classes built at run time."""

from collections.abc import Iterator, Sequence
from typing import Any

from xproto.fields import is_identifier
from xproto.resolver import TRAILER
from xproto.schema import Model

PACKAGE = "xos"


def proto_text(models: Sequence[Model]) -> str:
    lines = ["// Compiled from xproto. Do not edit.", 'syntax = "proto3";', "", f"package {PACKAGE};"]
    names = {model.name for model in models}
    for model in models:
        lines += ["", f"message {model.name} {{"]
        for name, type_name, number, repeated in _wire_fields(model):
            lines.append(f"  {'repeated' if repeated else 'optional'} {type_name} {name} = {number};")
        lines.append("}")
        if not model.abstract and is_identifier(model.plural) and model.plural not in names:
            names.add(model.plural)
            lines += ["", f"message {model.plural} {{", f"  repeated .{PACKAGE}.{model.name} items = 1;", "}"]
    return "\n".join(lines) + "\n"


def build_classes(models: Sequence[Model]) -> dict[str, type[Any]]:
    """What protoc would make of `proto_text`. The pool is private, so that schemas do not clash."""
    from google.protobuf import descriptor_pb2, descriptor_pool, message_factory

    kinds = descriptor_pb2.FieldDescriptorProto
    file = descriptor_pb2.FileDescriptorProto(name="plugins.proto", package=PACKAGE, syntax="proto3")
    for model in models:
        message = file.message_type.add(name=model.name)
        for name, type_name, number, repeated in _wire_fields(model):
            field = message.field.add(name=name, number=number, type=f"TYPE_{type_name.upper()}")
            field.label = kinds.LABEL_REPEATED if repeated else kinds.LABEL_OPTIONAL
            if not repeated:
                field.proto3_optional = True
                field.oneof_index = len(message.oneof_decl)
                message.oneof_decl.add(name=f"_{name}_{number}")
    classes = message_factory.GetMessages([file], descriptor_pool.DescriptorPool())
    return {model.name: classes[f"{PACKAGE}.{model.name}"] for model in models}


def _wire_fields(model: Model) -> Iterator[tuple[str, str, int, bool]]:
    for field in model.fields.values():
        yield field.name, field.type, field.number, field.repeated
    for link in model.reverse_links:
        yield link.name, "int32", link.number, True
    for name, number in TRAILER.items():
        yield name, "string", number, False
