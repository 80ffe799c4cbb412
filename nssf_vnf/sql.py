"""One thin connection type over sqlite3 and PyMySQL.

SQLAlchemy is left out on purpose: importing it would take longer than pushing a slice table.
"""

import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import chain
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, unquote, urlsplit

Row = Sequence[Any]

CONNECT_SECONDS = 5
_LOCK_WAIT_SECONDS = 60
_VALUES_PER_STATEMENT = 6000  # SQLite takes 32,766 since 3.32.
_MYSQL_NO_SUCH_TABLE = 1146
_MYSQL_TEXT_OPTIONS = {"unix_socket", "ssl_ca", "ssl_cert", "ssl_key"}
_MYSQL_FLAG_OPTIONS = {"ssl_disabled", "ssl_verify_cert", "ssl_verify_identity", "ssl_check_hostname"}


class DatabaseError(Exception):
    """The database is out of reach or refused a statement. The message holds no password."""


class NoTableYet(DatabaseError):
    """No slice table has been written to this database."""


def sqlite_file(url: str) -> Path | None:
    """None unless the URL names an SQLite file."""
    dialect, _, rest = url.partition(":///")
    if dialect in ("sqlite", "sqlite+pysqlite") and rest:
        return Path(unquote(rest.partition("?")[0])).absolute()
    return None


def _mysql_arguments(url: str) -> dict[str, Any]:
    try:
        parts = urlsplit(url)
        port = parts.port or 3306
    except ValueError:
        # The parser's own message may quote a part of the password.
        raise ValueError("the database URL is malformed; percent-encode its password") from None
    if not parts.path.strip("/"):
        raise ValueError("the database URL names no database")
    arguments: dict[str, Any] = {
        "host": parts.hostname,
        "port": port,
        "user": unquote(parts.username or "") or None,
        "password": unquote(parts.password or "").encode(),
        "database": unquote(parts.path[1:]),
    }
    for name, value in parse_qsl(parts.query):
        if name in _MYSQL_TEXT_OPTIONS:
            arguments[name] = value
        elif name in _MYSQL_FLAG_OPTIONS:
            arguments[name] = value.lower() in ("1", "true", "yes", "on")
        elif name != "charset":  # Our tables are always utf8mb4.
            known = ", ".join(sorted(_MYSQL_TEXT_OPTIONS | _MYSQL_FLAG_OPTIONS))
            raise ValueError(f"the database URL has an unknown option; known are {known}")
    if "ssl_check_hostname" in arguments:  # The model store's name for it.
        arguments.setdefault("ssl_verify_identity", arguments.pop("ssl_check_hostname"))
    # Left to itself, PyMySQL would take any certificate in both these cases.
    if "ssl_ca" in arguments:
        arguments.setdefault("ssl_verify_identity", arguments.setdefault("ssl_verify_cert", True))
    elif arguments.get("ssl_verify_identity"):
        raise ValueError("ssl_verify_identity or ssl_check_hostname in the database URL needs ssl_ca")
    return arguments


class Connection:
    """Connects on first use and again after a failure. Statements mark their values with `?`."""

    def __init__(self, url: str, *, create: bool = False) -> None:
        dialect = url.partition("://")[0]
        self.is_mysql = dialect in ("mysql", "mysql+pymysql", "mariadb", "mariadb+pymysql")
        self._create = create
        self._driver: Any = None
        self._errors: tuple[type[Exception], ...] = (sqlite3.Error, OSError, OverflowError)
        if self.is_mysql:
            self._arguments = _mysql_arguments(url)
        elif path := sqlite_file(url):
            self._path = path
        else:
            raise ValueError("the database URL must be sqlite:///FILE or mysql+pymysql://USER@HOST/NAME")

    def rows(self, statement: str, values: Row = ()) -> Iterator[Row]:
        """Stream a result, so that a million rows are never held twice. Read it to its end."""
        with self._cursor() as cursor:
            cursor.execute(self._marked(statement), values)
            while batch := cursor.fetchmany(1000):
                yield from batch

    def run(self, statement: str, values: Row = ()) -> None:
        with self._cursor() as cursor:
            cursor.execute(self._marked(statement), values)

    def replace_rows(self, table: str, columns: Sequence[str], rows: Sequence[Row]) -> None:
        """Not executemany: sqlite3's gives up the GIL after each row, and so starves under load."""
        marks = f"({','.join('?' * len(columns))})"
        step = _VALUES_PER_STATEMENT // len(columns)
        for start in range(0, len(rows), step):
            chunk = rows[start : start + step]
            statement = f"REPLACE INTO {table} ({', '.join(columns)}) VALUES {','.join([marks] * len(chunk))}"
            self.run(statement, list(chain.from_iterable(chunk)))

    def delete_imsis(self, table: str, imsis: Iterable[str], **equal: str) -> None:
        """Delete the rows of these IMSIs whose other columns are as given."""
        remaining = list(imsis)
        conditions = "".join(f"{column} = ? AND " for column in equal)
        for start in range(0, len(remaining), _VALUES_PER_STATEMENT):
            chunk = remaining[start : start + _VALUES_PER_STATEMENT]
            marks = ",".join("?" * len(chunk))
            self.run(f"DELETE FROM {table} WHERE {conditions}imsi IN ({marks})", [*equal.values(), *chunk])

    @contextmanager
    def transaction(self, *, write: bool) -> Iterator[None]:
        """All reads inside see one state of the database, as of the first."""
        self.run("BEGIN IMMEDIATE" if write and not self.is_mysql else "BEGIN")
        try:
            yield
        except BaseException:
            self.close()  # Rolls back, also where the connection is past use.
            raise
        self.run("COMMIT")

    def close(self) -> None:
        driver, self._driver = self._driver, None
        if driver is not None:
            with suppress(*self._errors):
                driver.close()

    def _marked(self, statement: str) -> str:
        return statement.replace("?", "%s") if self.is_mysql else statement

    @contextmanager
    def _cursor(self) -> Iterator[Any]:
        try:
            if self._driver is None:
                self._driver = self._connect_mysql() if self.is_mysql else self._connect_sqlite()
            yield self._driver.cursor()
        except Exception as error:
            if not isinstance(error, self._errors):
                raise
            if error.args[:1] == (_MYSQL_NO_SUCH_TABLE,) or str(error).startswith("no such table"):
                raise NoTableYet("the database holds no slice table yet") from error
            self.close()
            raise DatabaseError(f"{self._place()}: {error}") from error

    def _place(self) -> str:
        return f"MySQL database {self._arguments['database']}" if self.is_mysql else str(self._path)

    def _connect_sqlite(self) -> sqlite3.Connection:
        if not self._create and not self._path.exists():
            raise NoTableYet(f"{self._path} does not exist yet")
        driver = sqlite3.connect(
            self._path, timeout=_LOCK_WAIT_SECONDS, isolation_level=None, cached_statements=16
        )
        # With a write-ahead log, readers and the writer do not wait for each other.
        # The switch fails while another process uses the file, and is then left to a later push.
        if self._create:
            with suppress(sqlite3.OperationalError):
                driver.execute("PRAGMA journal_mode = WAL").fetchall()
        return driver

    def _connect_mysql(self) -> Any:
        import pymysql

        self._errors = (pymysql.Error, OSError)
        driver = pymysql.connect(
            **self._arguments,
            charset="utf8mb4",
            autocommit=True,
            cursorclass=pymysql.cursors.SSCursor,
            # The first covers only TCP, which the kernel answers for a frozen server too.
            connect_timeout=CONNECT_SECONDS,
            read_timeout=CONNECT_SECONDS,
            write_timeout=CONNECT_SECONDS,
            # An HSS's server may be set to cut long values short, or to fall back to MyISAM.
            sql_mode="STRICT_ALL_TABLES,NO_ENGINE_SUBSTITUTION",
            init_command="SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ",
        )
        driver._read_timeout = driver._write_timeout = _LOCK_WAIT_SECONDS  # It has no public setter.
        return driver
