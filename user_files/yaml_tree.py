"""Builds plain data from the YAML parser's events. A loader would guess types and know no limits."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import yaml

from user_files.problems import InputError, Problem, Problems, shown

MAX_CHARACTERS = 32 * 2**20  # Some 500,000 subscriber entries.
MAX_VALUES = 4_000_000
MAX_DEPTH = 64
MAX_ALIASED = 2_000_000  # What all aliases stand for: one for each value and for each character.

# For the id of each dict or list, the line of each key or index. The document's own line is at [0][0].
Lines = dict[int, dict[str | int, int]]

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NULLS = frozenset({"", "~", "null", "Null", "NULL"})
_CORE = "tag:yaml.org,2002:"
_TAGS = {None, "!", *(_CORE + tag for tag in ("str", "int", "float", "bool", "null", "map", "seq"))}
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]")
_ONLY_JSON = re.compile(r"\\\\|(?i:\\ud[89ab]..\\ud[c-f]..)|[\x7f-\x9f\u2028\u2029\ufffe\uffff]")
_MERGE = object()
_TOO_DEEP = f"nested deeper than the limit of {MAX_DEPTH} levels"


class _Node(NamedTuple):
    value: Any
    size: int
    height: int


@dataclass(slots=True)
class _Open:
    """A mapping or list whose end is still to come."""

    value: Any
    line: int
    anchor: str | None = None
    size: int = 1
    height: int = 0
    key: Any = None
    key_line: int = 0
    lines: dict[str | int, int] = field(default_factory=dict)
    merged: list[dict[str, Any]] = field(default_factory=list)


def parse(text: str, name: str) -> tuple[Any, Lines]:
    if len(text) > MAX_CHARACTERS:
        limit = f"{MAX_CHARACTERS // 2**20} MiB"
        raise InputError([Problem(f"the file is larger than the limit of {limit} for YAML and JSON", name)])
    if max(text.count(","), text.count("\n")) > MAX_VALUES:  # Quicker than counting them as they are parsed.
        raise InputError(
            [Problem(f"the file has more than the limit of {MAX_VALUES:,} values or lines", name)]
        )
    text = _json_as_yaml(text.removeprefix("\ufeff"))
    if found := _FORBIDDEN.search(text):
        line = text.count("\n", 0, found.start()) + 1
        raise InputError(
            [Problem(f"the character U+{ord(found[0]):04X} is not allowed; delete it", name, line)]
        )
    builder = _Builder(name)
    try:
        builder.read(text)
    except yaml.MarkedYAMLError as error:
        raise InputError([_syntax_problem(error, text, name)]) from None
    except (yaml.YAMLError, UnicodeError) as error:
        raise InputError([Problem(f"not valid YAML: {error}", name)]) from None
    builder.problems.raise_any()
    return builder.data, builder.lines


def _json_as_yaml(text: str) -> str:
    """Respell the little that JSON allows and the YAML parser does not, keeping the lines."""
    if not re.match(r"\s*[{\[]", text):
        return text
    try:
        json.loads(text, parse_int=str)
    except (ValueError, RecursionError):
        return text

    def respell(found: re.Match[str]) -> str:
        if found[0] == "\\\\":
            return found[0]
        char = json.loads(f'"{found[0]}"')
        return f"\\U{ord(char):08x}"

    return _ONLY_JSON.sub(respell, text).replace("\t", " ")


class _Builder:
    def __init__(self, name: str) -> None:
        self.data: Any = None
        self.lines: Lines = {}
        self.problems = Problems()
        self._name = name
        self._open: list[_Open] = []
        self._anchors: dict[str, _Node] = {}
        self._closed: list[Any] = []  # Kept alive, so that no id in `lines` is used twice.
        self._aliased = 0

    def read(self, text: str) -> None:
        events: Iterable[Any] = yaml.parse(text, _LOADER)
        for count, event in enumerate(events):
            line = event.start_mark.line + 1
            if count > MAX_VALUES:
                raise self._refusal(f"the file has more than the limit of {MAX_VALUES:,} values", line)
            if getattr(event, "tag", None) not in _TAGS:
                tag = shown(event.tag.replace(_CORE, "!!"))
                raise self._refusal(f"the tag {tag} is not supported; quote text that starts with !", line)
            if isinstance(event, yaml.ScalarEvent):
                self._scalar(event, line)
            elif isinstance(event, yaml.CollectionStartEvent):
                self._check_depth(1, line)
                value: Any = {} if isinstance(event, yaml.MappingStartEvent) else []
                self._open.append(_Open(value, line, event.anchor))
            elif isinstance(event, yaml.CollectionEndEvent):
                self._close(self._open.pop())
            elif isinstance(event, yaml.AliasEvent):
                self._alias(str(event.anchor), line)

    def _scalar(self, event: yaml.ScalarEvent, line: int) -> None:
        value: Any = event.value
        size = len(value) + 1
        bare = not event.style and event.tag in (None, _CORE + "null")
        if self._wants_key():
            if bare and value == "<<":
                self._add(_MERGE, size, 0, line)
                return
        elif bare and value in _NULLS:
            value = None
        if event.anchor:
            self._anchors[event.anchor] = _Node(value, size, 0)
        self._add(value, size, 0, line)

    def _wants_key(self) -> bool:
        return bool(self._open) and self._open[-1].key is None and type(self._open[-1].value) is dict

    def _alias(self, anchor: str, line: int) -> None:
        node = self._anchors.get(anchor)
        if node is None:
            raise self._refusal(f"the alias {shown('*' + anchor)} has no complete anchor (&) above it", line)
        self._aliased += node.size
        if self._aliased > MAX_ALIASED:
            raise self._refusal(f"aliases expand to more than the limit of {MAX_ALIASED:,} characters", line)
        self._check_depth(node.height, line)
        self._add(*node, line)

    def _close(self, done: _Open) -> None:
        for source in done.merged:
            for key, value in source.items():
                if key not in done.value:
                    done.value[key] = value
                    done.lines[key] = self.lines[id(source)][key]
        self.lines[id(done.value)] = done.lines
        self._closed.append(done.value)
        node = _Node(done.value, done.size, done.height + 1)
        if done.anchor:
            self._anchors[done.anchor] = node
        self._add(*node, done.line)

    def _add(self, value: Any, size: int, height: int, line: int) -> None:
        if not self._open:
            self._set_root(value, line)
            return
        parent = self._open[-1]
        parent.size += size
        if height > parent.height:
            parent.height = height
        if type(parent.value) is list:
            parent.lines[len(parent.value)] = line
            parent.value.append(value)
        elif parent.key is not None:
            self._put(parent, value)
        elif isinstance(value, str) or value is _MERGE:
            parent.key, parent.key_line = value, line
        else:
            raise self._refusal("a key must be plain text; quote text that starts with { or [", line)

    def _put(self, parent: _Open, value: Any) -> None:
        key, line, parent.key = parent.key, parent.key_line, None
        if key is _MERGE:
            sources = value if isinstance(value, list) else [value]
            if not all(isinstance(source, dict) for source in sources):
                raise self._refusal("<< takes a mapping or a list of mappings, such as <<: *defaults", line)
            parent.merged += sources
        elif key in parent.value:
            message = f"duplicate key {shown(key)}; it is also on line {parent.lines[key]}"
            self.problems.add(Problem(message, self._name, line))
        else:
            parent.value[key] = value
            parent.lines[key] = line

    def _set_root(self, value: Any, line: int) -> None:
        if value is None:
            return
        if self.data is not None:
            raise self._refusal("a second document starts here; join the two, or use two files", line)
        self.data, self.lines[0] = value, {0: line}

    def _check_depth(self, height: int, line: int) -> None:
        if len(self._open) + height > MAX_DEPTH:
            raise self._refusal(_TOO_DEEP, line)

    def _refusal(self, message: str, line: int) -> InputError:
        return InputError([Problem(message, self._name, line)])


def _syntax_problem(error: yaml.MarkedYAMLError, text: str, name: str) -> Problem:
    lines = text.rstrip().split("\n")
    mark, opened = error.problem_mark, error.context_mark
    cause, context = error.problem or "", error.context or ""
    if opened and ("quoted scalar" in context or "simple key" in context):
        mark = opened
    number = min(mark.line + 1, len(lines)) if mark else 1
    source = lines[number - 1]
    indent = source[: len(source) - len(source.lstrip())]
    nearby = lines[max(0, number - 2) : number]  # The parser often stumbles a line late.
    if "nesting depth" in cause:  # The parser reads ahead, and may reach its own limit first.
        cause = _TOO_DEEP
    elif "\t" in indent:
        cause = "this line is indented with a tab; use spaces"
    elif any("\xa0" in line for line in nearby):
        cause = "this line or the one above has no-break spaces, as text from a web page does; use plain ones"
    elif any(line.lstrip().startswith(("//", "/*")) for line in lines[:number]):
        cause = "a comment must start with #"
    elif "cannot start any token" in cause and mark:
        cause = f"text that starts with {shown(source[mark.column : mark.column + 1])} needs quotes"
    elif "quoted scalar" in context:
        cause = f"{cause} in the quoted text that starts here; check its closing quote and backslashes"
    elif "flow" in context and opened:
        cause = f"{cause}; check the commas and the bracket opened on line {min(opened.line + 1, len(lines))}"
    elif "mapping values" in cause:
        cause = "unexpected ':'; check the indentation here and the colon above, or quote text that has ': '"
    elif "block" in context:
        cause = f"{cause}; check the indentation"
    return Problem(f"not valid YAML or JSON: {cause}", name, number)
