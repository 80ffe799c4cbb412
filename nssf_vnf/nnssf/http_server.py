"""granian's Rust worker, inside this process: HTTP/2 and HTTP/1.1 on one port, with or without TLS.

granian's own servers pass each request on to the event loop and make a task of it, which costs more than a
selection does. They also share a port that is in use. So the worker is driven from here, through names that
granian does not publish; that is why its version is pinned.
"""

import asyncio
import logging
import socket
import ssl
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from granian import _granian
from granian.http import HTTP1Settings, HTTP2Settings

from nssf_vnf.nnssf.app import App
from nssf_vnf.nnssf.config import Sbi

_MAX_HEADERS = 64 * 1024
_MAX_CONNECTIONS = 1024

_rust: Any = _granian  # Its stubs lag behind it.


@contextmanager
def listening(app: App, address: tuple[str, int], sbi: Sbi) -> Iterator[None]:
    """Raises OSError if it cannot listen."""
    loop = asyncio.get_running_loop()
    logging.getLogger("_granian").setLevel(logging.WARNING)
    tasks: set[asyncio.Task[None]] = set()

    def on_request(request: Any) -> None:
        """Runs in the worker's one Python thread."""
        if app.answer_at_once(request.scope, request.proto):
            request.done()
        else:
            loop.call_soon_threadsafe(start_task, request)

    def start_task(request: Any) -> None:
        task = loop.create_task(app.answer(request.scope, request.proto))
        tasks.add(task)
        task.add_done_callback(tasks.discard)
        task.add_done_callback(lambda _: request.done())

    tls = _tls_options(sbi)
    worker = _rust.RSGIWorker(
        worker_id=1,
        sock=(None, _rust.SocketHolder(_listener(*address).detach(), False, _MAX_CONNECTIONS)),
        ipc=None,
        py_threads=1,
        backpressure=_MAX_CONNECTIONS,
        http_mode="auto",
        http1_opts=HTTP1Settings(max_buffer_size=_MAX_HEADERS),
        # The pings free the connections of peers that vanished.
        http2_opts=HTTP2Settings(max_headers_size=_MAX_HEADERS, keep_alive_interval=60_000),
        **tls,
    )
    scheduler, stop = _rust.CallbackScheduler(loop, None, None, None, None), _rust.WorkerSignal()
    scheduler._schedule_fn = on_request
    worker.serve_async(scheduler, loop, stop)
    try:
        yield
    finally:
        stop.set()


def _listener(host: str, port: int) -> socket.socket:
    try:
        family, _, _, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        listener = socket.create_server(address, family=family, backlog=_MAX_CONNECTIONS)
    except OSError as error:
        raise OSError(f"cannot listen on {host}:{port}: {error.strerror}") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # Connections inherit it.
    listener.setblocking(False)
    return listener


def _tls_options(sbi: Sbi) -> dict[str, object]:
    if sbi.tls_client_ca:
        try:
            ssl.create_default_context(cafile=sbi.tls_client_ca)
        except OSError as error:
            raise OSError(f"cannot use {sbi.tls_client_ca} as a CA certificate: {error}") from None
    return {
        "ssl_enabled": bool(sbi.tls_cert),
        "ssl_cert": sbi.tls_cert,
        "ssl_key": sbi.tls_key,
        "ssl_protocol_min": "tls1.2",
        "ssl_ca": sbi.tls_client_ca,
        "ssl_client_verify": bool(sbi.tls_client_ca),
    }
