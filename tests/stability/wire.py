"""What clients may rely on in the .proto files and the OpenAPI document, and whether a change breaks it."""

import json
import re
from pathlib import Path

from google.protobuf.descriptor_pb2 import FieldDescriptorProto, FileDescriptorProto

from nssf_vnf.generated import nssf_pb2
from xproto.generated import models_pb2

OPENAPI = Path(__file__).parents[2] / "docs/openapi.json"

# The models' routes are all made by one piece of code from the fields that models.proto lists.
# So one model's bodies stand for the rest.
ALIKE = re.compile(r"/xosapi/v1/(?!utility/|vspgwu/vspgwutenants)\w+/")
UPPER, LOWER = (
    ("maximum", "exclusiveMaximum", "maxLength", "maxItems"),
    ("minimum", "exclusiveMinimum", "minLength", "minItems"),
)


def proto_files():
    return [FileDescriptorProto.FromString(each.DESCRIPTOR.serialized_pb) for each in (nssf_pb2, models_pb2)]


def openapi():
    return json.loads(OPENAPI.read_text())


def describe(files, document):
    """`{subject: {part: facts}}`, where the facts are words with spaces between."""
    found = {}
    for file in files:
        found |= _declarations(file.package, file.message_type, file.enum_type)
        for service in file.service:
            found[f"service {file.package}.{service.name}"] = {
                each.name: "stream:" * each.client_streaming
                + f"{each.input_type} "
                + "stream:" * each.server_streaming
                + each.output_type
                for each in service.method
            }
    for path, item in document["paths"].items():
        methods = {key: value for key, value in item.items() if key != "parameters"}
        if ALIKE.match(path):
            found[f"route {path}"] = dict.fromkeys(methods, "")
        else:
            found |= {
                f"{method.upper()} {path}": _operation(each, document) for method, each in methods.items()
            }
    return found


def breaks(old, new):
    found = []
    for subject, parts in old.items():
        if subject not in new:
            found.append(f"{subject} is gone")
            continue
        for part, facts in parts.items():
            now = new[subject].get(part)
            if now is None:
                found.append(f"{subject}: {part} is gone")
            elif not _still_holds(subject, part, set(facts.split()), set(now.split())):
                found.append(f"{subject}: {part} was `{facts}` and is `{now}`")
        for part in new[subject].keys() - parts.keys():
            parent = part.rpartition(".")[0]
            is_demand = part.startswith("send ") and "required" in new[subject][part].split()
            if is_demand and (not parent or parent in parts):
                found.append(f"{subject}: {part} is new, and required")
    return found


def _declarations(scope, messages, enums):
    found = {f"enum {scope}.{each.name}": {v.name: str(v.number) for v in each.value} for each in enums}
    for message in messages:
        found[f"message {scope}.{message.name}"] = {field.name: _field(field) for field in message.field}
        found |= _declarations(f"{scope}.{message.name}", message.nested_type, message.enum_type)
    return found


def _field(field):
    kind = field.type_name or FieldDescriptorProto.Type.Name(field.type).removeprefix("TYPE_").lower()
    label = {field.LABEL_REPEATED: " repeated", field.LABEL_REQUIRED: " required"}.get(field.label, "")
    return f"{field.number} {kind}{label}" + " oneof" * (
        field.HasField("oneof_index") and not field.proto3_optional
    )


def _operation(operation, document):
    parts = {}

    def resolved(node):
        while "$ref" in node:
            _, _, section, name = node["$ref"].split("/")
            node = document["components"][section][name]
        return node

    def walk(part, schema, required=False, above=()):
        schema, facts = resolved(schema), parts.setdefault(part, set())
        if any(schema is each for each in above):
            return
        above = (*above, schema)
        facts |= {"required"} if required else set()
        kinds = schema.get("type", [])
        facts |= {kinds} if isinstance(kinds, str) else set(kinds)
        facts |= {f"{key}={schema[key]:g}" for key in UPPER + LOWER if key in schema}
        facts |= {"enum=" + str(value).replace(" ", "_") for value in schema.get("enum", ())}
        for choice in (*schema.get("anyOf", ()), *schema.get("oneOf", ()), *schema.get("allOf", ())):
            walk(part, choice, above=above)
        for name, member in schema.get("properties", {}).items():
            walk(f"{part}.{name}", member, name in schema.get("required", ()), above)
        for key in ("items", "additionalProperties"):
            if isinstance(schema.get(key), dict):
                walk(f"{part}.*", schema[key], above=above)

    for each in map(resolved, operation.get("parameters", ())):
        walk(f"send {each['in']}:{each['name']}", each.get("schema", {}), each.get("required"))
    body = resolved(operation.get("requestBody", {}))
    for media, content in body.get("content", {}).items():
        walk(f"send {media.rpartition('/')[2]}", content.get("schema", {}), body.get("required"))
    for status, reply in operation["responses"].items():
        if status.startswith("2"):
            parts[status] = set()
            for media, content in resolved(reply).get("content", {}).items():
                walk(f"{status} {media.rpartition('/')[2]}", content.get("schema", {}))
    return {part: " ".join(sorted(facts)) for part, facts in parts.items()}


def _still_holds(subject, part, old, new):
    if not subject.partition(" ")[0].isupper():
        return old == new
    old_types, new_types = ({fact for fact in each if "=" not in fact} - {"required"} for each in (old, new))
    if not part.startswith("send "):  # A reply may gain values of an enum, but no types.
        return ("required" in new or "required" not in old) and (
            not old_types or set() < new_types <= old_types
        )
    old_values, new_values = ({fact for fact in each if fact.startswith("enum=")} for each in (old, new))
    return (
        ("required" in old or "required" not in new)
        and (not new_types or set() < old_types <= new_types)
        and (not new_values or set() < old_values <= new_values)
        and all(_limit(new, key, "inf") >= _limit(old, key, "inf") for key in UPPER)
        and all(_limit(new, key, "-inf") <= _limit(old, key, "-inf") for key in LOWER)
    )


def _limit(facts, key, default):
    return float(
        next((fact.partition("=")[2] for fact in sorted(facts) if fact.startswith(f"{key}=")), default)
    )
