"""Each error as a reply, in XOS's shape: `error`, `specific_error` and `fields`."""

from dataclasses import asdict
from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from starlette.exceptions import HTTPException

from model_store import Invalid, StaleRevision, StoreUnavailable
from nssf_vnf.client import NssfUnavailable, Refused
from slicewright.errors import Failure
from user_files import InputError

STATUS_CODES: dict[type[Exception], int] = {
    InputError: 400,
    Invalid: 400,
    RequestValidationError: 400,
    StaleRevision: 409,
    Refused: 409,
    Failure: 409,
    NssfUnavailable: 503,
    StoreUnavailable: 503,
}


def install(app: FastAPI) -> None:
    for kind in (*STATUS_CODES, HTTPException):
        app.add_exception_handler(kind, _reply)


def _reply(_: Request, error: Exception) -> JSONResponse:
    body: dict[str, Any] = {"error": type(error).__name__, "specific_error": str(error), "fields": {}}
    if isinstance(error, HTTPException):
        return JSONResponse(body | {"specific_error": error.detail}, error.status_code, error.headers)
    if isinstance(error, InputError):
        body["problems"] = [asdict(problem) for problem in error.problems]
    elif isinstance(error, RequestValidationError):
        body["fields"] = {str(fault["loc"][-1]): fault["msg"] for fault in error.errors()}
        body["specific_error"] = "; ".join(f"{name}: {cause}" for name, cause in body["fields"].items())
    status = next(code for kind, code in STATUS_CODES.items() if isinstance(error, kind))
    return JSONResponse(body, status)
