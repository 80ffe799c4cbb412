"""Keeps availability records, subscriptions and the NF instance id across restarts."""

import os
import sqlite3
from pathlib import Path
from typing import Any

import orjson


class Store:
    """JSON documents by kind and key, in an SQLite file that one process has at a time."""

    def __init__(self, folder: Path) -> None:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        path = folder / "nnssf-v1.db"
        os.close(os.open(path, os.O_WRONLY | os.O_CREAT, 0o600))  # A callback's URI may hold a token.
        try:
            self._database = sqlite3.connect(path, timeout=0, isolation_level=None)
            # Commits do not wait for the disk, as selections would wait with them.
            self._database.executescript(
                """PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;
                BEGIN EXCLUSIVE;
                CREATE TABLE IF NOT EXISTS documents
                    (kind TEXT, key TEXT, body BLOB, PRIMARY KEY (kind, key));
                COMMIT"""
            )
        except sqlite3.Error as error:
            is_taken = error.sqlite_errorcode == sqlite3.SQLITE_BUSY
            raise OSError(f"another NSSF is using {folder}" if is_taken else f"{path}: {error}") from None

    def all(self, kind: str) -> dict[str, Any]:
        rows = self._database.execute("SELECT key, body FROM documents WHERE kind = ?", [kind])
        return {key: orjson.loads(body) for key, body in rows}

    def get(self, kind: str, key: str) -> Any:
        rows = self._database.execute("SELECT body FROM documents WHERE kind = ? AND key = ?", [kind, key])
        return next((orjson.loads(body) for (body,) in rows.fetchall()), None)

    def put(self, kind: str, key: str, document: object) -> None:
        self._database.execute("REPLACE INTO documents VALUES (?, ?, ?)", [kind, key, orjson.dumps(document)])

    def delete(self, kind: str, key: str) -> None:
        self._database.execute("DELETE FROM documents WHERE kind = ? AND key = ?", [kind, key])

    def close(self) -> None:
        self._database.close()
