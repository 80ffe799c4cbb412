"""Objects, events and the head row.

MySQL cannot roll back a CREATE TABLE, so every step can be run again after a crash.
"""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.mysql import MEDIUMTEXT

revision = "0001"
down_revision = None

LONG_TEXT = sa.Text().with_variant(MEDIUMTEXT(), "mysql")


def upgrade() -> None:
    create_table(
        "model_objects",
        sa.Column("kind", sa.String(255), nullable=False),
        sa.Column("name", sa.String(255), nullable=False),
        sa.Column("revision", sa.BigInteger, nullable=False, index=True),
        sa.Column("body", LONG_TEXT, nullable=False),
    )
    create_table(
        "model_events",
        sa.Column("time", sa.Double, nullable=False),
        sa.Column("kind", sa.String(64), nullable=False),
        sa.Column("subject", sa.String(255), nullable=False, index=True),
        sa.Column("actor", sa.String(255), nullable=False),
        sa.Column("message", sa.Text, nullable=False),
        sa.Column("figures", LONG_TEXT, nullable=False),
    )
    start = {"revision": 0, "purge_revision": 0, "next_object_id": 1, "next_event_id": 1}
    head = create_table("model_head", *(sa.Column(name, sa.BigInteger, nullable=False) for name in start))
    if op.get_bind().scalar(sa.select(head.c.id)) is None:
        op.bulk_insert(head, [{"id": 1, **start}])


def create_table(name: str, *columns: sa.schema.SchemaItem) -> sa.Table:
    key_type = sa.BigInteger().with_variant(sa.Integer, "sqlite")  # Only INTEGER is SQLite's own row id.
    table = sa.Table(
        name,
        sa.MetaData(),
        sa.Column("id", key_type, primary_key=True, autoincrement=False),
        *columns,
        mysql_engine="InnoDB",
        mysql_charset="utf8mb4",
        mysql_collate="utf8mb4_bin",
    )
    table.create(op.get_bind(), checkfirst=True)
    for index in table.indexes:
        index.create(op.get_bind(), checkfirst=True)
    return table
