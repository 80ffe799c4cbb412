"""Users and their roles."""

from dataclasses import dataclass, field
from enum import StrEnum


class Role(StrEnum):
    READ_ONLY = "read-only"
    OPERATOR = "operator"


@dataclass(frozen=True)
class User:
    name: str
    role: Role
    password_hash: str | None = field(default=None, compare=False, repr=False)
    """The stored one that it has just matched, if it came by password."""


ADMIN = User("admin", Role.OPERATOR)
"""Whoever holds the home's token."""
