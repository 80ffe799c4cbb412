"""Writes the stored objects as a recipe, and a model as a node type."""

from contextlib import suppress
from typing import Any

from model_store.records import Object, each, is_editable, values_of
from model_store.tosca.conventions import Conventions
from model_store.tosca.enact import PLAIN
from model_store.tosca.keys import key_fields, matches, partners
from model_store.tosca.recipe import MUST_EXIST, NODES, TO_MANY, TO_ONE, TYPE_PREFIX, VERSION
from model_store.view import View
from user_files.documents import dump_yaml
from xproto import Field, Model

_TOSCA_TYPES = {"string": "string", "bytes": "string", "bool": "boolean", "double": "float"}


def export_recipe(view: View, conventions: Conventions = PLAIN) -> str:
    """A comment names each object that no recipe could address."""
    objects = [obj for model in view.schema for obj in view.all(view.schema.message_class(model.name))]
    kept: dict[int, tuple[Model, dict[str, Any]]] = {}
    lost = []
    for obj in sorted(objects, key=lambda obj: obj.id):
        model = view.schema.model_of(obj)
        values = {
            name: value for name, value in values_of(model, obj).items() if is_editable(model.fields[name])
        }
        if (chosen := conventions.exported(view, obj, values)) is None:
            continue
        if (addressed := _addressed(view, model, chosen)) is None:
            lost.append(obj)
        else:
            kept[obj.id] = model, addressed
    for obj in lost:  # It grows.
        for other in view.referrers(obj):
            if other.id in kept and _needs(view, other, obj):
                del kept[other.id]
                lost.append(other)

    labels = _labels(kept)
    recipe = {
        "tosca_definitions_version": VERSION,
        "imports": sorted({f"custom_types/{model.name.lower()}.yaml" for model, _ in kept.values()}),
        NODES[0]: {NODES[1]: {labels[key]: _node(*kept[key], labels) for key in kept}},
    }
    remarks = (f"# Left out, having no key of its own: {obj.DESCRIPTOR.name} {obj.id}\n" for obj in lost)
    return "".join(remarks) + dump_yaml(recipe)


def node_type(model: Model) -> str:
    """The file that a recipe's `imports` calls custom_types/MODEL.yaml."""
    fields = [field for field in model.fields.values() if is_editable(field)]
    capability = f"tosca.capabilities.xos.{model.name}"
    definition = {
        "derived_from": "tosca.nodes.Root",
        "description": str(
            model.options.get("description") or model.options.get("verbose_name") or model.name
        ),
        "capabilities": {model.name.lower(): {"type": capability}},
        "properties": {MUST_EXIST: {"type": "boolean", "default": False}}
        | {field.label: _property_type(field) for field in fields if not field.peer},
        "requirements": [
            {
                field.label: {
                    "capability": f"tosca.capabilities.xos.{field.peer}",
                    "relationship": _relation(field),
                }
            }
            for field in fields
            if field.peer
        ],
    }
    return dump_yaml(
        {
            "tosca_definitions_version": VERSION,
            "node_types": {TYPE_PREFIX + model.name: definition},
            "capability_types": {capability: {"derived_from": "tosca.capabilities.Root"}},
            "relationship_types": {
                name: {"derived_from": "tosca.relationships.Root"} for name in (TO_ONE, TO_MANY)
            },
        }
    )


def _addressed(view: View, model: Model, values: dict[str, Any]) -> dict[str, Any] | None:
    """The values, with what it takes for them to match one object only."""
    with suppress(ValueError):
        unset = {field.name: None for field in partners(model, key_fields(model, values)) if not field.peer}
        for attempt in (values, unset | values):
            if len(matches(view, model, attempt)) == 1:
                return attempt
    return None


def _needs(view: View, obj: Object, target: Object) -> bool:
    links = view.schema.model_of(obj).links
    vital = (
        link for link in links if link.required or {"tosca_key", "tosca_key_one_of"} & link.options.keys()
    )
    return any(getattr(obj, link.name) == target.id for link in vital)


def _labels(kept: dict[int, tuple[Model, dict[str, Any]]]) -> dict[int, str]:
    holders: dict[str, int] = {}
    for object_id, (model, values) in kept.items():
        label = f"{model.name.lower()}#{values.get('name') or object_id}"
        while holders.setdefault(label, object_id) != object_id:
            label += f"#{object_id}"
    return {object_id: label for label, object_id in holders.items()}


def _node(model: Model, values: dict[str, Any], labels: dict[int, str]) -> dict[str, Any]:
    properties, requirements = {}, []
    for name, field in model.fields.items():
        if field.peer:
            targets = [labels[target] for target in each(field, values.get(name)) if target in labels]
            requirements += [
                {field.label: {"node": node, "relationship": _relation(field)}} for node in targets
            ]
        elif name in values:
            items = [_plain(item) for item in each(field, values[name])]
            properties[field.label] = items if field.repeated else next(iter(items), None)
    node = {"type": TYPE_PREFIX + model.name, "properties": properties, "requirements": requirements}
    return {key: value for key, value in node.items() if value}


def _plain(item: Any) -> Any:
    if isinstance(item, float) and item.is_integer() and abs(item) < 2**53:
        return int(item)
    return item.decode("latin-1") if isinstance(item, bytes) else item


def _relation(link: Field) -> str:
    return TO_MANY if link.repeated else TO_ONE


def _property_type(field: Field) -> dict[str, Any]:
    described = {
        "type": "list" if field.repeated else _TOSCA_TYPES.get(field.type, "integer"),
        "required": field.required and field.default is None and not field.options.get("blank"),
        "default": field.default,
        "description": field.options.get("help_text"),
        "constraints": [{"valid_values": list(field.choices)}] if field.choices else None,
    }
    return {key: value for key, value in described.items() if value is not None}
