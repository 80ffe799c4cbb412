"""Serves an application from a thread."""

import ipaddress
import logging
import re
import socket
import ssl
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import uvicorn
from fastapi import FastAPI

from slicewright.client import served_certificate
from slicewright.errors import Failure
from slicewright.home import Home, write_private
from slicewright.settings.api import ApiSettings

log = logging.getLogger(__name__)

XOS_REST_PORT = 9101


@contextmanager
def serving(app: FastAPI, settings: ApiSettings, preferred_port: int = XOS_REST_PORT) -> Iterator[str]:
    """Yield its URL."""
    if settings.tls_cert:
        _publish_certificate(settings.tls_cert, settings.tls_key, app.state.context.deployment.home)
    listener = _listen(settings, preferred_port)
    # asyncio leaves Nagle's algorithm on for such a socket, which costs a kept connection 40 ms a reply.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    if not settings.tls_cert and not ipaddress.ip_address(listener.getsockname()[0]).is_loopback:
        log.warning(
            "the API listens on %s without TLS, so logins cross the network in the clear", settings.host
        )
    config = uvicorn.Config(
        app,
        log_config=None,
        access_log=False,
        lifespan="off",
        ws="none",
        server_header=False,
        timeout_graceful_shutdown=1,
        proxy_headers=bool(settings.trusted_proxies),
        forwarded_allow_ips=[str(network) for network in settings.trusted_proxies],
        ssl_certfile=settings.tls_cert,
        ssl_keyfile=settings.tls_key,
        ssl_ciphers="ECDHE+AESGCM:ECDHE+CHACHA20",
    )
    server = uvicorn.Server(config)
    thread = threading.Thread(target=server.run, args=([listener],), name="api", daemon=True)
    thread.start()
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(settings.host, settings.host)
    scheme = "https" if settings.tls_cert else "http"
    try:
        yield f"{scheme}://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
    finally:
        server.should_exit = True
        thread.join()
        listener.close()


def _publish_certificate(chain: str, key: str | None, home: Home) -> None:
    """Check the pair, and leave the certificate where this home's commands look for whom to trust."""
    try:
        # Without a password of its own, OpenSSL would ask the terminal for an encrypted key's.
        ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(chain, key, password="")
        text = Path(chain).read_text(encoding="latin-1")
    except OSError as error:
        wrong = isinstance(error, ssl.SSLError)
        cause = "they must be a PEM certificate and its unencrypted key" if wrong else error.strerror
        raise Failure(f"the API cannot use {chain} and {key} for TLS: {cause}") from error
    leaf = re.findall(r"-----BEGIN [A-Z0-9 ]*CERTIFICATE-----[^-]+-----END [^-]+-----", text)[0]
    write_private(served_certificate(home), leaf + "\n")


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
