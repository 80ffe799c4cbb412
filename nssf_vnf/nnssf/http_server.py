"""granian, inside this process: HTTP/2 and HTTP/1.1 on one port, with or without TLS."""

import asyncio
import socket
import ssl
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from pathlib import Path

from granian.constants import Interfaces, SSLProtocols
from granian.http import HTTP1Settings, HTTP2Settings
from granian.log import LogLevels
from granian.server.embed import Server

from nssf_vnf.nnssf.app import App
from nssf_vnf.nnssf.config import Sbi, ip_address

_MAX_HEADERS = 64 * 1024
_MAX_CONNECTIONS = 1024


def free_address(host: str, port: int) -> tuple[str, int]:
    """Resolve the host, and raise OSError if the port is taken: granian would share it unawares."""
    try:
        family, _, _, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        socket.create_server(address[:2], family=family).close()
    except OSError as error:
        raise OSError(f"cannot listen on {host}:{port}: {error.strerror}") from None
    return str(address[0]), port


@asynccontextmanager
async def listening(app: App, address: tuple[str, int], sbi: Sbi) -> AsyncIterator["asyncio.Task[None]"]:
    """Yields the server's task, which ends early only if the server fails."""
    if sbi.tls_client_ca:
        try:
            ssl.create_default_context(cafile=sbi.tls_client_ca)
        except OSError as error:
            raise OSError(f"cannot use {sbi.tls_client_ca} as a CA certificate: {error}") from None
    server = Server(
        app,
        *address,
        interface=Interfaces.RSGI,
        websockets=False,
        backlog=_MAX_CONNECTIONS,
        http1_settings=HTTP1Settings(max_buffer_size=_MAX_HEADERS),
        # The pings free the connections of peers that vanished.
        http2_settings=HTTP2Settings(max_headers_size=_MAX_HEADERS, keep_alive_interval=60_000),
        log_level=LogLevels.error,
        ssl_cert=_path(sbi.tls_cert),
        ssl_key=_path(sbi.tls_key),
        ssl_ca=_path(sbi.tls_client_ca),
        ssl_client_verify=bool(sbi.tls_client_ca),
        ssl_protocol_min=SSLProtocols.tls12,
    )
    task = asyncio.create_task(server.serve())
    try:
        while not await _accepts(*address):
            if task.done():
                raise OSError(f"the HTTP server did not start: {task.exception()}")
        yield task
    finally:
        server.stop()  # type: ignore[no-untyped-call]
        await asyncio.wait([task], timeout=1)  # It would wait for as long as a peer stays connected.


async def _accepts(host: str, port: int) -> bool:
    """granian does not say when it listens."""
    await asyncio.sleep(0.01)
    if (address := ip_address(host)) and address.is_unspecified:
        host = "127.0.0.1" if address.version == 4 else "::1"
    with suppress(OSError):
        _, writer = await asyncio.open_connection(host, port)
        writer.close()
        return True
    return False


def _path(name: str | None) -> Path | None:
    return Path(name) if name else None
