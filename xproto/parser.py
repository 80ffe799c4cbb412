"""Reads the text of an xproto file. Nothing in the file is ever run."""

import functools
import re
from importlib import resources
from typing import Any

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken

from user_files import InputError, Problem
from xproto.syntax import FieldSyntax, FileSyntax, LinkSyntax, MessageSyntax, Options, Place, Value

MAX_CHARACTERS = 1_000_000  # XOS's whole core is under 100,000.

_CONSTANTS: Options = {"True": True, "true": True, "False": False, "false": False, "None": None}
_ESCAPES = {"n": "\n", "t": "\t", '"': '"', "'": "'", "\\": "\\"}
_TOKEN_WORDS = {"NAME": "a name", "INTEGER": "a number", "NUMBER": "a number", "STRING": "a quoted string"}


def parse(text: str, file: str) -> FileSyntax:
    if len(text) > MAX_CHARACTERS:
        raise InputError([Problem(f"the file is longer than {MAX_CHARACTERS:,} characters", file=file)])
    try:
        tree = _parser().parse(text)
    except (UnexpectedCharacters, UnexpectedToken) as error:
        raise InputError([_syntax_problem(error, file)]) from None

    result = FileSyntax(messages=[], policies={})
    file_options: Options = {}
    for node in _nodes(tree):
        if node.data == "option":
            file_options |= _options([node])
        elif node.data == "policy":
            name, start, _, end = node.children
            result["policies"][str(name)] = text[start.end_pos : end.start_pos].strip()
        elif node.data == "message":
            messages = [node]
            for message in messages:  # Nested messages join the list, as models in their own right.
                result["messages"].append(_message(message, file_options, file))
                messages += _nodes(message, "message")
    return result


@functools.cache
def _parser() -> Lark:
    return Lark((resources.files("xproto") / "grammar.lark").read_text("utf-8"), parser="lalr")


def _nodes(tree: Any, rule: str | None = None) -> list[Any]:
    return [child for child in tree.children if isinstance(child, Tree) and rule in (None, child.data)]


def _message(node: Any, file_options: Options, file: str) -> MessageSyntax:
    name, policy, bases = node.children[:3]
    return MessageSyntax(
        name=str(name),
        bases=[str(base) for base in bases.children],
        policy=str(policy) if policy else None,
        options=file_options | _options(_nodes(node, "option")),
        fields=[_field(field, file) for field in _nodes(node, "field")],
        place=_place(name, file),
    )


def _field(node: Any, file: str) -> FieldSyntax:
    modifier, declaration, options = node.children
    link = None
    if declaration.data == "link":
        kind, name, _policy, peer, _through, reverse_name, number, reverse_id = declaration.children
        link = LinkSyntax(
            kind=_text(kind),
            peer=_text(peer),
            reverse_name=_text(reverse_name) if reverse_name else None,
            reverse_id=int(reverse_id) if reverse_id else None,
        )
    else:
        kind, name, _policy, number = declaration.children
    return FieldSyntax(
        name=str(name),
        type="int32" if link else _text(kind),
        modifier=_text(modifier),
        number=int(number),
        link=link,
        options=_options(options.children),
        place=_place(name, file),
    )


def _options(nodes: list[Any]) -> Options:
    return {str(node.children[0]): _value(node.children[1]) for node in nodes}


def _value(token: Token) -> Value:
    if token.type == "STRING":
        return re.sub(r"\\(.)", lambda match: _ESCAPES.get(match[1], match[0]), token[1:-1])
    if token.type == "NUMBER":
        return float(token) if "." in token else int(token)
    return _CONSTANTS.get(token, str(token))


def _text(node: Any) -> str:
    return ".".join(map(str, node.children))


def _place(token: Token, file: str) -> Place:
    return Place(file=file, line=token.line or 1, column=token.column or 1)


def _syntax_problem(error: UnexpectedCharacters | UnexpectedToken, file: str) -> Problem:
    if isinstance(error, UnexpectedCharacters):
        message = "this string has no closing quote" if error.char == '"' else f"unexpected {error.char!r}"
    else:
        found = "the end of the file" if error.token.type == "$END" else repr(error.token[:40])
        expected = sorted({_token_words(name) for name in error.accepts or error.expected})
        message = f"expected {' or '.join(expected)}, found {found}"
    return Problem(message, file=file, line=error.line, column=error.column)


def _token_words(name: str) -> str:
    if name in ("$END", "<END-OF-FILE>"):
        return "the end of the file"
    pattern = _parser().get_terminal(name).pattern
    return repr(pattern.value) if pattern.type == "str" else _TOKEN_WORDS.get(name, "an expression")
