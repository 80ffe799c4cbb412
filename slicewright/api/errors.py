"""Each error as a reply, in XOS's shape: `error`, `specific_error` and `fields`."""

import json
from dataclasses import asdict
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.routing import Match

from model_store import Invalid, StaleRevision, StoreUnavailable
from nssf_vnf.client import NssfUnavailable, Refused
from slicewright.errors import Failure
from synchronizers.faults import Fault
from user_files import InputError

STATUS_CODES: dict[type[Exception], int] = {
    InputError: 400,
    Invalid: 400,
    RequestValidationError: 400,
    ClientDisconnect: 400,
    StaleRevision: 409,
    Refused: 409,
    Failure: 409,
    Fault: 503,
    NssfUnavailable: 503,
    StoreUnavailable: 503,
}


def install(app: FastAPI) -> None:
    for kind in (*STATUS_CODES, HTTPException, Exception):
        app.add_exception_handler(kind, _handle)


async def _handle(request: Request, error: Exception) -> Response:
    reply = reply_to(error)
    if reply.status_code == 405:  # The framework names only the first route's methods.
        reply.headers["Allow"] = ", ".join(
            method for method in ("GET", "POST", "PUT", "DELETE") if _is_routed(request, method)
        )
    return reply


def _is_routed(request: Request, method: str) -> bool:
    scope = {"type": "http", "path": request.scope["path"], "method": method, "headers": []}
    return any(route.matches(dict(scope))[0] == Match.FULL for route in request.app.routes)


def reply_to(error: Exception) -> Response:
    status = next((code for kind, code in STATUS_CODES.items() if isinstance(error, kind)), None)
    if status is None and not isinstance(error, HTTPException):
        error = HTTPException(500, "the orchestrator has met a fault of its own; its log has the cause")
    body: dict[str, Any] = {"error": type(error).__name__, "specific_error": str(error), "fields": {}}
    headers = None
    if isinstance(error, HTTPException):
        status, headers = error.status_code, error.headers
        body |= {"error": HTTPStatus(status).phrase.replace(" ", ""), "specific_error": error.detail}
    elif isinstance(error, InputError):
        body["problems"] = [asdict(problem) for problem in error.problems]
    elif isinstance(error, Invalid) and error.field:
        body["fields"] = {error.field: error.message}
    elif isinstance(error, RequestValidationError):
        body["fields"] = {_field(fault["loc"]): fault["msg"] for fault in error.errors()}
        body["specific_error"] = "; ".join(f"{name}: {cause}" for name, cause in body["fields"].items())
    # In ASCII, since the input that it quotes may not be valid Unicode.
    return Response(json.dumps(body), status or 500, headers, "application/json")


def _field(place: tuple[str | int, ...]) -> str:
    return next((part for part in reversed(place) if isinstance(part, str)), "body")
