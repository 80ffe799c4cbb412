"""VTN's two REST collections.

Its status codes mislead: "exists" is 400, "missing" is 409 or 500, and "in use" is 409 too. Neutron's
driver also writes to the same store at any time. So after a refusal we look at the record, not at the code.
"""

from http import HTTPStatus
from typing import Any
from urllib.parse import quote

import requests

from model_store import require_lease
from synchronizers.faults import PassingFault, PermanentFault

Record = dict[str, Any]

BASE_PATH = "/onos/cordvtn"
TIMEOUT_SECONDS = 15.0


class Records:
    def __init__(self, url: str, username: str, password: str, wrapper: str) -> None:
        self._wrapper = wrapper
        base = url.rstrip("/").removesuffix(BASE_PATH).removesuffix("/onos")
        self._url = f"{base}{BASE_PATH}/{wrapper[0].lower()}{wrapper[1:]}s"
        # requests sends a login as Latin-1, which cannot hold every password.
        self._login = username.encode().decode("latin-1"), password.encode().decode("latin-1")

    def all(self) -> dict[str, Record]:
        reply = self._send("GET")
        if reply.status_code == HTTPStatus.NOT_FOUND:
            raise PassingFault(f"ONOS has no {reply.request.path_url}: is org.opencord.vtn active?")
        return {record["id"]: record for record in _unwrap(reply, f"{self._wrapper}s")}

    def get(self, record_id: str) -> Record | None:
        reply = self._send("GET", record_id)
        return None if reply.status_code == HTTPStatus.NOT_FOUND else dict(_unwrap(reply, self._wrapper))

    def write(self, record: Record, *, exists: bool) -> None:
        """Create the record, or merge it into the stored one. `exists` is what we saw last."""
        reply = self._put(record) if exists else self._send("POST", record=record)
        if not _succeeded(reply) and (self.get(record["id"]) is not None) != exists:
            reply = self._send("POST", record=record) if exists else self._put(record)
        if not _succeeded(reply):
            raise _fault(reply)

    def amend(self, record: Record) -> None:
        """Merge into the stored record, if there still is one."""
        reply = self._put(record)
        if not _succeeded(reply) and self.get(record["id"]) is not None:
            raise _fault(reply)

    def delete(self, record_id: str) -> bool:
        """Whether it is gone. It stays while it is in use."""
        reply = self._send("DELETE", record_id)
        if _succeeded(reply) or self.get(record_id) is None:
            return True
        if reply.status_code == HTTPStatus.CONFLICT:
            return False
        raise _fault(reply)

    def _put(self, record: Record) -> requests.Response:
        return self._send("PUT", record["id"], record)

    def _send(self, method: str, record_id: str = "", record: Record | None = None) -> requests.Response:
        require_lease()
        try:
            reply = requests.request(
                method,
                f"{self._url}/{quote(record_id, safe='')}" if record_id else self._url,
                json=record and {self._wrapper: record},
                auth=self._login,
                headers={"Accept": "application/json"},
                timeout=TIMEOUT_SECONDS,
                allow_redirects=False,
            )
        except requests.exceptions.SSLError as error:
            raise PassingFault(f"no trusted connection to ONOS: {error}") from error
        except requests.RequestException as error:
            # Not the error's text, which may quote a URL with a password in it.
            raise PassingFault(f"ONOS does not answer ({type(error).__name__})") from error
        if reply.status_code in (HTTPStatus.UNAUTHORIZED, HTTPStatus.FORBIDDEN):
            raise PermanentFault("ONOS refuses the user name or password, or that user is no admin")
        return reply


def _succeeded(reply: requests.Response) -> bool:
    return reply.status_code in (HTTPStatus.OK, HTTPStatus.CREATED, HTTPStatus.NO_CONTENT)


def _unwrap(reply: requests.Response, wrapper: str) -> Any:
    if not _succeeded(reply):
        raise _fault(reply)
    try:
        return reply.json()[wrapper]
    except (ValueError, KeyError, TypeError) as error:
        raise PassingFault(f"the answer to {reply.request.path_url} is not VTN's") from error


def _fault(reply: requests.Response) -> Exception:
    kind = PermanentFault if reply.status_code == HTTPStatus.BAD_REQUEST else PassingFault
    request = f"{reply.request.method} {reply.request.path_url}"
    return kind(f"VTN answered {request} with {reply.status_code}: {' '.join(reply.text.split())[:200]}")
