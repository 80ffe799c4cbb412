"""The one thread that talks to the database, so that no answer depends on it."""

import logging
import threading
import time
from collections.abc import Callable
from itertools import islice
from queue import Empty, SimpleQueue

from nssf_vnf import records
from nssf_vnf.cache import TableCache
from nssf_vnf.database import read_subscribers, read_table
from nssf_vnf.schema import POLL_SECONDS, RETRY_SECONDS, lock_version, poll_versions, read_versions
from nssf_vnf.selector import ROWS_PER_LOCK, Selector
from nssf_vnf.sql import Connection, DatabaseError, NoTableYet
from nssf_vnf.subscribers import SubscriberIndex

log = logging.getLogger(__name__)

_TIDYING_STEPS = 10  # For each poll, so that dropping a million UEs leaves most of the time to answers.
_PEER_WAIT_SECONDS = 0.02  # Well inside an MME's deadline.
_HEARTBEAT_SECONDS = 1.0
_PEER_MEMORY_SECONDS = 5.0


class DatabaseLink:
    """Brings new tables and other processes' assignments in, and sends the journal out.

    Processes on one MySQL database notice each other by revisions that are not their own. One that has just
    connected, or has noticed another, keeps itself known by writing an empty revision now and then.
    """

    def __init__(
        self,
        connection: Connection,
        selector: Selector,
        cache: TableCache,
        sweep_seconds: float,
        on_ready: Callable[[], None],
    ) -> None:
        self.is_up = False
        self._connection, self._selector, self._cache = connection, selector, cache
        self._sweep_seconds = sweep_seconds
        self._on_ready = on_ready
        self._next_expiry = self._next_forgetting = self._written_at = self._shared_until = 0.0
        self._revision = 0
        self._problem = ""
        self._is_slow = self._stopping = self._has_tried_cache = False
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

    def catch_up(self) -> None:
        """If other processes share the database, learn what they have recorded, unless that is slow."""
        if self.is_up and not self._is_slow and time.monotonic() < self._shared_until:
            self._is_slow = not self.refresh().wait(_PEER_WAIT_SECONDS)

    def stop(self, timeout: float) -> None:
        """Send the last changes. Those that do not get through stay in the journal."""
        self._stopping = True
        self.refresh()
        self._thread.join(timeout)

    def _run(self) -> None:
        due, is_last = 0.0, False
        while not is_last:
            waiting = self._wait_for_requests(max(due - time.monotonic(), 0))
            is_last, pause = self._stopping, POLL_SECONDS
            is_due = is_last or time.monotonic() >= due
            if is_due:
                self._tidy()
            try:
                self._pull(waiting)
                if is_due:
                    self._push()
                    self._forget_old_releases()
                    self._note("")
            except NoTableYet as error:
                self._note(str(error), logging.INFO)
            except Exception as error:  # Whatever it is, the table in memory must keep serving.
                self._connection.close()
                self._note(str(error) if isinstance(error, DatabaseError) else repr(error))
                pause = RETRY_SECONDS
            if is_due:
                due = time.monotonic() + pause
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

    def _pull(self, waiting: list[threading.Event]) -> None:
        try:
            versions = poll_versions(self._connection)
            is_news = versions.table != self._selector.versions.table
            if is_news or versions.assignments.number != self._revision or not self.is_up:
                with self._connection.transaction(write=False):
                    self._load()
        except DatabaseError as error:
            self.is_up = False
            if not (isinstance(error, NoTableYet) or self._selector.is_ready or self._has_tried_cache):
                self._start_from_cache()
            raise
        finally:
            self._is_slow = False
            for done in waiting:
                done.set()

    def _load(self) -> None:
        """In one transaction, so that no assignment is newer than the table that we judge it by."""
        connection, selector = self._connection, self._selector
        versions = read_versions(connection)
        if versions.table != selector.versions.table:
            table, subscribers = read_table(connection), None
            if versions.subscribers != selector.versions.subscribers:
                subscribers = SubscriberIndex(self._cache.copying(versions, read_subscribers(connection)))
            with selector:
                selector.install(table, subscribers)
            self._cache.save(versions, table)
            log.info("slice table %d has %d services", versions.table.number, len(table.services))
        if connection.is_mysql and (versions.assignments.number != self._revision or not self.is_up):
            self._shared_until = time.monotonic() + _PEER_MEMORY_SECONDS
        if versions.assignments.number < self._revision:
            log.warning("the database has lost assignments; recording them again")
            self._revision = 0
            with selector:
                selector.record_all()
        changes = records.read_changes(connection, self._revision)
        while chunk := list(islice(changes, ROWS_PER_LOCK)):
            with selector:
                for change in chunk:
                    selector.learn(change)
        if not selector.knows_all:
            self._put_ours_last()
        self._revision = versions.assignments.number
        with selector:
            selector.versions, selector.knows_all, self.is_up = versions, True, True
        self._open()

    def _put_ours_last(self) -> None:
        """UEs that came before the database's older ones were read would keep those from expiring."""
        with self._selector:
            ours = self._selector.journal.changes()
        for start in range(0, len(ours), ROWS_PER_LOCK):
            with self._selector:
                self._selector.move_to_back(ours[start : start + ROWS_PER_LOCK])

    def _start_from_cache(self) -> None:
        self._has_tried_cache = True
        if cached := self._cache.load():
            versions, table, subscribers = cached
            with self._selector:
                self._selector.install(table, subscribers)
                self._selector.versions, self._selector.knows_all = versions, False
            log.warning("answering from the cached slice table %d", versions.table.number)
            self._open()

    def _open(self) -> None:
        if not self._selector.is_ready:
            with self._selector:
                self._selector.open()
            self._on_ready()

    def _push(self) -> None:
        connection, selector, now = self._connection, self._selector, time.monotonic()
        if not (len(selector.journal) or self._written_at + _HEARTBEAT_SECONDS < now < self._shared_until):
            return
        with connection.transaction(write=True):
            # What others recorded first may overrule ours. The lock keeps them from recording more.
            if lock_version(connection, "assignments") != self._revision:
                self._load()
            with selector:
                changes = selector.journal.take()
            records.write_changes(connection, changes, self._revision + 1)
        self._revision += 1
        self._written_at = now
        with selector:
            selector.journal.confirm()

    def _tidy(self) -> None:
        """Release some dropped and expired assignments."""
        for _ in range(_TIDYING_STEPS):
            with self._selector:
                if self._selector.sweep():
                    continue
                if time.monotonic() < self._next_expiry:
                    return
                if not self._selector.expire():
                    self._next_expiry = time.monotonic() + self._sweep_seconds

    def _forget_old_releases(self) -> None:
        if time.monotonic() >= self._next_forgetting:
            self._next_forgetting = time.monotonic() + self._sweep_seconds
            records.forget_old_releases(self._connection, time.time())
