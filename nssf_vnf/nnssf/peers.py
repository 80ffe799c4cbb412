"""Requests to other network functions: HTTP/2, with prior knowledge where there is no TLS."""

import asyncio
import ssl
from typing import TYPE_CHECKING, NamedTuple

import orjson

from nssf_vnf.nnssf.config import Sbi

if TYPE_CHECKING:
    import httpx

_DEADLINE_SECONDS = 5
_MAX_REPLY = 256 * 1024
_MAX_REDIRECTS = 3


class Unreachable(Exception):
    """No whole reply came in time."""


class Reply(NamedTuple):
    status: int
    body: bytes

    @property
    def is_success(self) -> bool:
        return 200 <= self.status < 300


class Peers:
    def __init__(self, sbi: Sbi) -> None:
        """Raises OSError for a TLS file that cannot be used."""
        self._client: httpx.AsyncClient | None = None
        try:
            self._tls = ssl.create_default_context(cafile=sbi.tls_server_ca)
        except OSError as error:
            raise OSError(f"cannot use {sbi.tls_server_ca} as a CA certificate: {error}") from None
        try:
            if sbi.tls_cert:
                self._tls.load_cert_chain(sbi.tls_cert, sbi.tls_key, password="")  # Never a prompt.
        except OSError as error:
            files = f"{sbi.tls_cert} and {sbi.tls_key}"
            raise OSError(f"cannot use {files} as a certificate and its unencrypted key: {error}") from None

    async def request(self, method: str, url: str, document: object = None) -> Reply:
        import httpx

        if self._client is None:
            # A proxy named in the environment is not meant for the core's own traffic.
            self._client = httpx.AsyncClient(http1=False, http2=True, verify=self._tls, trust_env=False)
        headers = {"user-agent": "NSSF", "accept-encoding": "identity"}
        content = None if document is None else orjson.dumps(document)
        if content:
            headers["content-type"] = f"application/json{'-patch+json' if method == 'PATCH' else ''}"
        try:
            async with asyncio.timeout(_DEADLINE_SECONDS):
                for _ in range(_MAX_REDIRECTS + 1):
                    async with self._client.stream(method, url, content=content, headers=headers) as reply:
                        if reply.status_code not in (307, 308) or "location" not in reply.headers:
                            return Reply(reply.status_code, await _body(reply))
                        url = str(reply.url.join(reply.headers["location"]))
        except Exception as error:  # httpx lets some errors of h2, idna and ssl through as they are.
            raise Unreachable(str(error) or type(error).__name__) from error
        raise Unreachable("too many redirects")

    async def close(self) -> None:
        if self._client:
            await self._client.aclose()


async def _body(reply: "httpx.Response") -> bytes:
    body = b""
    async for chunk in reply.aiter_raw():
        body += chunk
        if len(body) > _MAX_REPLY:
            raise Unreachable(f"the reply is longer than {_MAX_REPLY} bytes")
    return body
