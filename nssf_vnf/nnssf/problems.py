"""Refusals, as the ProblemDetails of TS 29.571 with the causes of TS 29.500 and TS 29.531."""

from http import HTTPStatus

import orjson


class Problem(Exception):
    def __init__(
        self,
        status: int,
        cause: str | None,
        detail: str,
        *,
        param: str | None = None,
        header: tuple[str, str] | None = None,
    ) -> None:
        super().__init__(detail)
        self.status, self.cause, self.detail, self.param = status, cause, detail, param
        self.headers = [("content-type", "application/problem+json"), *([header] if header else [])]

    def body(self) -> bytes:
        details = {"title": HTTPStatus(self.status).phrase, "status": self.status, "detail": self.detail}
        if self.cause:
            details["cause"] = self.cause
        if self.param:
            details["invalidParams"] = [{"param": self.param, "reason": self.detail}]
        return orjson.dumps(details)


def not_supported(detail: str) -> Problem:
    return Problem(403, "SNSSAI_NOT_SUPPORTED", detail)
