"""Calls to OpenStack, whose failures become the engine's faults.

They go through openstacksdk's proxies as plain JSON: its resource objects cost more than the calls do.
"""

import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Literal, get_args
from urllib.parse import parse_qs, urlsplit

from model_store import require_lease
from synchronizers.faults import PassingFault, PermanentFault

Json = dict[str, Any]
Service = Literal["compute", "network", "image", "placement"]

MICROVERSIONS = {"compute": "2.74", "placement": "1.0"}  # Train's: the first that takes a host to boot on.
CALL_SECONDS = 120
MOST_CALLS = 10  # As many connections as the session keeps for one service.


class Refused(PassingFault):
    """An answer with an error status. What was refused now may pass later, as when a quota is raised."""

    def __init__(self, status: int, kind: str, call: str, cause: str) -> None:
        super().__init__(f"{call} ({status}): {cause}")
        self.status, self.kind, self.cause = status, kind, cause


class Api:
    def __init__(self, cloud: str) -> None:
        self.calls: Counter[str] = Counter()
        """How many were made, by method."""
        self._cloud = cloud
        self._connection: Any = None
        self._lock = threading.Lock()
        self._discovering = {service: threading.Lock() for service in get_args(Service)}
        """A service that hangs at its first use must not hold up the others."""
        self._slots = threading.Semaphore(MOST_CALLS)

    def configure(self) -> Any:
        """Read clouds.yaml. Nothing is sent yet."""
        import openstack

        with self._lock:
            if self._connection is None:
                try:
                    self._connection = openstack.connect(
                        self._cloud, app_name="slicewright", api_timeout=CALL_SECONDS
                    )
                except Exception as error:  # Those of YAML and of the authentication plugins come through.
                    raise PermanentFault(f"cannot take {self._cloud} from clouds.yaml: {error}") from error
                # clouds.yaml can turn on a cache of answers, and a stale list would make us create twice.
                self._connection.cache_enabled = False
            return self._connection

    def project(self) -> str:
        with self._reaching("identity"):
            return str(self.configure().session.get_project_id())

    def offers(self, service: Service) -> bool:
        with self._reaching("identity"):
            return bool(self.configure().has_service(service))

    def call(
        self,
        service: Service,
        method: str,
        path: str,
        body: Json | None = None,
        version: str = "",
        **query: Any,
    ) -> Json:
        connection = self.configure()
        with self._reaching(service), self._discovering[service]:
            proxy = getattr(connection, service)
        with self._reaching(service), self._slots:
            with self._lock:
                self.calls[method] += 1
            require_lease()
            answer = proxy.request(
                path,
                method,
                json=body,
                params=query,
                microversion=version or MICROVERSIONS.get(service),
                # Whatever clouds.yaml says, since a write whose connection broke may have acted.
                connect_retries=None if method == "GET" else 0,
            )
        try:
            content: Json = answer.json() if answer.content else {}
        except ValueError:
            if answer.ok:
                raise PassingFault(f"the {service} service's answer to {path} is not JSON") from None
            content = {}
        if not answer.ok:
            kind, cause = _cause(content)
            call = f"the {service} service refused {method} {path}"
            raise Refused(answer.status_code, kind, call, cause or answer.reason)
        return content

    def list(self, service: Service, path: str, key: str, **query: Any) -> list[Json]:
        """Of every page."""
        found: list[Json] = []
        while True:
            page = self.call(service, "GET", path, **query)
            found += page[key]
            links = [link["href"] for link in page.get(f"{key}_links", ()) if link["rel"] == "next"]
            if not page[key] or not (following := page.get("next") or next(iter(links), None)):
                return found
            # Only the marker: behind a proxy, the link's own address is often wrong.
            query["marker"] = parse_qs(urlsplit(following).query)["marker"][0]

    def delete(self, service: Service, path: str) -> None:
        with tolerating(404):
            self.call(service, "DELETE", path)

    @contextmanager
    def _reaching(self, service: str) -> Iterator[None]:
        from keystoneauth1.exceptions import ClientException, Unauthorized
        from openstack.exceptions import SDKException

        try:
            yield
        except Unauthorized as error:
            raise PermanentFault(f"the cloud {self._cloud} refuses the credentials in clouds.yaml") from error
        except (ClientException, SDKException, OSError) as error:
            raise PassingFault(f"cannot reach the {service} service of {self._cloud}: {error}") from error


@contextmanager
def tolerating(*refusals: int | str) -> Iterator[None]:
    """By status, or by Neutron's name for the error."""
    try:
        yield
    except Refused as refused:
        if refused.status not in refusals and refused.kind not in refusals:
            raise


def _cause(content: Json) -> tuple[str, str]:
    """Each service wraps its error under a key of its own, and Placement in a list."""
    for value in content.values():
        error = value[0] if isinstance(value, list) and value else value
        if isinstance(error, dict):
            return str(error.get("type", "")), str(error.get("message") or error.get("detail") or "").strip()
    return "", ""
