"""Serves an application from a thread."""

import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import uvicorn
from fastapi import FastAPI

from slicewright.errors import Failure
from slicewright.settings.api import ApiSettings

XOS_REST_PORT = 9101


@contextmanager
def serving(app: FastAPI, settings: ApiSettings, preferred_port: int = XOS_REST_PORT) -> Iterator[str]:
    """Yield its URL."""
    listener = _listen(settings, preferred_port)
    config = uvicorn.Config(
        app, log_config=None, access_log=False, lifespan="off", ws="none", timeout_graceful_shutdown=1
    )
    server = uvicorn.Server(config)
    thread = threading.Thread(target=server.run, args=([listener],), name="api", daemon=True)
    thread.start()
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(settings.host, settings.host)
    try:
        yield f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
    finally:
        server.should_exit = True
        thread.join()
        listener.close()


def _listen(settings: ApiSettings, preferred_port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in settings.host else socket.AF_INET
    if settings.port is None:
        with suppress(OSError):
            return socket.create_server((settings.host, preferred_port), family=family)
    try:
        return socket.create_server((settings.host, settings.port or 0), family=family)
    except OSError as error:
        raise Failure(
            f"the API cannot listen on {settings.host}:{settings.port}: {error.strerror}"
        ) from error
