"""A client of the REST API. It imports only the standard library, which keeps every command quick."""

import http.client
import json
import os
import ssl
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlencode, urlsplit

from slicewright.errors import Failure
from slicewright.home import Home
from user_files import InputError, Problem

PATIENCE = 300.0  # A million subscribers in one request.


def served_certificate(home: Home) -> Path:
    return home.path / "api-cert.pem"


class Client:
    def __init__(self, url: str, token: str, home: Home | None = None) -> None:
        self.url = url
        self._token = token
        self._home = home or Home()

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
        target = f"{urlsplit(self.url).path}/api/v1/{path}?{urlencode(given, doseq=True, errors='replace')}"
        connection = self._connect()
        try:
            connection.connect()
            with suppress(BrokenPipeError):  # A refusal may come before the whole body has gone.
                connection.request(method, target, payload and payload.encode(), headers)
            reply = connection.getresponse()
            text = reply.read().decode(errors="replace")
        except ssl.SSLCertVerificationError as error:
            advice = "SLICEWRIGHT_CA can name the file of its authority"
            raise Failure(f"cannot trust {self.url}: {error.verify_message}; {advice}") from error
        except (OSError, http.client.HTTPException) as error:
            raise Failure(f"the orchestrator at {self.url} does not answer: {error}") from error
        finally:
            connection.close()
        answer = json.loads(text) if reply.headers.get_content_type() == "application/json" else text
        if reply.status >= 300:
            raise _error(reply.status, answer)
        return answer

    def _connect(self) -> http.client.HTTPConnection:
        url = urlsplit(self.url)
        if url.scheme == "https":
            return http.client.HTTPSConnection(url.netloc, timeout=PATIENCE, context=self._trust())
        return http.client.HTTPConnection(url.netloc, timeout=PATIENCE)

    def _trust(self) -> ssl.SSLContext:
        own = self.url == self._home.api_url()
        file = served_certificate(self._home) if own else os.environ.get("SLICEWRIGHT_CA") or None
        try:
            context = ssl.create_default_context(cafile=file)
        except OSError as error:
            raise Failure(f"cannot read certificates from {file}: {error.strerror}") from error
        context.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN
        # The home's own orchestrator must show that very certificate, whatever names are in it.
        context.check_hostname = not own
        return context


def _error(status: int, answer: Any) -> Exception:
    if not isinstance(answer, dict) or "specific_error" not in answer:
        return Failure(f"the answer is not an orchestrator's: {status} {str(answer)[:200]!r}")
    if status in (400, 413):
        problems = [Problem(**problem) for problem in answer.get("problems", ())]
        return InputError(problems or [Problem(answer["specific_error"])])
    return Failure(answer["specific_error"])


@contextmanager
def connect(home: Home | None = None) -> Iterator[Client]:
    """To the home's orchestrator. While that is down, this process serves the API itself.

    With no home given, SLICEWRIGHT_URL may name another orchestrator.
    """
    if home is None and (remote := os.environ.get("SLICEWRIGHT_URL", "").strip()):
        yield _remote(remote)
        return
    home = home or Home()
    if url := home.api_url():
        yield Client(url, home.token(), home)
        return
    from slicewright.api.offline import serving_models

    with serving_models(home) as url:
        yield Client(url, home.token(), home)


def _remote(url: str) -> Client:
    """The home's own token is never sent elsewhere."""
    try:
        parts = urlsplit(url)
        sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        sound = False
    if not sound or not _is_one_word(url) or any(mark in url for mark in "@?#"):
        raise InputError([Problem("SLICEWRIGHT_URL must look like https://HOST:PORT")])
    token = os.environ.get("SLICEWRIGHT_TOKEN", "").strip()
    if not _is_one_word(token):
        raise InputError([Problem("SLICEWRIGHT_URL needs SLICEWRIGHT_TOKEN, from `slicewright users token`")])
    if parts.scheme == "http" and parts.hostname not in ("localhost", "127.0.0.1", "::1"):
        print(f"warning: the token goes to {parts.hostname} in the clear; use https", file=sys.stderr)
    return Client(url.rstrip("/"), token)


def _is_one_word(text: str) -> bool:
    return bool(text) and all("!" <= character <= "~" for character in text)
