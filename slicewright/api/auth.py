"""Who is calling, and what they may do. As in XOS, no credentials are 401 and wrong ones 403."""

import base64
import hmac
from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, HTTPException, Request
from fastapi.concurrency import run_in_threadpool

from slicewright.accounts.identity import Role, User
from slicewright.api.context import Context, Current
from slicewright.api.throttle import source_of

COOKIE = "slicewright_session"
CSRF_HEADER = "X-CSRF-Token"
SAFE_METHODS = ("GET", "HEAD", "OPTIONS")


@dataclass(frozen=True)
class Login:
    user: User
    session: str | None = None


def csrf_token(session: str) -> str:
    return hmac.digest(session.encode(), b"csrf", "sha256").hex()


async def password_holder(request: Request, context: Context, name: str, password: str) -> User:
    return _known(await context.passwords.check(name, password, source_of(request.scope)))


async def token_holder(context: Context, token: str) -> User:
    return _known(await run_in_threadpool(context.accounts.by_token, token.strip()))


async def _login(request: Request, context: Current) -> Login:
    scheme, _, credentials = request.headers.get("authorization", "").partition(" ")
    if scheme.lower() == "bearer":
        return Login(await token_holder(context, credentials))
    if scheme.lower() == "basic":
        return Login(await password_holder(request, context, *_basic(credentials)))
    if session := request.headers.get("x-xossession"):
        return Login(_known(await run_in_threadpool(context.accounts.by_session, session)), session)
    if session := request.cookies.get(COOKIE):
        return await _cookie_login(request, context, session)
    raise _unauthorized("log in with a bearer token, a user name and password, or a session")


async def _cookie_login(request: Request, context: Context, session: str) -> Login:
    user = await run_in_threadpool(context.accounts.by_session, session)
    if user is None:
        raise _unauthorized("the session has ended; log in again")
    sent = request.headers.get(CSRF_HEADER, "").encode()
    if request.method not in SAFE_METHODS and not hmac.compare_digest(sent, csrf_token(session).encode()):
        raise HTTPException(403, f"send the session's csrf_token in the header {CSRF_HEADER}")
    return Login(user, session)


Caller = Annotated[Login, Depends(_login)]


async def _reader(login: Caller) -> str:
    return login.user.name


async def _operator(login: Caller) -> str:
    if login.user.role != Role.OPERATOR:
        raise HTTPException(403, f"{login.user.name} may only read")
    return login.user.name


async def _xos_operator(request: Request, context: Current) -> str:
    if "xos-username" not in request.headers:
        return await _operator(await _login(request, context))
    name, password = (
        _text(request.headers.get(header, "").encode("latin-1"))
        for header in ("xos-username", "xos-password")
    )
    return await _operator(Login(await password_holder(request, context, name, password)))


# Each yields the user's name. Put it before a parameter that reads the body, which a stranger's then is not.
Reader = Annotated[str, Depends(_reader)]
Operator = Annotated[str, Depends(_operator)]
XosOperator = Annotated[str, Depends(_xos_operator)]


def _basic(credentials: str) -> tuple[str, str]:
    try:
        name, _, password = _text(base64.b64decode(credentials.strip(), validate=True)).partition(":")
    except ValueError:
        raise _unauthorized("Basic credentials are NAME:PASSWORD in base64") from None
    return name, password


def _text(raw: bytes) -> str:
    """curl sends UTF-8, and Python's requests Latin-1."""
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode("latin-1")


def _known(user: User | None) -> User:
    if user is None:
        raise HTTPException(403, "wrong credentials")
    return user


def _unauthorized(advice: str) -> HTTPException:
    # Offered Basic, a browser would keep the password, and send it along with other sites' requests.
    return HTTPException(401, advice, {"WWW-Authenticate": "Bearer"})
