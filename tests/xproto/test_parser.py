import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.xproto_files import LIBRARY, write_xproto
from user_files import InputError
from xproto import compile_proto, describe
from xproto.parser import MAX_CHARACTERS, parse

EVERYTHING = r"""
# hash
// slashes
/* a block
   over lines */
package acme.models;
import "core.xproto";
option app_label = "acme";
policy owner < ctx.user.is_admin | exists Grant: Grant.user = ctx.user.id
    & not (obj.a in obj.b.all()) -> *other(site) >
policy code < {{ __import__("sys").exit(3 > 2) }} >
map spread < a -> b >
enum Colour { RED = 0; }
message Box::owner (XOSBase, AttributeMixin) {
    option legacy = "True";
    extensions 50 to max;
    required string option::owner = 1 [help_text = "a \"b\" // c # d", default = None, blank = true,];
    optional float message = 2 [min_value = -0.5];
    optional manytomany peers->Box/Box_peers:peers_rel_+ = 3:1002 [];
    optional manytoone parent->Box = 4;
}
option name = "late";
extend Box { optional bool more = 50; }
"""


def test_the_whole_grammar_is_read():
    file = parse(EVERYTHING, "all.xproto")
    (box,) = file["messages"]
    first, second, peers, parent = box["fields"]
    assert (box["bases"], box["policy"]) == (["XOSBase", "AttributeMixin"], "owner")
    assert box["options"] == {"app_label": "acme", "legacy": "True"}
    assert first["options"] == {"help_text": 'a "b" // c # d', "default": None, "blank": True}
    assert (second["name"], second["options"]) == ("message", {"min_value": -0.5})
    assert peers["link"] == {
        "kind": "manytomany",
        "peer": "Box",
        "reverse_name": "peers_rel_+",
        "reverse_id": 1002,
    }
    assert parent["link"]["reverse_name"] is None
    assert file["policies"]["code"] == '{{ __import__("sys").exit(3 > 2) }}'


@pytest.mark.parametrize(
    ("text", "line", "column", "words"),
    [
        ("message A {\n  required string name = 1\n}", 3, 1, "expected ';' or '['"),
        ("message A {\n  string name = 1;\n}", 2, 3, "'required'"),
        ('option name = "open;\n', 1, 15, "no closing quote"),
        ("message A {", 1, 11, "found the end of the file"),
        ("policy p < a & >", 1, 16, "found '>'"),
        ("message A { optional bool b = 1.5; }", 1, 32, "found '.'"),
    ],
)
def test_a_syntax_error_has_place_and_cause(text, line, column, words):
    with pytest.raises(InputError) as raised:
        parse(text, "bad.xproto")
    (problem,) = raised.value.problems
    assert (problem.file, problem.line, problem.column) == ("bad.xproto", line, column)
    assert words in problem.message


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_on_windows_reads_like_a_clean_one(tmp_path, encoding):
    saved = tmp_path / "saved.xproto"
    saved.write_bytes(("// café\n" + LIBRARY).replace("\n", "\r\n").encode(encoding))
    assert describe(saved) == describe(write_xproto(tmp_path, LIBRARY))


def test_an_oversized_file_is_refused():
    with pytest.raises(InputError, match="longer than"):
        parse(" " * (MAX_CHARACTERS + 1), "big.xproto")


def test_deep_nesting_needs_no_recursion():
    text = f"policy p < {'(' * 3000}a{')' * 3000} >" + "message A {" * 3000 + "}" * 3000
    assert len(parse(text, "deep.xproto")["messages"]) == 3000


@given(st.sampled_from([LIBRARY, EVERYTHING]), st.data())
def test_a_damaged_file_compiles_or_raises_our_error(tmp_path_factory, text, data):
    words = text.split(" ")
    position = data.draw(st.integers(0, len(words) - 1))
    words[position] = data.draw(st.sampled_from(words) | st.text(max_size=4))
    with contextlib.suppress(InputError):
        compiled = compile_proto([write_xproto(tmp_path_factory.getbasetemp(), " ".join(words))])
        assert "proto3" in compiled.proto
