"""The NSSF with no orchestrator around it."""

import fcntl
import json
import logging
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import quote

from nssf_vnf.config import Config
from nssf_vnf.database import DatabaseError
from nssf_vnf.server import serve
from nssf_vnf.sql import sqlite_file
from slicewright.errors import Failure
from slicewright.home import Home, write_private
from slicewright.nssf_file import FollowedFile
from slicewright.settings import load_settings
from user_files import InputError, Problem, read_text

_LOOPBACK = "127.0.0.1"
_GRPC_PORT, _NNSSF_PORT = 50051, 7777
_TLS_KEYS = ("tls_cert", "tls_key", "tls_client_ca")


def run_alone(
    file: str | None, options: dict[str, str], announce: Callable[[dict[str, str | None]], None]
) -> None:
    """Serve until SIGTERM or SIGINT. `options` are the flags given, which win over the home's settings."""
    home = Home()
    settings = load_settings(home)
    followed = FollowedFile(file) if file else None
    folder = Path(options.get("state_dir") or home.path / "nssf").absolute()
    if "database" in options:
        database = _database_url(options["database"])
    elif followed:
        database = f"sqlite:///{quote(str(folder / 'slices.db'))}"
    else:
        database = settings.hss_database
        if (path := sqlite_file(database)) and not path.exists():
            raise InputError([Problem("give a contract file or --database; this home has no HSS database")])

    fields = settings.nssf.server_config()
    tls = {key: str(Path(options[key]).absolute()) for key in _TLS_KEYS if key in options}
    sbi = {**fields.get("sbi", {}), **tls, **({"nrf": options["nrf"]} if "nrf" in options else {})}
    nnssf = options.get("nnssf", f"{_LOOPBACK}:{settings.nssf.nnssf_port or _NNSSF_PORT}")
    fields |= tls | {
        "database": database,
        "state_dir": str(folder),
        "grpc": options.get("grpc", f"{_LOOPBACK}:{settings.nssf.grpc_port or _GRPC_PORT}"),
        "nnssf": None if nnssf == "off" else nnssf,
        "metrics": options.get("metrics"),
        "sbi": sbi,
    }
    if "state_dir" not in options:
        home.create()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    with (folder / "alone.lock").open("a") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)  # Before its table is written over.
        except BlockingIOError:
            raise Failure(f"another NSSF is using {folder}; give this one a --state-dir") from None
        try:
            _serve(folder / "config.json", fields, followed, announce)
        except ValueError as error:
            raise InputError([Problem(str(error))]) from error
        except DatabaseError as error:
            raise Failure(str(error)) from error
        finally:
            (folder / "config.json").unlink(missing_ok=True)  # It may hold a password.


def _serve(
    path: Path,
    fields: dict[str, Any],
    followed: FollowedFile | None,
    announce: Callable[[dict[str, str | None]], None],
) -> None:
    write_private(path, json.dumps(fields))
    config = Config.read(path)
    endpoints = {
        "grpc": config.grpc,
        "nnssf": config.nnssf.api_root if config.nnssf else None,
        "metrics": config.metrics and f"http://{config.metrics}/metrics",
    }
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(levelname)s %(message)s")
    if followed:
        followed.store(config.database)
        serve(config, lambda: announce(endpoints), lambda hangup: followed.reload(config.database, hangup))
    else:
        serve(config, lambda: announce(endpoints))


def _database_url(given: str) -> str:
    kind, _, name = given.partition(":")
    if kind == "file":
        return read_text(name).strip()
    if kind == "env":
        if not (url := os.environ.get(name, "").strip()):
            raise InputError([Problem(f"--database: the environment variable {name} is not set")])
        return url
    if not kind.startswith("sqlite") and ":" in given.partition("://")[2].rpartition("@")[0]:
        advice = "other users can read a command line; put the URL in env:VARIABLE or file:PATH"
        raise InputError([Problem(f"--database holds a password, and {advice}")])
    return given
