"""The routes, on the request objects of granian's RSGI."""

import logging

import orjson
from granian.rsgi import HTTPProtocol, ProtocolClosed, Scope  # type: ignore[attr-defined]

from nssf_vnf.identifiers import quoted
from nssf_vnf.nnssf.availability import Availability
from nssf_vnf.nnssf.bodies import ACCEPT_ENCODING, read_json
from nssf_vnf.nnssf.problems import Problem
from nssf_vnf.nnssf.selection import select
from nssf_vnf.nnssf.values import Json

log = logging.getLogger(__name__)

SELECTION = "/nnssf-nsselection/v2/network-slice-information"
AVAILABILITY = "/nnssf-nssaiavailability/v1/nssai-availability"
SUBSCRIPTIONS = f"{AVAILABILITY}/subscriptions"

_JSON = [("content-type", "application/json")]
_SELECTION_RESULTS = {
    200: "selected",
    403: "refused",
    400: "invalid",
    414: "invalid",
    503: "not_ready",
    500: "failed",
}
_Reply = tuple[int, list[tuple[str, str]], bytes]


class App:
    """`api_root` is None where the address that a client used is the best that we know."""

    def __init__(self, availability: Availability, api_root: str | None) -> None:
        self._availability = availability
        self._api_root = api_root
        self._selections = dict.fromkeys(_SELECTION_RESULTS.values(), 0)

    def answer_at_once(self, scope: Scope, protocol: HTTPProtocol) -> bool:
        """Answer a selection, which only reads and so needs no event loop. False for any other request."""
        if scope.path != SELECTION or scope.method != "GET":
            return False
        try:
            reply = 200, _JSON, select(self._availability.slices, self._availability.amfs, scope.query_string)
        except Exception as error:
            reply = _refusal(error)
        self._selections[_SELECTION_RESULTS[reply[0]]] += 1
        protocol.response_bytes(*reply)
        return True

    async def answer(self, scope: Scope, protocol: HTTPProtocol) -> None:
        try:
            reply = await self._route(scope, protocol)
        except ProtocolClosed:
            return
        except Exception as error:
            reply = _refusal(error)
        protocol.response_bytes(*reply)

    async def _route(self, scope: Scope, protocol: HTTPProtocol) -> _Reply:
        path, availability = scope.path, self._availability
        parent, _, key = path.rpartition("/")
        key = key.lower()
        try:
            if path == SUBSCRIPTIONS:
                _allow(scope, "POST")
                created = availability.subscribe(await read_json(scope, protocol))
                location = f"{self._root(scope)}{SUBSCRIPTIONS}/{created['subscriptionId']}"
                return 201, [*_JSON, ("location", location)], orjson.dumps(created)
            if parent == SUBSCRIPTIONS:
                if _allow(scope, "PATCH", "DELETE") == "PATCH":
                    return _answer(availability.patch_subscription(key, await read_json(scope, protocol)))
                availability.unsubscribe(key)
                return _answer(None)
            if parent == AVAILABILITY:
                if _allow(scope, "PUT", "PATCH", "DELETE") == "DELETE":
                    availability.delete_amf(key)
                    return _answer(None)
                change = availability.put_amf if scope.method == "PUT" else availability.patch_amf
                return _answer(change(key, await read_json(scope, protocol)))
        except ValueError as error:
            raise Problem(400, "MANDATORY_IE_INCORRECT", str(error)) from None
        if path == AVAILABILITY:
            _allow(scope, "OPTIONS")
            return 200, [ACCEPT_ENCODING], b""
        if path in ("/metrics", SELECTION):
            _allow(scope, "GET")
            return 200, [("content-type", "text/plain; version=0.0.4")], self._metrics().encode()
        detail = f"there is no {quoted(path)}; this NSSF serves {SELECTION} and {AVAILABILITY}"
        raise Problem(404, "RESOURCE_URI_STRUCTURE_NOT_FOUND", detail)

    def _root(self, scope: Scope) -> str:
        return self._api_root or f"{scope.scheme}://{scope.authority or scope.headers.get('host')}"

    def _metrics(self) -> str:
        availability, lines = self._availability, []
        counters = {"selections": self._selections, "notifications": availability.notifier.results}
        for name, counts in counters.items():
            lines.append(f"# TYPE slicewright_nnssf_{name}_total counter")
            lines += [
                f'slicewright_nnssf_{name}_total{{result="{result}"}} {count}'
                for result, count in counts.items()
            ]
        gauges = {"subscriptions": len(availability.subscriptions), "amfs": len(availability.amfs)}
        for name, count in gauges.items():
            lines += [f"# TYPE slicewright_nnssf_{name} gauge", f"slicewright_nnssf_{name} {count}"]
        return "\n".join(lines) + "\n"


def _allow(scope: Scope, *methods: str) -> str:
    if scope.method not in methods:
        allowed = ", ".join(methods)
        raise Problem(405, None, f"this resource takes {allowed}", header=("allow", allowed))
    return scope.method


def _answer(document: Json | None) -> _Reply:
    return (204, [], b"") if document is None else (200, _JSON, orjson.dumps(document))


def _refusal(error: Exception) -> _Reply:
    if not isinstance(error, Problem):
        log.error("a request failed", exc_info=error)
        error = Problem(500, "SYSTEM_FAILURE", "the NSSF failed; its log has the cause")
    return error.status, error.headers, error.body()
