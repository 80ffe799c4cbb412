"""The selector's gRPC face."""

import heapq
import math
from time import perf_counter

import grpc

from nssf_vnf.database_link import DatabaseLink
from nssf_vnf.generated import nssf_pb2 as pb
from nssf_vnf.generated import nssf_pb2_grpc
from nssf_vnf.identifiers import LONGEST_APN, Snssai, parse_imsi
from nssf_vnf.metrics import Metrics
from nssf_vnf.refusals import Code, Refused
from nssf_vnf.selector import Selector
from nssf_vnf.table import Plane, Replica, Service

_MAX_BATCH = 10_000
_MAX_PAGE = 10_000
_MAX_TEMPLATES = 10_000
_MAX_REFRESH_SECONDS = 10.0
_OK = pb.CODE_OK


def _checked_apn(apn: str) -> str:
    if len(apn) > LONGEST_APN:
        raise ValueError(f"an APN has at most {LONGEST_APN} characters, not {len(apn)}")
    return apn


def _refuse(reply: pb.SelectReply | pb.ReleaseReply, error: Refused | ValueError) -> None:
    code = error.code if isinstance(error, Refused) else Code.INVALID_REQUEST
    reply.code = pb.Code.Value(f"CODE_{code.name}")  # type: ignore[assignment]
    reply.reason = str(error)


class NssfServicer(nssf_pb2_grpc.NssfServicer):
    def __init__(self, selector: Selector, link: DatabaseLink, metrics: Metrics) -> None:
        self._selector = selector
        self._link = link
        self._metrics = metrics
        self._results = metrics.results
        self._templates: dict[int, tuple[Replica, bytes]] = {}

    def Select(self, request: pb.SelectRequest, context: grpc.ServicerContext) -> pb.SelectReply:
        began, reply = perf_counter(), pb.SelectReply()
        self._link.catch_up()
        with self._selector:
            self._select(request, reply)
            self._metrics.observe(perf_counter() - began)
        return reply

    def SelectBatch(
        self, request: pb.SelectBatchRequest, context: grpc.ServicerContext
    ) -> pb.SelectBatchReply:
        requests = request.requests
        if len(requests) > _MAX_BATCH:
            context.abort(grpc.StatusCode.INVALID_ARGUMENT, f"a batch holds at most {_MAX_BATCH} requests")
        reply = pb.SelectBatchReply()
        self._link.catch_up()
        # In parts, so that an MME's single Select does not wait for the whole batch.
        for start in range(0, len(requests), 250):
            with self._selector:
                for one in requests[start : start + 250]:
                    self._select(one, reply.replies.add())
        return reply

    def Release(self, request: pb.ReleaseRequest, context: grpc.ServicerContext) -> pb.ReleaseReply:
        reply = pb.ReleaseReply(code=pb.CODE_OK)
        try:
            imsi, apn = parse_imsi(request.imsi), _checked_apn(request.apn)
            self._link.catch_up()
            with self._selector:
                reply.released = self._selector.release(imsi, apn, request.service)
            reply.reason = "released" if reply.released else f"IMSI {imsi} has no such assignment"
        except (Refused, ValueError) as error:
            _refuse(reply, error)
        return reply

    def ReportLoad(self, request: pb.ReportLoadRequest, context: grpc.ServicerContext) -> pb.ReportLoadReply:
        for replica, load in request.loads.items():
            if not 0 <= load.utilization < math.inf:
                problem = f"the utilization of {replica[:200]} must be 0 or more, not {load.utilization}"
                context.abort(grpc.StatusCode.INVALID_ARGUMENT, problem)
        with self._selector:
            for replica, load in request.loads.items():
                self._selector.report_load(replica, load.utilization, load.saturated)
        return pb.ReportLoadReply()

    def GetState(self, request: pb.GetStateRequest, context: grpc.ServicerContext) -> pb.GetStateReply:
        if request.refresh:
            # Leave time to send the present state if the database does not answer.
            self._link.refresh().wait(min(context.time_remaining() * 0.8, _MAX_REFRESH_SECONDS))
        with self._selector:
            return pb.GetStateReply(
                table_version=self._selector.versions.table.number,
                subscriber_version=self._selector.versions.subscribers.number,
                sessions=self._selector.sessions(),
            )

    def ListAssignments(
        self, request: pb.ListAssignmentsRequest, context: grpc.ServicerContext
    ) -> pb.ListAssignmentsReply:
        size = min(request.page_size or _MAX_PAGE, _MAX_PAGE)
        with self._selector:
            service, plane, imsis = self._selector.members(request.replica)
        found = heapq.nsmallest(size + 1, filter(request.page_token.__lt__, imsis))
        reply = pb.ListAssignmentsReply(next_page_token=found[size - 1] if len(found) > size else "")
        for imsi in found[:size]:
            reply.assignments.add(imsi=imsi, service=service, plane=plane, replica=request.replica)
        return reply

    def ReleaseReplica(
        self, request: pb.ReleaseReplicaRequest, context: grpc.ServicerContext
    ) -> pb.ReleaseReplicaReply:
        with self._selector:
            reply = pb.ReleaseReplicaReply(released=self._selector.release_replica(request.replica))
        while True:
            with self._selector:
                if not self._selector.sweep():
                    return reply

    def GetMetrics(self, request: pb.GetMetricsRequest, context: grpc.ServicerContext) -> pb.GetMetricsReply:
        return pb.GetMetricsReply(text=self._metrics.text())

    def _select(self, request: pb.SelectRequest, reply: pb.SelectReply) -> None:
        try:
            imsi, apn = parse_imsi(request.imsi), _checked_apn(request.apn)
            snssai = (
                Snssai.parse(request.snssai.sst, request.snssai.sd) if request.HasField("snssai") else None
            )
            service, plane, replica, reason = self._selector.select(imsi, apn, snssai, request.dry_run)
        except (Refused, ValueError) as error:
            _refuse(reply, error)
            self._results[reply.code] += 1
            return
        self._results[_OK] += 1
        _, template = self._templates.get(id(replica)) or self._add_template(service, plane, replica)
        reply.MergeFromString(template)
        reply.reason = reason
        reply.imsi = imsi

    def _add_template(self, service: Service, plane: Plane, replica: Replica) -> tuple[Replica, bytes]:
        """All of a reply that is the same for each UE. A new table brings new Replica objects."""
        if len(self._templates) >= _MAX_TEMPLATES:
            self._templates.clear()
        template = pb.SelectReply(
            code=_OK,
            service=service.name,
            plane=plane.name,
            replica=replica.name,
            spgwc=service.spgwc,
            spgwu=replica.address,
            uprate_bps=plane.uprate_bps,
            downrate_bps=plane.downrate_bps,
        )
        # Holding the replica keeps its id from being reused.
        return self._templates.setdefault(id(replica), (replica, template.SerializeToString()))
