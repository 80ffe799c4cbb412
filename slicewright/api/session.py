"""A browser's login. The session is in a cookie that no script can read."""

from dataclasses import dataclass
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.concurrency import run_in_threadpool
from pydantic import BaseModel, ConfigDict, model_validator

from slicewright.accounts.identity import Role, User
from slicewright.api.auth import COOKIE, Caller, csrf_token, password_holder, token_holder
from slicewright.api.context import Context, Current

router = APIRouter(tags=["session"])

_EITHER = ({"username", "password"}, {"token"})


class Credentials(BaseModel):
    """A user name and password, or a token."""

    model_config = ConfigDict(
        extra="forbid",
        json_schema_extra={
            "oneOf": [{"required": [*sorted(keys)], "maxProperties": len(keys)} for keys in _EITHER]
        },
    )

    username: str = ""
    password: str = ""
    token: str = ""

    @model_validator(mode="after")
    def _one_kind(self) -> "Credentials":
        if self.model_fields_set not in _EITHER:
            raise ValueError("send username and password, or token")
        return self


@dataclass
class Session:
    user: str
    role: Role
    csrf_token: str | None
    """For the header X-CSRF-Token of every write that the cookie authenticates."""


async def open_session(context: Context, user: User, token: str | None = None) -> str:
    seconds = context.deployment.settings.api.session_hours * 3600
    return await run_in_threadpool(context.accounts.open_session, user, seconds, token)


@router.post("/session", openapi_extra={"security": []})
async def log_in(given: Credentials, context: Current, request: Request, response: Response) -> Session:
    """Sets the cookie."""
    if "token" in given.model_fields_set:
        user = await token_holder(context, given.token)
    else:
        user = await password_holder(request, context, given.username, given.password)
    if replaced := request.cookies.get(COOKIE):
        await run_in_threadpool(context.accounts.close_session, replaced)
    session = await open_session(context, user, given.token.strip() or None)
    response.set_cookie(COOKIE, session, **_cookie_flags(request))
    return Session(user.name, user.role, csrf_token(session))


@router.get("/session")
async def who_am_i(login: Caller) -> Session:
    return Session(login.user.name, login.user.role, login.session and csrf_token(login.session))


@router.delete("/session", status_code=204)
def log_out(login: Caller, context: Current, request: Request, response: Response) -> None:
    if login.session:
        context.accounts.close_session(login.session)
    response.delete_cookie(COOKIE, **_cookie_flags(request))


def _cookie_flags(request: Request) -> dict[str, Any]:
    return {"httponly": True, "samesite": "strict", "secure": request.scope["scheme"] == "https"}
