"""Brings a database up to this release's format."""

from pathlib import Path

from sqlalchemy import Connection, column, inspect, select, table

from model_store.errors import StoreError

FORMAT = "0003"  # The newest file in versions/.
VERSION_TABLE = "model_format"


def is_current(connection: Connection) -> bool:
    if not inspect(connection).has_table(VERSION_TABLE):
        return False
    found: str = connection.scalar(select(column("version_num")).select_from(table(VERSION_TABLE))) or ""
    if found > FORMAT:
        raise StoreError(
            f"the database has format {found}, written by a newer Slicewright; this one reads up to {FORMAT}"
        )
    return found == FORMAT


def upgrade(connection: Connection, to: str = FORMAT) -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    command.upgrade(config, to)
