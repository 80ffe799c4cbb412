"""Reads each new slice table, in a thread, so that no answer ever waits for the database."""

import logging
import threading
from collections.abc import Callable

from nssf_vnf.cache import TableCache
from nssf_vnf.database import read_table
from nssf_vnf.schema import POLL_SECONDS, RETRY_SECONDS, Version, poll_versions, read_versions
from nssf_vnf.sql import Connection, DatabaseError, NoTableYet
from nssf_vnf.table import SliceTable

log = logging.getLogger(__name__)


class TableFollower(threading.Thread):
    """A daemon, so that a frozen database cannot keep the process from ending."""

    def __init__(
        self, connection: Connection, cache: TableCache, install: Callable[[SliceTable], None]
    ) -> None:
        super().__init__(name="slice-table", daemon=True)
        self._connection, self._cache, self._install = connection, cache, install
        self._version = Version()
        self.has_tried = threading.Event()
        self.stopping = threading.Event()

    def run(self) -> None:
        pause, last_problem = 0.0, ""
        while not self.stopping.wait(pause):
            pause, problem = POLL_SECONDS, ""
            try:
                self._look()
            except NoTableYet as error:
                problem = str(error)
            except Exception as error:  # Whatever it is, the table in memory must keep serving.
                self._connection.close()
                if not self.has_tried.is_set() and (cached := self._cache.table()):
                    self._install(cached)
                problem = str(error) if isinstance(error, DatabaseError) else repr(error)
                pause = RETRY_SECONDS
            if problem and problem != last_problem:
                log.warning("waiting for the database: %s", problem)
            last_problem = problem
            self.has_tried.set()
        self._connection.close()

    def _look(self) -> None:
        if poll_versions(self._connection).table != self._version:
            with self._connection.transaction(write=False):
                version, table = read_versions(self._connection).table, read_table(self._connection)
            self._install(table)
            self._version = version
