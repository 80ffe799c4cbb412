"""What an xproto file says, before bases and links are resolved. Plain data, so it can be kept as JSON."""

from typing import TypedDict

from user_files import Problem

Value = str | int | float | bool | None
Options = dict[str, Value]


class Place(TypedDict):
    file: str
    line: int
    column: int


class LinkSyntax(TypedDict):
    kind: str
    peer: str
    reverse_name: str | None
    reverse_id: int | None


class FieldSyntax(TypedDict):
    name: str
    type: str
    modifier: str
    number: int
    link: LinkSyntax | None
    options: Options
    place: Place


class MessageSyntax(TypedDict):
    name: str
    bases: list[str]
    policy: str | None
    options: Options
    fields: list[FieldSyntax]
    place: Place


class FileSyntax(TypedDict):
    messages: list[MessageSyntax]
    policies: dict[str, str]


def problem(declaration: FieldSyntax | MessageSyntax, message: str) -> Problem:
    return Problem(message, **declaration["place"])
