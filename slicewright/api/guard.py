"""What every request passes first: the limits on rate and size, and the safety headers."""

from fastapi import HTTPException
from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from slicewright.api.auth import SAFE_METHODS
from slicewright.api.errors import reply_to
from slicewright.api.throttle import Throttle, source_of, too_many
from user_files import MAX_BYTES

BURST_SECONDS = 5
MAX_OBJECT_BODY = 4 * 2**20  # Twice the largest object that the store takes.
MAX_OTHER_BODY = 64 * 2**10
FILE_ROUTES = ("/api/v1/apply", "/api/v1/preview", "/api/v1/delete", "/api/v1/subscribers", "/run", "/delete")

SAFETY_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; "
        "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Permissions-Policy": "camera=(), geolocation=(), microphone=()",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
}


class Guard:
    def __init__(self, app: ASGIApp, requests_per_second: float) -> None:
        self._app = app
        self._throttle = Throttle(requests_per_second, BURST_SECONDS * requests_per_second)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        limit = _body_limit(scope["path"])
        refusal = self._refusal(scope, limit)
        app = reply_to(refusal) if refusal else self._app
        await app(scope, _limited(receive, limit), _with_safety_headers(send, scope["scheme"] == "https"))

    def _refusal(self, scope: Scope, limit: int) -> HTTPException | None:
        source, headers = source_of(scope), Headers(scope=scope)
        if wait := self._throttle.wait(source):
            return too_many("requests", wait)
        self._throttle.spend(source)
        # SameSite lets a page on another port of this host through, and does nothing for a login.
        if scope["method"] not in SAFE_METHODS and headers.get("sec-fetch-site") in (
            "cross-site",
            "same-site",
        ):
            return HTTPException(403, "another site's page may change nothing here")
        if int(headers.get("content-length", 0)) > limit:
            return _too_large(limit)
        return None


def _body_limit(path: str) -> int:
    if path in FILE_ROUTES:
        return MAX_BYTES
    if path == "/api/v1/contracts":
        return MAX_OBJECT_BODY
    is_object = path.startswith("/xosapi/") and not path.startswith("/xosapi/v1/utility/")
    return MAX_OBJECT_BODY if is_object else MAX_OTHER_BODY


def _too_large(limit: int) -> HTTPException:
    size = f"{limit // 2**20} MiB" if limit >= 2**20 else f"{limit // 2**10} KiB"
    return HTTPException(413, f"the request's body is larger than {size}")


def _limited(receive: Receive, limit: int) -> Receive:
    """A chunked body does not say its length beforehand."""
    received = 0

    async def counting() -> Message:
        nonlocal received
        message = await receive()
        received += len(message.get("body", b""))
        if received > limit:
            raise _too_large(limit)
        return message

    return counting


def _with_safety_headers(send: Send, tls: bool) -> Send:
    async def sending(message: Message) -> None:
        if message["type"] == "http.response.start":
            headers = MutableHeaders(scope=message)
            for name, value in SAFETY_HEADERS.items():
                headers.setdefault(name, value)
            if tls:
                headers.setdefault("Strict-Transport-Security", "max-age=31536000")
        await send(message)

    return sending
