"""The history of objects' figures."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    sa.Table(
        "model_samples",
        sa.MetaData(),
        sa.Column("object_id", sa.BigInteger, primary_key=True, autoincrement=False),
        sa.Column("time", sa.Double, primary_key=True),
        sa.Column("value", sa.Double, nullable=False),
        mysql_engine="InnoDB",
    ).create(op.get_bind(), checkfirst=True)
