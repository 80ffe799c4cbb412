"""Connections and SQL transactions, and all that differs between SQLite and MySQL."""

import fcntl
import os
import random
import re
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import wraps
from pathlib import Path
from typing import ParamSpec, TypeVar

from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url, text
from sqlalchemy.exc import ArgumentError, DBAPIError, SQLAlchemyError

from model_store import migrations
from model_store.errors import StoreError, StoreUnavailable

P = ParamSpec("P")
T = TypeVar("T")

_LOCK_SECONDS = 30
# `ssl_ca` checks the chain and the name. Through SQLAlchemy, PyMySQL's ssl_verify_* would undo that.
_MYSQL_OPTIONS = {"unix_socket", "charset", "ssl_ca", "ssl_cert", "ssl_key", "ssl_check_hostname"}
_HOSTS = re.compile(r"(m\w+(?:\+\w+)?://(?:[^/]*@)?)([^/@]*,[^/@]*)(/.*)", re.DOTALL)
_DEADLOCK = 1213  # Galera also reports it to the loser, when two nodes commit to one row.
_MIGRATION_LOCK = "CONCAT('slicewright.', MD5(DATABASE()))"


class Deadlock(StoreUnavailable):
    """The transaction was rolled back, and may well succeed if run again."""


def retrying_deadlocks(work: Callable[P, T]) -> Callable[P, T]:
    """For a function that is one transaction, and has no other effect."""

    @wraps(work)
    def run(*arguments: P.args, **named: P.kwargs) -> T:
        deadline, pause = time.monotonic() + _LOCK_SECONDS, 0.005
        while time.monotonic() < deadline:
            try:
                return work(*arguments, **named)
            except Deadlock:
                time.sleep(random.uniform(0, pause := min(2 * pause, 0.1)))
        return work(*arguments, **named)

    return run


class Database:
    def __init__(self, url: str) -> None:
        urls = [_parse(each) for each in _one_for_each_host(url)]
        self._url = urls[0]
        self._where = ", ".join(each.set(query={}).render_as_string(hide_password=True) for each in urls)
        self._sqlite = self._url.drivername == "sqlite"
        if self._sqlite:
            self._engine = _sqlite_engine(self._url)
            self.close: Callable[[], None] = self._engine.dispose
        else:
            from model_store.mysql import Servers

            servers = Servers(self._url, [(each.host or "localhost", each.port or 3306) for each in urls])
            self._engine, self.close = servers.engine, servers.close
        try:
            self._migrate()
        except BaseException:
            self.close()
            raise

    @contextmanager
    def transaction(self, write: bool = False) -> Iterator[Connection]:
        """All its reads see one moment. It is rolled back unless the caller commits."""
        try:
            with self._engine.connect() as connection:
                if self._sqlite:
                    connection.exec_driver_sql("BEGIN IMMEDIATE" if write else "BEGIN")
                yield connection
        except DBAPIError as error:
            deadlock = error.orig is not None and error.orig.args[:1] == (_DEADLOCK,)
            raise (Deadlock if deadlock else StoreUnavailable)(self._explain(error.orig)) from None
        except SQLAlchemyError as error:
            raise StoreUnavailable(self._explain(error)) from None

    def _explain(self, error: BaseException | None) -> str:
        cause = error.args[-1] if error and error.args else error
        return f"cannot use the model store at {self._where}: {cause or 'the connection was lost'}"

    @retrying_deadlocks
    def _migrate(self) -> None:
        with self._opening_lock(), self.transaction() as connection:
            if migrations.is_current(connection):
                return
        with self._opening_lock(), self.transaction(write=True) as connection:
            if not self._sqlite:
                connection.detach()  # So that it really closes, which frees the named lock.
                if not connection.scalar(text(f"SELECT GET_LOCK({_MIGRATION_LOCK}, {_LOCK_SECONDS})")):
                    raise StoreUnavailable(self._explain(TimeoutError("another process is upgrading it")))
            migrations.upgrade(connection)
            connection.commit()

    @contextmanager
    def _opening_lock(self) -> Iterator[None]:
        """SQLite does not wait when two processes turn a new file to WAL at once; it fails one of them."""
        if not self._sqlite:
            yield
            return
        try:
            descriptor = _create_private(Path(str(self._url.database)))
        except OSError as error:
            raise StoreUnavailable(self._explain(error)) from None
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX)
            yield
        finally:
            os.close(descriptor)


def _create_private(path: Path) -> int:
    """Makes the database's file for its owner alone, and opens a lock file beside it."""
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with suppress(FileExistsError):  # Opening and closing it would drop the locks that SQLite holds on it.
        path.touch(mode=0o600, exist_ok=False)
    return os.open(f"{path}.lock", os.O_CREAT | os.O_RDWR, 0o600)


def _one_for_each_host(url: str) -> list[str]:
    found = _HOSTS.fullmatch(url)
    return [found[1] + host + found[3] for host in found[2].split(",")] if found else [url]


def _parse(url: str) -> URL:
    advice = "the model store's URL must be sqlite:///PATH or mysql://USER:PASSWORD@HOST/DATABASE"
    try:
        parsed = make_url(url)
    except (ArgumentError, ValueError):
        raise StoreError(advice) from None
    driver = {"sqlite": "sqlite", "mysql": "mysql+pymysql", "mariadb": "mysql+pymysql"}.get(
        parsed.get_backend_name()
    )
    if driver is None or parsed.database in (None, "", ":memory:"):
        raise StoreError(advice)
    if "@" in (parsed.host or ""):  # The rest of the password would be shown as the host.
        raise StoreError("write an @ in the model store's password as %40")
    options = {name for name, value in parsed.query.items() if (name, value) != ("ssl_disabled", "true")}
    if driver != "sqlite" and options - _MYSQL_OPTIONS:
        known = ", ".join(sorted(_MYSQL_OPTIONS))
        raise StoreError(f"the model store's URL takes only the options {known} and ssl_disabled=true")
    return parsed.set(drivername=driver)


def _sqlite_engine(url: URL) -> Engine:
    # With no isolation level the driver starts no transactions, and leaves BEGIN to us.
    arguments = {"isolation_level": None, "timeout": _LOCK_SECONDS}
    engine = create_engine(url, connect_args=arguments, max_overflow=-1)

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _record: object) -> None:
        connection.execute("PRAGMA journal_mode = WAL")
        connection.execute("PRAGMA synchronous = FULL")

    return engine
