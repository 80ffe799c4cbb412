"""Talks to an NSSF. gRPC is imported when the first client is made, not with this module."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple, Self

from nssf_vnf.identifiers import Snssai
from nssf_vnf.refusals import Code, Refused

__all__ = [
    "Assignment",
    "Code",
    "Load",
    "NssfClient",
    "NssfState",
    "NssfUnavailable",
    "Refused",
    "Request",
    "Selection",
]

_BATCH = 5000


class NssfUnavailable(Exception):
    """The NSSF did not answer in time. A call that timed out may still have taken effect."""


class Request(NamedTuple):
    """One question of a batch."""

    imsi: str
    apn: str | None = None
    snssai: Snssai | None = None


@dataclass(frozen=True)
class Selection:
    imsi: str
    service: str
    plane: str
    replica: str
    spgwc: str
    spgwu: str
    uprate_bps: int
    downrate_bps: int
    reason: str


@dataclass(frozen=True)
class Load:
    utilization: float
    saturated: bool


@dataclass(frozen=True)
class NssfState:
    """`version` is the one that write_table returned, or 0 before the first table."""

    version: int
    sessions: dict[str, int]
    subscriber_version: int = 0  # Grows only when the subscribers change.


@dataclass(frozen=True)
class Assignment:
    imsi: str
    service: str
    plane: str
    replica: str


class NssfClient:
    """Thread-safe. Each call takes at most `timeout` seconds, and fails at once if nothing listens."""

    def __init__(
        self,
        target: str,
        timeout: float = 2.0,
        *,
        tls_ca_file: str | Path | None = None,
        tls_cert_file: str | Path | None = None,
        tls_key_file: str | Path | None = None,
        tls_server_name: str | None = None,
    ) -> None:
        """`tls_ca_file` turns TLS on. Raises ValueError for bad TLS files."""
        import grpc

        from nssf_vnf.channel import open_channel
        from nssf_vnf.generated import nssf_pb2, nssf_pb2_grpc

        self._target = target
        self._timeout = timeout
        self._grpc = grpc
        self._pb = nssf_pb2
        self._channel = open_channel(
            target, tls_ca_file, tls_cert_file, tls_key_file, tls_server_name, timeout
        )
        self._stub = nssf_pb2_grpc.NssfStub(self._channel)  # type: ignore[no-untyped-call]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._channel.close()

    def select(
        self, imsi: str, apn: str | None = None, snssai: Snssai | None = None, dry_run: bool = False
    ) -> Selection:
        """Choose a UE's gateways. Raises Refused or NssfUnavailable."""
        return _selection(_accepted(self._call(self._stub.Select, self._request(imsi, apn, snssai, dry_run))))

    def select_batch(
        self, requests: Iterable[str | Request], dry_run: bool = False
    ) -> list[Selection | Refused]:
        """Answer IMSIs or Requests, in order. The timeout is for each 5,000. Raises NssfUnavailable."""
        asked = (Request(each) if isinstance(each, str) else each for each in requests)
        answers: list[Selection | Refused] = []
        while part := [self._request(*each, dry_run) for each in islice(asked, _BATCH)]:
            replies = self._call(self._stub.SelectBatch, self._pb.SelectBatchRequest(requests=part)).replies
            answers += (_selection(each) if each.code == Code.OK else _refusal(each) for each in replies)
        return answers

    def release(self, imsi: str, apn: str | None = None, service: str | None = None) -> bool:
        """Forget a UE's assignment for a service, else for an APN, else all. Returns whether it had one."""
        request = self._pb.ReleaseRequest(imsi=imsi, apn=apn, service=service)
        return bool(_accepted(self._call(self._stub.Release, request)).released)

    def report_load(self, loads: Mapping[str, Load]) -> None:
        """Tell how busy replicas are, by name. Repeat it before the reports expire."""
        request = self._pb.ReportLoadRequest()
        for replica, load in loads.items():
            request.loads[replica].utilization = load.utilization
            request.loads[replica].saturated = load.saturated
        self._call(self._stub.ReportLoad, request)

    def state(self, refresh: bool = False) -> NssfState:
        """With `refresh`, the NSSF first looks for a new table, for as long as the timeout allows."""
        reply = self._call(self._stub.GetState, self._pb.GetStateRequest(refresh=refresh))
        return NssfState(reply.table_version, dict(reply.sessions), reply.subscriber_version)

    def assignments(self, replica: str) -> list[Assignment]:
        request = self._pb.ListAssignmentsRequest(replica=replica)
        found: list[Assignment] = []
        while True:
            page = self._call(self._stub.ListAssignments, request)
            found += (Assignment(one.imsi, one.service, one.plane, one.replica) for one in page.assignments)
            if not page.next_page_token:
                return found
            request.page_token = page.next_page_token

    def release_replica(self, name: str) -> int:
        """Forget all assignments of a replica, and return how many there were."""
        return int(
            self._call(self._stub.ReleaseReplica, self._pb.ReleaseReplicaRequest(replica=name)).released
        )

    def metrics(self) -> str:
        """In Prometheus's text format."""
        return str(self._call(self._stub.GetMetrics, self._pb.GetMetricsRequest()).text)

    def _request(self, imsi: str, apn: str | None, snssai: Snssai | None, dry_run: bool) -> Any:
        asked = self._pb.Snssai(sst=snssai.sst, sd=snssai.sd) if snssai else None
        return self._pb.SelectRequest(imsi=imsi, apn=apn, snssai=asked, dry_run=dry_run)

    def _call(self, method: Any, request: object) -> Any:
        try:
            return method(request, timeout=self._timeout)
        except self._grpc.RpcError as error:
            if error.code() == self._grpc.StatusCode.INVALID_ARGUMENT:
                raise Refused(Code.INVALID_REQUEST, error.details() or "") from None
            raise NssfUnavailable(f"the NSSF at {self._target} does not answer: {error.details()}") from error


def _accepted(reply: Any) -> Any:
    if reply.code != Code.OK:
        raise _refusal(reply)
    return reply


def _refusal(reply: Any) -> Refused:
    return Refused(Code(reply.code), reply.reason or "the NSSF gave no reason")


def _selection(reply: Any) -> Selection:
    return Selection(
        imsi=reply.imsi,
        service=reply.service,
        plane=reply.plane,
        replica=reply.replica,
        spgwc=reply.spgwc,
        spgwu=reply.spgwu,
        uprate_bps=reply.uprate_bps,
        downrate_bps=reply.downrate_bps,
        reason=reply.reason,
    )
