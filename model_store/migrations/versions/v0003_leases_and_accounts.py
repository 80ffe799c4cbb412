"""Members and leases. It also adopts the tables that format 0002 made on first use."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    create_table(
        "model_members",
        sa.Column("id", sa.String(32), primary_key=True),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("beat", sa.BigInteger, nullable=False),
    )
    create_table(
        "model_leases",
        sa.Column("name", sa.String(64), primary_key=True),
        sa.Column("member", sa.String(32), nullable=False),
        sa.Column("swept", sa.Integer, nullable=False),
        sa.Column("writes", sa.BigInteger, nullable=False),
    )
    create_table(
        "account_users_v1",
        sa.Column("name", sa.String(128), primary_key=True),
        sa.Column("role", sa.String(16), nullable=False),
        sa.Column("password", sa.String(255)),
    )
    create_table(
        "account_keys_v1",
        sa.Column("digest", sa.String(64), primary_key=True),
        sa.Column("kind", sa.String(16), nullable=False),
        sa.Column("user", sa.String(128), nullable=False),
        sa.Column("parent", sa.String(64)),
        sa.Column("created", sa.Double, nullable=False),
        sa.Column("expires", sa.Double),
    )
    create_table(
        "cloud_identity",
        sa.Column("id", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("format", sa.Integer, nullable=False),
        sa.Column("deployment", sa.String(32), nullable=False),
        sa.Column("secret", sa.String(64), nullable=False),
    )


def create_table(name: str, *columns: sa.schema.SchemaItem) -> None:
    sa.Table(
        name,
        sa.MetaData(),
        *columns,
        mysql_engine="InnoDB",
        mysql_charset="utf8mb4",
        mysql_collate="utf8mb4_bin",
    ).create(op.get_bind(), checkfirst=True)
