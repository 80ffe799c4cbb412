"""The accounts' tables. Their names carry the version of their layout."""

from typing import Any

from sqlalchemy import Column, Double, MetaData, String, Table

metadata = MetaData()
_MYSQL: dict[str, Any] = {
    "mysql_engine": "InnoDB",
    "mysql_charset": "utf8mb4",
    "mysql_collate": "utf8mb4_bin",
}

users = Table(
    "account_users_v1",
    metadata,
    Column("name", String(128), primary_key=True),
    Column("role", String(16), nullable=False),
    Column("password", String(255)),
    **_MYSQL,
)

# Tokens and sessions. A session that was opened with a token has that token's digest as its `parent`.
keys = Table(
    "account_keys_v1",
    metadata,
    Column("digest", String(64), primary_key=True),
    Column("kind", String(16), nullable=False),
    Column("user", String(128), nullable=False),
    Column("parent", String(64)),
    Column("created", Double, nullable=False),
    Column("expires", Double),
    **_MYSQL,
)
