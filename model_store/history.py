"""One figure for each object over time. It stands outside the revisions, and wakes no watcher."""

from collections.abc import Mapping

from sqlalchemy import delete, insert, select

from model_store.database import Database, retrying_deadlocks
from model_store.fence import commit
from model_store.tables import samples


class History:
    def __init__(self, database: Database) -> None:
        self._database = database

    @retrying_deadlocks
    def record(self, time: float, values: Mapping[int, float]) -> None:
        """`values` are by object id. A second value for the same time replaces the first."""
        rows = [{"object_id": object_id, "time": time, "value": value} for object_id, value in values.items()]
        if rows:
            with self._database.transaction(write=True) as connection:
                connection.execute(
                    delete(samples).where(samples.c.object_id.in_(values), samples.c.time == time)
                )
                connection.execute(insert(samples), rows)
                commit(connection)

    def read(self, object_id: int) -> list[tuple[float, float]]:
        """Times and values, oldest first."""
        query = select(samples.c.time, samples.c.value).where(samples.c.object_id == object_id)
        with self._database.transaction() as connection:
            return [(time, value) for time, value in connection.execute(query.order_by(samples.c.time))]

    @retrying_deadlocks
    def prune(self, before: float) -> None:
        with self._database.transaction(write=True) as connection:
            connection.execute(delete(samples).where(samples.c.time < before))
            commit(connection)
