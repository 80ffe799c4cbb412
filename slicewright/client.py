"""A client of the REST API. It imports only the standard library, which keeps every command quick."""

import http.client
import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import urlencode, urlsplit

from slicewright.errors import Failure
from slicewright.home import Home
from user_files import InputError, Problem

PATIENCE = 300.0  # A million subscribers in one request.


class Client:
    def __init__(self, url: str, token: str) -> None:
        self.url = url
        self._token = token

    def get(self, path: str, **query: Any) -> Any:
        return self.request("GET", path, **query)

    def request(
        self, method: str, path: str, body: str | dict[str, Any] | None = None, /, **query: Any
    ) -> Any:
        """Call /api/v1/PATH. Raises InputError for what the API calls bad input, else Failure."""
        headers = {"Authorization": f"Bearer {self._token}"}
        if body is not None:
            headers["Content-Type"] = (
                "text/plain; charset=utf-8" if isinstance(body, str) else "application/json"
            )
        payload = json.dumps(body) if isinstance(body, dict) else body
        given = {name: value for name, value in query.items() if value is not None}
        target = f"/api/v1/{path}?{urlencode(given, doseq=True, errors='replace')}"
        connection = self._connect()
        try:
            connection.request(method, target, payload and payload.encode(), headers)
            reply = connection.getresponse()
            text = reply.read().decode()
        except (OSError, http.client.HTTPException) as error:
            raise Failure(f"the orchestrator at {self.url} does not answer: {error}") from error
        finally:
            connection.close()
        answer = json.loads(text) if reply.headers.get_content_type() == "application/json" else text
        if reply.status >= 400:
            raise _error(reply.status, answer)
        return answer

    def _connect(self) -> http.client.HTTPConnection:
        return http.client.HTTPConnection(urlsplit(self.url).netloc, timeout=PATIENCE)


def _error(status: int, answer: Any) -> Exception:
    if not isinstance(answer, dict):
        return Failure(f"the orchestrator answered {status} {answer}; its log has the cause")
    if status in (400, 413):
        problems = [Problem(**problem) for problem in answer.get("problems", ())]
        return InputError(problems or [Problem(answer["specific_error"])])
    return Failure(answer["specific_error"])


@contextmanager
def connect(home: Home | None = None) -> Iterator[Client]:
    """To the home's orchestrator. While that is down, this process serves the API itself."""
    home = home or Home()
    if url := home.api_url():
        yield Client(url, home.token())
        return
    from slicewright.api.offline import serving_models

    with serving_models(home) as url:
        yield Client(url, home.token())
