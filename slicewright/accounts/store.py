"""Users, tokens and sessions in the model database, where every orchestrator sees a change at once."""

import hmac
import re
import secrets
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Literal

from sqlalchemy import Connection, delete, insert, select, update

from model_store.database import Database, retrying_deadlocks
from slicewright.accounts.hashing import digest, hash_password, password_matches
from slicewright.accounts.identity import ADMIN, Role, User
from slicewright.accounts.tables import keys, users
from user_files.problems import refusal, shown, suggestion

PASSWORD_LENGTHS = range(8, 1025)
SESSIONS_PER_USER = 200  # A script may log in for each call, and never log out.

_NAME = re.compile(r"\w[\w.@+-]{0,127}", re.ASCII)
_ID_DIGITS = 12

Kind = Literal["token", "session"]


@dataclass(frozen=True)
class Token:
    id: str
    """The start of its digest, which gives nothing away."""
    created: float
    expires: float | None


@dataclass(frozen=True)
class Account:
    name: str
    role: Role
    has_password: bool
    tokens: list[Token]


class Accounts:
    """Safe to share between threads. The database is opened at first need; the home's token needs none."""

    def __init__(self, url: str, admin_token: Callable[[], str], clock: Callable[[], float] = time.time):
        self._url, self._admin_token, self._clock = url, admin_token, clock
        self._database: Database | None = None
        self._opening = threading.Lock()
        self._pepper = secrets.token_bytes(32)
        self._proven: dict[str, bytes] = {}

    def close(self) -> None:
        if self._database:
            self._database.close()

    def all(self) -> list[Account]:
        with self._transaction() as sql:
            tokens: dict[str, list[Token]] = {}
            for key in sql.execute(select(keys).where(self._live("token")).order_by(keys.c.created)):
                tokens.setdefault(key.user, []).append(
                    Token(key.digest[:_ID_DIGITS], key.created, key.expires)
                )
            return [
                Account(row.name, Role(row.role), row.password is not None, tokens.get(row.name, []))
                for row in sql.execute(select(users).order_by(users.c.name))
            ]

    @retrying_deadlocks
    def add(self, name: str, role: Role, password: str | None) -> None:
        """With no password, the user gets in by token alone."""
        if not _NAME.fullmatch(name):
            raise refusal(f"{shown(name)} cannot name a user: use up to 128 letters, digits and . _ @ + -")
        stored = None if password is None else _checked_hash(password)
        with self._transaction(write=True) as sql:
            if name.lower() == ADMIN.name or _row(sql, name):
                raise refusal(f"there is already a user {shown(name)}")
            sql.execute(insert(users), {"name": name, "role": role.value, "password": stored})

    @retrying_deadlocks
    def remove(self, name: str) -> None:
        with self._transaction(write=True) as sql:
            _require(sql, name)
            sql.execute(delete(keys).where(keys.c.user == name))
            sql.execute(delete(users).where(users.c.name == name))

    @retrying_deadlocks
    def set_password(self, name: str, password: str) -> None:
        """It ends the user's sessions. Tokens stay."""
        stored = _checked_hash(password)
        with self._transaction(write=True) as sql:
            _require(sql, name)
            sql.execute(update(users).where(users.c.name == name), {"password": stored})
            sql.execute(delete(keys).where(keys.c.user == name, keys.c.kind == "session"))

    @retrying_deadlocks
    def new_token(self, name: str, seconds: float | None = None) -> str:
        with self._transaction(write=True) as sql:
            _require(sql, name)
            return self._issue(sql, "token", name, seconds)

    @retrying_deadlocks
    def revoke_token(self, name: str, token_id: str) -> None:
        with self._transaction(write=True) as sql:
            _require(sql, name)
            held = sql.scalars(select(keys.c.digest).where(keys.c.user == name, keys.c.kind == "token"))
            found = next((each for each in held.all() if each[:_ID_DIGITS] == token_id), None)
            if found is None:
                raise refusal(f"{name} has no token with that id; `slicewright users list` shows the ids")
            sql.execute(delete(keys).where((keys.c.digest == found) | (keys.c.parent == found)))

    @retrying_deadlocks
    def open_session(self, user: User, seconds: float, token: str | None = None) -> str:
        """A session that is opened with a token lasts no longer than the token."""
        with self._transaction(write=True) as sql:
            current = select(users.c.password).where(users.c.name == user.name).with_for_update()
            if user.password_hash and sql.scalar(current) != user.password_hash:
                raise refusal("the password has just been changed; log in again")
            sessions = select(keys.c.digest).where(keys.c.user == user.name, keys.c.kind == "session")
            surplus = sql.scalars(sessions.order_by(keys.c.created.desc())).all()[SESSIONS_PER_USER - 1 :]
            sql.execute(delete(keys).where(keys.c.digest.in_(surplus) | (keys.c.expires <= self._clock())))
            return self._issue(sql, "session", user.name, seconds, token and digest(token))

    @retrying_deadlocks
    def close_session(self, session: str) -> None:
        with self._transaction(write=True) as sql:
            sql.execute(delete(keys).where(keys.c.digest == digest(session), keys.c.kind == "session"))

    def by_password(self, name: str, password: str) -> User | None:
        with self._transaction() as sql:
            row = _row(sql, name)
        stored = row.password if row else None
        # Basic sends the password with every request, and only the first should pay for scrypt.
        proof = hmac.digest(self._pepper, f"{stored} {password}".encode(errors="surrogatepass"), "sha256")
        if hmac.compare_digest(self._proven.get(name, b""), proof) or password_matches(password, stored):
            self._proven[name] = proof
            return User(row.name, Role(row.role), stored)
        return None

    def by_token(self, token: str) -> User | None:
        return self._token_holder(digest(token))

    def by_session(self, session: str) -> User | None:
        key = self._key("session", digest(session))
        return self._token_holder(key.parent) if key and key.parent else _holder(key)

    def _token_holder(self, token_digest: str) -> User | None:
        admin_token = self._admin_token()
        if admin_token and hmac.compare_digest(token_digest, digest(admin_token)):
            return ADMIN
        return _holder(self._key("token", token_digest))

    def _key(self, kind: Kind, key_digest: str) -> Any:
        query = select(keys, users.c.role).outerjoin(users, users.c.name == keys.c.user)
        with self._transaction() as sql:
            return sql.execute(query.where(keys.c.digest == key_digest, self._live(kind))).first()

    def _live(self, kind: Kind) -> Any:
        return (keys.c.kind == kind) & (keys.c.expires.is_(None) | (keys.c.expires > self._clock()))

    def _issue(
        self, sql: Connection, kind: Kind, user: str, seconds: float | None, parent: str | None = None
    ) -> str:
        secret, now = "sw_" + secrets.token_urlsafe(32), self._clock()
        row = {"digest": digest(secret), "kind": kind, "user": user, "parent": parent, "created": now}
        sql.execute(insert(keys), {**row, "expires": None if seconds is None else now + seconds})
        return secret

    @contextmanager
    def _transaction(self, write: bool = False) -> Iterator[Connection]:
        with self._opening:
            database = self._database = self._database or Database(self._url)
        with database.transaction(write) as sql:
            yield sql
            if write:
                sql.commit()


def _row(sql: Connection, name: str) -> Any:
    return sql.execute(select(users).where(users.c.name == name)).first() if _NAME.fullmatch(name) else None


def _holder(key: Any) -> User | None:
    return User(key.user, Role(key.role)) if key and key.role else None


def _require(sql: Connection, name: str) -> None:
    if name == ADMIN.name:
        raise refusal("admin is the holder of the home's token file; delete that file to get a new token")
    if not _row(sql, name):
        known = sql.scalars(select(users.c.name)).all()
        raise refusal(f"there is no user {shown(name)}{suggestion(name, known)}")


def _checked_hash(password: str) -> str:
    if len(password) not in PASSWORD_LENGTHS:
        raise refusal(f"a password has {PASSWORD_LENGTHS[0]} to {PASSWORD_LENGTHS[-1]} characters")
    return hash_password(password)
