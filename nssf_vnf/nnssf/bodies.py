"""Request bodies: JSON and JSON Patch, plain or in gzip, of a bounded size."""

import asyncio
import zlib
from typing import Any

import jsonpatch
import jsonpointer
import orjson
from granian.rsgi import HTTPProtocol, Scope  # type: ignore[attr-defined]

from nssf_vnf.nnssf.problems import Problem

MAX_BODY = 128 * 1024
ACCEPT_ENCODING = ("accept-encoding", "gzip")
_MAX_OPERATIONS = 100
_BODY_SECONDS = 30


async def read_json(scope: Scope, protocol: HTTPProtocol) -> Any:
    wanted = "application/json-patch+json" if scope.method == "PATCH" else "application/json"
    # 3GPP's OpenAPI file ends the patch's type with a colon, and clients are generated from it.
    if (scope.headers.get("content-type") or "").partition(";")[0].strip(": ").lower() != wanted:
        raise Problem(415, None, f"the content type must be {wanted}")
    encoding = (scope.headers.get("content-encoding") or "identity").lower()
    if encoding not in ("identity", "gzip"):
        raise Problem(415, None, "the content encoding must be gzip or none", header=ACCEPT_ENCODING)
    body = b""
    try:
        async with asyncio.timeout(_BODY_SECONDS):
            async for chunk in protocol:
                body = _bounded(body + chunk)
    except TimeoutError:
        raise Problem(408, None, f"the body did not arrive within {_BODY_SECONDS} seconds") from None
    try:
        if encoding == "gzip":
            body = _bounded(zlib.decompressobj(wbits=31).decompress(body, MAX_BODY + 1))
        document = orjson.loads(body)
        orjson.dumps(document)  # It reads deeper nesting than it writes, and the document will be stored.
    except (ValueError, TypeError, zlib.error) as error:
        raise Problem(400, "INVALID_MSG_FORMAT", f"the body is not JSON: {error}") from None
    return document


def patched(document: Any, patch: object) -> Any:
    """Apply a JSON Patch, using up `document`. Raises ValueError or Problem."""
    if not isinstance(patch, list) or not 0 < len(patch) <= _MAX_OPERATIONS:
        raise ValueError(f"a patch must be an array of 1 to {_MAX_OPERATIONS} operations")
    for number, operation in enumerate(patch, 1):
        try:
            document = jsonpatch.apply_patch(document, [operation], in_place=True)
            _bounded(orjson.dumps(document))  # After each, as a copy can double it.
        except (
            jsonpatch.JsonPatchException,
            jsonpointer.JsonPointerException,
            AttributeError,
            LookupError,
            TypeError,
        ) as error:
            raise ValueError(f"operation {number} of the patch fails: {str(error)[:200]}") from None
    return document


def _bounded(body: bytes) -> bytes:
    if len(body) > MAX_BODY:
        raise Problem(413, None, f"the document is longer than {MAX_BODY} bytes")
    return body
