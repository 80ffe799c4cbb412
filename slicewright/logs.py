"""The orchestrator's log."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from logging.handlers import RotatingFileHandler
from pathlib import Path

OUR_PACKAGES = ("slicewright", "slice_control", "synchronizers", "model_store", "local_testbed")


@contextmanager
def log_to_file(path: Path) -> Iterator[None]:
    path.touch(mode=0o600)
    handler = RotatingFileHandler(path, maxBytes=10_000_000, backupCount=2, encoding="utf-8")
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(name)s: %(message)s"))
    for package in OUR_PACKAGES:
        logging.getLogger(package).setLevel(logging.INFO)
    logging.root.addHandler(handler)
    try:
        yield
    finally:
        logging.root.removeHandler(handler)
        handler.close()
