import subprocess
import sys

import pytest

from tests.support.xproto_files import LIBRARY, write_xproto
from user_files import InputError
from xproto import compile_proto, load_schema
from xproto.compiler import GENERATED
from xproto.generate import generate
from xproto.generated import models_pb2


def test_the_generated_files_are_fresh(tmp_path):
    generate(tmp_path)
    fresh = tmp_path / "xproto" / "generated"
    for name in ("models.jsonl", "models.proto"):
        assert (fresh / name).read_text() == (GENERATED / name).read_text(), "run python -m xproto.generate"


def test_the_generated_classes_match_the_schema():
    for model in load_schema():
        described = getattr(models_pb2, model.name).DESCRIPTOR.fields_by_name
        wanted = [*model.fields.values(), *model.reverse_links]
        assert [described[field.name].number for field in wanted] == [field.number for field in wanted]


def test_the_built_in_schema_loads_without_the_parser():
    code = "import sys, xproto; xproto.load_schema(); assert 'lark' not in sys.modules"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_numbers_follow_xos(tmp_path):
    text = """
        message Empty (Service) {}
        message Olt (Empty) { optional string url = 1; optional string seen = 2 [content_type = "date"]; }
        message Port (PlCoreBase) {
            required manytoone olt->Olt:ports = 1:1003;
            optional manytomany spares->Olt:standbys = 2;
        }
    """
    proto = compile_proto([write_xproto(tmp_path, text)]).proto
    olt, port = (proto.split(f"message {name} {{")[1].split("}")[0] for name in ("Olt", "Port"))
    for line in ("int32 id = 1", "name = 104", "url = 201", "double seen = 202", "class_names = 2046"):
        assert f" {line};" in olt
    for line in ("service_instances_ids = 1009", "ports_ids = 1103", "standbys_ids = 1900"):
        assert f"repeated int32 {line};" in olt
    assert "optional int32 olt_id = 101;\n  repeated int32 spares_ids = 102;" in port
    assert "message Empties {" in proto


def test_a_duplicate_number_compiles_with_a_warning(tmp_path):
    text = "message A (XOSBase) {\noptional bool a = 1;\noptional bool b = 1;\noptional bool c = 2;\n}"
    compiled = compile_proto([write_xproto(tmp_path, text)])
    assert [(each.line, each.message) for each in compiled.warnings] == [
        (3, "number 1 is taken by a; b gets 3")
    ]
    assert "b = 103;" in compiled.proto
    assert "c = 102;" in compiled.proto


@pytest.mark.parametrize(
    ("kind", "options", "default", "warning"),
    [
        ("bool", 'default = "yes"', True, ""),
        ("bool", 'default = "maybe"', None, "'maybe', is no bool"),
        ("int32", "default = 1.9", None, "1.9, is no int32"),
        ("int32", 'default = "1O"', None, "'1O', is no int32"),
        ("float", 'default = "now()"', None, ""),
        ("int32", "default = 2, choices = \"(('1', 'one'), ('2', 'two'))\"", 2, ""),
        ("int32", "choices = \"(('x', 'one'),)\"", None, "choice 'x' of b is no int32"),
        ("string", "default = 2, choices = \"((1, 'one'),)\"", "2", "not among its choices"),
        ("string", 'default = "abc", max_length = 2', "abc", "longer than its max_length"),
        ("int32", "default = 0, min_value = 1", 0, "below its min_value"),
    ],
)
def test_defaults_and_choices_take_the_type_or_give_a_warning(tmp_path, kind, options, default, warning):
    schema = load_schema(
        [write_xproto(tmp_path, f"message A (XOSBase) {{\noptional {kind} b = 1 [{options}]; }}")]
    )
    assert schema["A"].fields["b"].default == default
    assert [(each.line, warning in each.message) for each in schema.warnings] == [(2, True)] * bool(warning)


def test_a_plugin_gets_models_and_classes(tmp_path):
    schema = load_schema([write_xproto(tmp_path, LIBRARY)])
    book = schema["Book"]
    assert (book.app_label, book.plural, book.lineage) == ("library", "Books", ("XOSBase", "Book"))
    assert [link.name for link in book.links] == ["shelf_id", "sequel_id", "cites_ids"]
    assert (book.fields["pages"].default, book.fields["cover"].choices) == (100, ("soft", "hard"))
    assert schema.message_class("Service") is models_pb2.Service

    message = schema.message_class("Book")(pages=0)
    assert message.HasField("pages")
    assert not message.HasField("price")


@pytest.mark.parametrize("rate", [0.1, 2147.483648])
def test_a_rate_survives_the_wire(rate):
    wire = models_pb2.VSPGWUTenant(uprate=rate).SerializeToString()
    assert models_pb2.VSPGWUTenant.FromString(wire).uprate == rate


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("message A (Servise) {}", "did you mean Service"),
        ("message A (B) {} message B (A) {}", "inherits from itself"),
        ("message Service (XOSBase) {}", "already defined in xproto/models/core.xproto"),
        ("message A {}", "must inherit from XOSBase"),
        ("message A (XOSBase) { optional manytoone b->Nowhere:+ = 1; }", "Nowhere is not a known model"),
        ("message A (XOSBase) { optional text b = 1; }", "unknown type text"),
        ("message A (XOSBase) { optional string revision = 1; }", "already has a field revision"),
        ("message A (XOSBase) { optional string DESCRIPTOR = 1; }", "reserves DESCRIPTOR"),
        ("message A (XOSBase) { optional string ByteSize = 1; }", "reserves ByteSize"),
        ("message A (XOSBase) { optional int32 id = 1; }", "already has a field id"),
        ('message A (XOSBase) { optional string b = 1 [choices = "exit()"]; }', "must be pairs"),
        ('message A (XOSBase) { optional string b = 1 [max_length = "x"]; }', "must be a number"),
        ('message A (XOSBase) { optional string b = 1 [unique_with = "c"]; }', "no field of A"),
        ("message A (XOSBase) { optional int32 b = 1 [default = 9999999999]; }", "does not fit int32"),
    ],
)
def test_a_model_that_cannot_be_stored_is_refused(tmp_path, text, words):
    with pytest.raises(InputError, match=words) as raised:
        load_schema([write_xproto(tmp_path, "\n" + text)])
    assert raised.value.problems[0].line == 2
