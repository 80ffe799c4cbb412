"""The orchestrator's log: a line of JSON for each record, and for each of the store's events."""

import json
import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from logging.handlers import RotatingFileHandler
from pathlib import Path

from model_store import ModelStore, StoreError
from slicewright.settings.log import LogSettings

OUR_PACKAGES = ("slicewright", "slice_control", "synchronizers", "model_store", "local_testbed")
WORRYING_EVENTS = ("retrying", "error", "blocked")

log = logging.getLogger(__name__)


class _JsonLines(logging.Formatter):
    """JSON also keeps a user's line breaks and escape codes from posing as records."""

    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage(),
            **getattr(record, "fields", {}),
        }
        if record.exc_info:
            line["exception"] = self.formatException(record.exc_info)
        return json.dumps(line, default=str)


@contextmanager
def logging_to(path: Path, settings: LogSettings) -> Iterator[None]:
    handlers: list[logging.Handler] = [RotatingFileHandler(path, maxBytes=10_000_000, backupCount=2)]
    if settings.stderr:
        handlers.append(logging.StreamHandler())
    # Only ours: at debug level, some libraries log their requests' secrets.
    for package in OUR_PACKAGES:
        logging.getLogger(package).setLevel(settings.level.upper())
    for handler in handlers:
        handler.setFormatter(_JsonLines())
        logging.root.addHandler(handler)
    try:
        yield
    finally:
        for handler in handlers:
            logging.root.removeHandler(handler)
            handler.close()


@contextmanager
def logging_events(store: ModelStore) -> Iterator[None]:
    """The store prunes its events, and a log collector may keep them."""
    stopping = threading.Event()
    last = max((event.id for event in store.events(limit=1)), default=0)

    def follow() -> None:
        nonlocal last
        while True:
            stopped = stopping.wait(1.0)
            with suppress(StoreError):
                for event in store.events(after=last, limit=10_000):
                    level = logging.WARNING if event.kind in WORRYING_EVENTS else logging.INFO
                    fields = {"event": event.kind, "subject": event.subject, "actor": event.actor}
                    log.log(level, "%s", event.message, extra={"fields": fields | {"figures": event.figures}})
                    last = event.id
            if stopped:
                return

    thread = threading.Thread(target=follow, name="event-log", daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopping.set()
        thread.join(5.0)
