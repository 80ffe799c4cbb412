"""Users and their roles."""

from dataclasses import dataclass
from enum import StrEnum


class Role(StrEnum):
    READ_ONLY = "read-only"
    OPERATOR = "operator"


@dataclass(frozen=True)
class User:
    name: str
    role: Role


ADMIN = User("admin", Role.OPERATOR)
"""Whoever holds the home's token."""
