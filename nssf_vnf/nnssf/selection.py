"""Nnssf_NSSelection: from the query string to the reply's body. No reply or parameter is cached."""

from binascii import a2b_qp
from collections.abc import Callable, Mapping
from functools import partial
from typing import TypeVar

import orjson

from nssf_vnf.nnssf import nssai
from nssf_vnf.nnssf.amfs import Amf, redirection
from nssf_vnf.nnssf.problems import Problem, not_supported
from nssf_vnf.nnssf.slices import Slices, why_unavailable
from nssf_vnf.nnssf.values import Snssai, json_object, read_plmn, read_snssai, read_tai

MAX_QUERY = 16 * 1024

_PDU_SESSION = "slice-info-request-for-pdu-session"
_UE_READERS = {
    "slice-info-request-for-registration": partial(nssai.Ue.read, is_update=False),
    "slice-info-request-for-ue-cu": partial(nssai.Ue.read, is_update=True),
}

T = TypeVar("T")


def select(slices: Slices, amfs: Mapping[str, Amf], query_string: str) -> bytes:
    """Raises Problem. Unknown parameters are ignored: Open5GS sends some."""
    if len(query_string) > MAX_QUERY:
        raise Problem(414, None, f"the query is longer than {MAX_QUERY} bytes")
    query = {}
    for parameter in query_string.split("&"):
        name, _, value = parameter.partition("=")
        query[name] = value
    for name in ("nf-type", "nf-id"):
        if not query.get(name):
            raise Problem(400, "MANDATORY_QUERY_PARAM_MISSING", f"{name} is missing", param=f"query {name}")
    tai = _read(query, "tai", read_tai) if "tai" in query else None
    if "home-plmn-id" in query:
        _read(query, "home-plmn-id", read_plmn)
    if _PDU_SESSION in query:
        snssai = _read(query, _PDU_SESSION, _read_pdu_session)
        if query["nf-type"] == "NSSF":  # A visited network asks for our subscriber, from an area of its own.
            tai = None
        found = slices.get(snssai)
        if found is None or not found.is_available(tai):
            raise not_supported(why_unavailable(slices, snssai, tai))
        return found.pdu_session_reply
    for name, read in _UE_READERS.items():
        if name in query:
            reply, allowed = nssai.authorize(slices, _read(query, name, read), tai)
            return orjson.dumps(reply | redirection(amfs, query["nf-id"], allowed, tai))
    names = ", ".join([_PDU_SESSION, *_UE_READERS])
    raise Problem(400, "MANDATORY_QUERY_PARAM_MISSING", f"one of these is needed: {names}")


def _read(query: dict[str, str], name: str, read: Callable[[object], T]) -> T:
    try:
        # Quoted-printable is percent-encoding with another sign, and its decoder is many times faster
        # than urllib's.
        escaped = query[name].replace("=", "%3D").replace("+", " ").replace("%", "=")
        return read(orjson.loads(a2b_qp(escaped)))
    except ValueError as error:
        reason = f"not JSON: {error}" if isinstance(error, orjson.JSONDecodeError) else error
        kind = "MANDATORY" if name.startswith("slice-info") else "OPTIONAL"
        cause = f"{kind}_QUERY_PARAM_INCORRECT"
        raise Problem(400, cause, f"{name}: {reason}", param=f"query {name}") from None


def _read_pdu_session(value: object) -> Snssai:
    fields = json_object(value, "the slice information")
    if type(fields.get("roamingIndication")) is not str:
        raise ValueError("roamingIndication must be given, such as NON_ROAMING")
    return read_snssai(fields.get("sNssai"))
