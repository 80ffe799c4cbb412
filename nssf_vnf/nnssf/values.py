"""The JSON values of TS 29.571, read and written.

They become plain tuples because each selection reads several. Every reader raises ValueError.
"""

import re
from collections.abc import Callable
from typing import Any, TypeVar

from nssf_vnf import identifiers
from nssf_vnf.identifiers import quoted

Json = dict[str, Any]
Snssai = tuple[int, str | None]  # As identifiers.Snssai has them: lower case, and None for ffffff.
Plmn = tuple[str, str]
Tai = tuple[Plmn, str]  # The TAC in lower case.

T = TypeVar("T")

_is_sd = re.compile(r"[0-9A-Fa-f]{6}").fullmatch
_is_tac = re.compile(r"[0-9A-Fa-f]{4}(?:[0-9A-Fa-f]{2})?").fullmatch
_is_plmn = re.compile(r"[0-9]{3}-[0-9]{2,3}").fullmatch


def json_object(value: object, what: str) -> Json:
    if type(value) is not dict:
        raise ValueError(f"{what} is missing" if value is None else f"{what} must be a JSON object")
    return value


def each(holder: Json, key: str, read: Callable[[Any], T]) -> list[T]:
    """Read an optional array. Go's encoder writes an empty one as null."""
    items = holder.get(key)
    if items is None:
        return []
    if type(items) is not list:
        raise ValueError(f"{key} must be an array")
    try:
        return [read(item) for item in items]
    except ValueError as error:
        raise ValueError(f"in {key}, {error}") from None


def text(holder: Json, key: str) -> str | None:
    value = holder.get(key)
    if value is None or type(value) is str:
        return value or None
    raise ValueError(f"{key} must be a string")


def read_sd(value: object) -> str:
    if type(value) is not str or not _is_sd(value):
        raise ValueError(f'SD {quoted(value)} must be six hex digits in quotes, such as "00ab1f"')
    return value.lower()


def read_snssai(value: object) -> Snssai:
    fields = json_object(value, "the S-NSSAI")
    sst, sd = fields.get("sst"), fields.get("sd")
    if type(sst) is not int or not 0 <= sst <= 255:
        raise ValueError(f"SST {quoted(sst)} must be a whole number from 0 to 255")
    if sd is None or sd == "" or (sd := read_sd(sd)) == "ffffff":
        return sst, None
    return sst, sd


def read_plmn(value: object) -> Plmn:
    fields = json_object(value, "plmnId")
    mcc: Any = fields.get("mcc")
    mnc: Any = fields.get("mnc")
    if not (type(mcc) is str and type(mnc) is str and _is_plmn(f"{mcc}-{mnc}")):
        identifiers.Plmn(mcc, mnc)  # Raises, saying which is wrong.
    return mcc, mnc


def read_tac(value: object) -> str:
    if type(value) is not str or not _is_tac(value):
        raise ValueError(f'TAC {quoted(value)} must be six (or four) hex digits in quotes, such as "00001a"')
    return value.lower()


def read_tai(value: object) -> Tai:
    fields = json_object(value, "the TAI")
    return read_plmn(fields.get("plmnId")), read_tac(fields.get("tac"))


def snssai_json(snssai: Snssai) -> Json:
    sst, sd = snssai
    return {"sst": sst} if sd is None else {"sst": sst, "sd": sd}


def plmn_json(plmn: Plmn) -> Json:
    return {"mcc": plmn[0], "mnc": plmn[1]}


def tai_json(tai: Tai) -> Json:
    return {"plmnId": plmn_json(tai[0]), "tac": tai[1]}


def snssai_text(snssai: Snssai) -> str:
    sst, sd = snssai
    return f"S-NSSAI with SST {sst} and " + ("no SD" if sd is None else f"SD {sd}")


def present(**members: object) -> Json:
    """3GPP's schemas allow neither null nor an empty array, so those members are left out."""
    return {key: value for key, value in members.items() if value}
