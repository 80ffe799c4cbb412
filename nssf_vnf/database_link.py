"""The one thread that talks to the database, so that no answer ever waits for it."""

import logging
import threading
import time
from itertools import islice
from queue import Empty, SimpleQueue

from nssf_vnf import records
from nssf_vnf.database import read_subscribers, read_table
from nssf_vnf.schema import read_versions
from nssf_vnf.selector import Selector
from nssf_vnf.sql import Connection, DatabaseError, NoTableYet
from nssf_vnf.subscribers import SubscriberIndex

log = logging.getLogger(__name__)

_POLL_SECONDS = 0.1
_RETRY_SECONDS = 1.0
_ROWS_PER_LOCK = 1000  # About a millisecond, which is how long a Select may have to wait.


class DatabaseLink:
    """Brings new tables and other processes' assignments in, and sends the journal out."""

    def __init__(self, connection: Connection, selector: Selector, sweep_seconds: float) -> None:
        self._connection = connection
        self._selector = selector
        self._sweep_seconds = sweep_seconds
        self._next_sweep = 0.0
        self._revision = 0
        self._problem = ""
        self._stopping = False
        self._requests: SimpleQueue[threading.Event] = SimpleQueue()
        # A daemon, so that a frozen database cannot keep the process from ending.
        self._thread = threading.Thread(target=self._run, name="database", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def refresh(self) -> threading.Event:
        """Ask for a look at the database now. The event is set once it has been tried."""
        done = threading.Event()
        self._requests.put(done)
        return done

    def stop(self, timeout: float) -> None:
        """Send the last changes. Those that do not get through stay in the journal."""
        self._stopping = True
        self.refresh()
        self._thread.join(timeout)

    def _run(self) -> None:
        pause, is_last = 0.0, False
        while not is_last:
            waiting = self._wait_for_requests(pause)
            is_last = self._stopping
            pause = _POLL_SECONDS
            is_sweep_due = self._expire_if_due()
            try:
                try:
                    self._pull()
                finally:
                    for done in waiting:
                        done.set()
                self._push()
                if is_sweep_due:
                    records.forget_old_releases(self._connection, time.time())
                self._note("")
            except NoTableYet as error:
                self._note(str(error), logging.INFO)
            except Exception as error:  # Whatever it is, the table in memory must keep serving.
                self._connection.close()
                self._note(str(error) if isinstance(error, DatabaseError) else repr(error))
                pause = _RETRY_SECONDS
        self._connection.close()

    def _wait_for_requests(self, pause: float) -> list[threading.Event]:
        try:
            waiting = [self._requests.get(timeout=pause)]
        except Empty:
            return []
        return waiting + [self._requests.get() for _ in range(self._requests.qsize())]

    def _note(self, problem: str, level: int = logging.WARNING) -> None:
        if problem and problem != self._problem:
            log.log(level, "waiting for the database: %s", problem)
        elif self._problem and not problem:
            log.info("the database is in use")
        self._problem = problem

    def _pull(self) -> None:
        connection, selector = self._connection, self._selector
        versions = read_versions(connection)
        if versions.table.number == 0:
            raise NoTableYet("the database holds no slice table yet")
        if versions.table == selector.versions.table and versions.assignments.number == self._revision:
            return
        # One snapshot, so that no assignment is newer than the table that we judge it by.
        with connection.transaction(write=False):
            versions = read_versions(connection)
            if versions.table != selector.versions.table:
                table, subscribers = read_table(connection), None
                if versions.subscribers != selector.versions.subscribers:
                    subscribers = SubscriberIndex(read_subscribers(connection))
                with selector:
                    selector.install(table, subscribers)
                log.info("slice table %d has %d services", versions.table.number, len(table.services))
            if versions.assignments.number < self._revision:
                log.warning("the database has lost assignments; recording them again")
                self._revision = 0
                with selector:
                    selector.record_all()
            changes = records.read_changes(connection, self._revision)
            while chunk := list(islice(changes, _ROWS_PER_LOCK)):
                with selector:
                    for change in chunk:
                        selector.learn(change)
        self._revision = versions.assignments.number
        with selector:
            selector.versions = versions
            if not selector.is_ready:
                selector.open()

    def _push(self) -> None:
        with self._selector:
            changes = self._selector.journal.take()
        if changes:
            revision = records.write_changes(self._connection, changes)
            if revision == self._revision + 1:  # No one else wrote, so there is nothing to read back.
                self._revision = revision
            with self._selector:
                self._selector.journal.confirm()

    def _expire_if_due(self) -> bool:
        if not self._selector.is_ready or time.monotonic() < self._next_sweep:
            return False
        self._next_sweep = time.monotonic() + self._sweep_seconds
        with self._selector:
            self._selector.expire()
        return True
