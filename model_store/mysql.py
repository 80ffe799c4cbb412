"""Connections to MySQL, MariaDB or Galera, on which no frozen client or server is waited for long."""

import logging
import socket
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any
from weakref import WeakSet

import pymysql
from sqlalchemy import URL, Engine, create_engine, event
from sqlalchemy.engine import ExceptionContext
from sqlalchemy.exc import SQLAlchemyError

log = logging.getLogger(__name__)

Host = tuple[str, int]

LOCK_SECONDS = 30
# The server rolls back a transaction whose client has been silent this long, which frees its locks.
SILENCE_SECONDS = 5
NOT_IN_CLUSTER = 1047  # Galera's answer on a node that is cut off, or is still catching up.

_KEEPALIVE_SECONDS = 1.0


class _Connection(pymysql.Connection):  # type: ignore[misc]
    """May be pinged from another thread between its statements."""

    _default_tls: Any = None

    def __init__(self, patience: float, **arguments: Any) -> None:
        self._in_use = threading.RLock()
        self._patience = patience
        super().__init__(connect_timeout=patience, read_timeout=patience, **arguments)

    def query(self, sql: str, unbuffered: bool = False) -> Any:
        with self._speaking(2 * LOCK_SECONDS):
            return super().query(sql, unbuffered)

    def commit(self) -> None:
        with self._speaking(2 * LOCK_SECONDS):
            super().commit()

    def rollback(self) -> None:
        with self._speaking(2 * LOCK_SECONDS):
            super().rollback()

    def ping(self, reconnect: bool = False) -> None:
        with self._speaking(self._patience):
            super().ping(False)

    def close(self) -> None:
        with self._in_use:
            super().close()

    def keep_alive(self) -> bool:
        """False if it is in the middle of a statement."""
        if not self._in_use.acquire(blocking=False):
            return False
        try:
            with suppress(pymysql.Error):  # Its owner finds out at the next statement.
                self.ping()
        finally:
            self._in_use.release()
        return True

    def cut(self) -> None:
        """Fail the statement that waits on it, if any."""
        with suppress(OSError, AttributeError):
            self._sock.shutdown(socket.SHUT_RDWR)

    def _create_ssl_ctx(self, options: Any) -> Any:
        """With no TLS options, PyMySQL would spend 40 ms on the system's certificates for each connection."""
        if options:
            return super()._create_ssl_ctx(options)
        _Connection._default_tls = _Connection._default_tls or super()._create_ssl_ctx(options)
        return _Connection._default_tls

    @contextmanager
    def _speaking(self, timeout: float) -> Iterator[None]:
        with self._in_use:
            self._read_timeout = self._write_timeout = timeout
            yield


class Servers:
    """Stays with one host while it serves, and then takes the next."""

    def __init__(self, url: URL, hosts: Sequence[Host]) -> None:
        self._hosts, self._current = list(hosts), hosts[0]
        self._patience = 10.0 if len(hosts) == 1 else 2.5
        self._lock, self._probing = threading.Lock(), threading.Lock()
        self._made: WeakSet[_Connection] = WeakSet()
        self._lent: set[_Connection] = set()
        self._closed = threading.Event()
        self.engine: Engine = create_engine(
            url,
            isolation_level="REPEATABLE READ",
            pool_pre_ping=True,
            pool_size=16,
            max_overflow=24,
            pool_use_lifo=True,
        )
        event.listen(self.engine, "do_connect", lambda _dialect, _record, _, named: self._connect(named))
        event.listen(self.engine, "checkout", lambda each, *_: self._lent.add(each))
        event.listen(self.engine, "checkin", lambda each, _: self._lent.discard(each))
        event.listen(self.engine, "handle_error", _leave_a_node_that_is_cut_off)
        threading.Thread(target=self._keep_alive, name="sql-keepalive", daemon=True).start()

    def close(self) -> None:
        self._closed.set()
        self.engine.dispose()

    def _connect(self, arguments: dict[str, Any]) -> _Connection:
        start = self._hosts.index(self._current)
        *others, last = self._hosts[start:] + self._hosts[:start]
        for host in others:
            try:
                return self._connect_to(host, arguments)
            except pymysql.Error as error:
                log.info("the database at %s:%d does not serve: %s", *host, error)
        return self._connect_to(last, arguments)

    def _connect_to(self, host: Host, arguments: dict[str, Any]) -> _Connection:
        arguments = arguments | {"host": host[0], "port": host[1], "charset": "utf8mb4"}
        arguments["password"] = arguments.get("password", "").encode()  # PyMySQL would send Latin-1.
        connection = _Connection(self._patience, **arguments)
        try:
            _prepare(connection)
        except pymysql.Error:
            with suppress(pymysql.Error):
                connection.close()
            raise
        with self._lock:
            if host != self._current:
                log.warning("the model store has moved to the database at %s:%d", *host)
                self._current = host
                for each in self._made:
                    each.cut()
            self._made.add(connection)
        return connection

    def _keep_alive(self) -> None:
        """An edit may compute for long with its transaction open. Only a frozen process falls silent."""
        while not self._closed.wait(_KEEPALIVE_SECONDS):
            for connection in self._lent.copy():
                if connection.open:  # On a thread of its own, since its server may hang.
                    threading.Thread(target=self._look_after, args=[connection], daemon=True).start()
                else:
                    self._lent.discard(connection)

    def _look_after(self, connection: _Connection) -> None:
        """A statement may wait for a lock or for a hung host. Another connection tells, and moves us on."""
        if not connection.keep_alive() and len(self._hosts) > 1 and self._probing.acquire(blocking=False):
            try:
                with suppress(SQLAlchemyError):
                    self.engine.connect().close()
            finally:
                self._probing.release()


def _prepare(connection: _Connection) -> None:
    with connection.cursor() as cursor:
        cursor.execute("SHOW VARIABLES WHERE variable_name IN ('wsrep_on', 'idle_transaction_timeout')")
        known = dict(cursor.fetchall())
        # MySQL has no limit for transactions alone, so there an idle connection is dropped too.
        idle = "idle_transaction_timeout" if "idle_transaction_timeout" in known else "wait_timeout"
        settings = dict.fromkeys((idle, "net_read_timeout", "net_write_timeout"), SILENCE_SECONDS)
        settings["innodb_lock_wait_timeout"] = LOCK_SECONDS
        if known.get("wsrep_on") == "ON":
            cursor.execute("SHOW STATUS LIKE 'wsrep_ready'")
            if cursor.fetchone()[1] != "ON":
                raise pymysql.OperationalError(NOT_IN_CLUSTER, "this Galera node is not part of a quorum")
            settings["wsrep_sync_wait"] = 1  # A read waits for all that other nodes have committed.
        cursor.execute("SET SESSION " + ", ".join(f"{name} = {value}" for name, value in settings.items()))


def _leave_a_node_that_is_cut_off(context: ExceptionContext) -> None:
    if context.original_exception.args[:1] == (NOT_IN_CLUSTER,):
        context.is_disconnect = True
