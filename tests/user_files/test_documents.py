import json
from contextlib import suppress

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import BaseModel, ConfigDict, Field

from user_files import InputError, decode, yaml_tree
from user_files.documents import dump_yaml, load_document

LOOKALIKES = [
    "no",
    "On",
    "y",
    "null",
    "~",
    "",
    "001010000000001",
    "0x80",
    "1e3",
    "12:30",
    "2026-01-02",
    "<<",
    "=",
]
TEXTS = st.text(max_size=20) | st.sampled_from(LOOKALIKES)
TREES = st.recursive(
    st.none() | TEXTS, lambda items: st.lists(items) | st.dictionaries(TEXTS, items), max_leaves=12
)


class Server(BaseModel):
    model_config = ConfigDict(extra="forbid")
    host: str
    port: int = Field(default=1, ge=1)
    secure: bool = False


class Site(BaseModel):
    servers: dict[str, list[Server]] | None = None


@pytest.fixture(params=["libyaml", "python"])
def either_parser(request, monkeypatch):
    if request.param == "python":
        monkeypatch.setattr(yaml_tree, "_LOADER", yaml.SafeLoader)


def test_scalars_stay_as_typed(either_parser):
    text = (
        "no: [001010000000001, 0x80, 1.10, off, 12:30, !!int 08]\nnull: [~, null, 'null', !!str null]\nempty:"
    )
    assert load_document(text, "f").data == {
        "no": ["001010000000001", "0x80", "1.10", "off", "12:30", "08"],
        "null": [None, None, "null", "null"],
        "empty": None,
    }


def test_merged_keys_yield_to_own_and_earlier_ones_and_keep_their_lines(either_parser):
    document = load_document("a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc:\n  x: 3\n  <<: [*a, *b]\n---\n", "f")
    assert document.data["c"] == {"x": "3", "y": "1", "z": "2"}
    assert [document.line(("c", key)) for key in ("x", "y", "z", "absent")] == [4, 1, 2, 3]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: 1\nb: 2\n'a': 3", "f:3: duplicate key 'a'; it is also on line 1"),
        ('{"a": 1,\n"a": 2}', "f:2: duplicate key"),
        ("a:\n\tb: 1", "f:2: .*tab"),
        ("a: 1\nb: 'open\nc: 2\n", "f:2: .*closing quote"),
        ("a: {b: 1\nc: 2\n", "f:2: .*opened on line 1"),
        ("a:\n  b: 1\n c: 2", "f:3: .*indentation"),
        ("a:\xa01\nb: 2", "f:2: .*no-break"),
        ('// note\n{\n"a": 1}', "comment must start with #"),
        ("a: @home", "f:1: .*'@' needs quotes"),
        ("a: 1\n---\nb: 2", "f:3: a second document"),
        ("a: !!python/name:os.getcwd", "f:1: the tag"),
        ("a: &a [*a]", "f:1: the alias"),
        ("a: {{ b }}", "f:1: a key must be plain text"),
        ("<<: 1", "f:1: << takes a mapping"),
        ("a: 1\nb: \x1b", "f:2: the character U\\+001B"),
    ],
)
def test_a_fault_gets_its_line_and_cause(either_parser, text, message):
    with pytest.raises(InputError, match=message):
        load_document(text, "f")


@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (lambda: "[" * 100_000, "64 levels"),
        (lambda: "k0: &k0 x\n" + "".join(f"k{n + 1}: &k{n + 1} [*k{n}]\n" for n in range(99)), "64 levels"),
        (
            lambda: "k0: &k0 x\n" + "".join(f"k{n + 1}: &k{n + 1} [*k{n}, *k{n}]\n" for n in range(40)),
            "aliases",
        ),
        (lambda: f"a: &a {'x' * 100_000}\nb: [{'*a,' * 30}]", "aliases"),
        (lambda: "#" * (yaml_tree.MAX_CHARACTERS + 1), "32 MiB"),
    ],
)
def test_limits(make, limit):
    with pytest.raises(InputError, match=limit):
        load_document(make(), "f")


@pytest.mark.parametrize("text", [str(list(range(20))), "{a: [], b: [], c: [], d: []}"])
def test_the_number_of_values_is_limited(monkeypatch, text):
    monkeypatch.setattr(yaml_tree, "MAX_VALUES", 10)
    with pytest.raises(InputError, match="limit of 10 values"):
        load_document(text, "f")


def test_every_fault_of_a_model_is_listed_in_plain_words():
    text = "servers:\n  eu:\n  - hosst: a\n  - port: 0\n  - {host: [a], port: x, secure: }\n  - user:secret\n"
    with pytest.raises(InputError) as caught:
        load_document(text, "f").validate(Site)
    assert str(caught.value).splitlines() == [
        "f:3: unknown key 'hosst'; did you mean 'host'?",
        "f:4: item 2 of eu needs the key 'host'",
        "f:4: port must be at least 1",
        "f:5: host must be text, not a list",
        "f:5: port must be a whole number, not 'x'",
        "f:5: secure is empty; it must be true or false",
        "f:6: item 4 of eu must be keys with values (key: value)",
    ]
    assert caught.value.problems[1].field == "servers.eu.1.host"
    assert caught.value.__context__ is None


def test_a_model_gets_its_types():
    site = load_document("servers: {eu: [{host: no, port: 080, secure: Yes}]}", "f").validate(Site)
    assert site.servers == {"eu": [Server(host="no", port=80, secure=True)]}


def test_what_any_reader_could_mistake_is_quoted():
    assert (
        dump_yaml({"a": ["y", "1e3", "08", "20 Mbps", "web", 8]})
        == 'a: ["y", "1e3", "08", 20 Mbps, web, 8]\n'
    )


@given(TREES)
def test_what_is_dumped_reads_back_here_and_elsewhere(data):
    text = dump_yaml(data)
    assert load_document(decode(text.encode(), "f"), "f").data == data
    assert yaml.safe_load(text) == data


@given(TREES, st.booleans(), st.sampled_from([None, "\t", 2]))
def test_any_json_reads_as_json(data, ensure_ascii, indent):
    assert load_document(json.dumps([data], ensure_ascii=ensure_ascii, indent=indent), "f").data == [data]


@settings(max_examples=400)
@given(
    st.lists(st.sampled_from([*"[]{},:-?'\"\\!|>%\n\t ", "servers: ", "<<: ", "&a ", "*a ", "---"]) | TEXTS)
)
def test_only_our_error_escapes(pieces):
    with suppress(InputError):
        assert isinstance(load_document("".join(pieces), "f").validate(Site), Site)
