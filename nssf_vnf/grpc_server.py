"""The gRPC listener, with the standard health and reflection services."""

from concurrent.futures import ThreadPoolExecutor

import grpc
from grpc_health.v1 import health, health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha import reflection

from nssf_vnf.generated import nssf_pb2, nssf_pb2_grpc
from nssf_vnf.workers import QuickWorkers

_SERVICE = nssf_pb2.DESCRIPTOR.services_by_name["Nssf"].full_name
_WORKERS = 16  # Spare ones for callers that wait for a refresh; the rest take microseconds.
_QUICK_WORKERS = 3  # More would only take turns at the GIL, each with cold caches.


class GrpcServer:
    def __init__(self) -> None:
        # gRPC shares a port by default, and a stale server would then go unnoticed.
        self._server = grpc.server(
            ThreadPoolExecutor(_WORKERS), options=[("grpc.so_reuseport", 0), ("grpc.enable_channelz", 0)]
        )
        self._health = health.HealthServicer()
        self._declare(health_pb2.HealthCheckResponse.NOT_SERVING)

    def declare_serving(self) -> None:
        self._declare(health_pb2.HealthCheckResponse.SERVING)

    def start(
        self, address: str, credentials: grpc.ServerCredentials | None, servicer: nssf_pb2_grpc.NssfServicer
    ) -> None:
        server, quick = self._server, QuickWorkers(_QUICK_WORKERS)
        # Apart from the rest, so that no batch or refresh can keep an MME waiting for a thread.
        for method in (type(servicer).Select, type(servicer).Release):
            vars(method)["experimental_thread_pool"] = quick
        nssf_pb2_grpc.add_NssfServicer_to_server(servicer, server)  # type: ignore[no-untyped-call]
        health_pb2_grpc.add_HealthServicer_to_server(self._health, server)
        reflection.enable_server_reflection([_SERVICE, health.SERVICE_NAME, reflection.SERVICE_NAME], server)
        try:
            if credentials:
                server.add_secure_port(address, credentials)
            else:
                server.add_insecure_port(address)
        except RuntimeError:
            raise OSError(
                f"cannot listen on {address}: it is in use, or not an address of this host"
            ) from None
        server.start()

    def stop(self) -> None:
        self._health.enter_graceful_shutdown()
        self._server.stop(grace=1).wait()

    def _declare(self, status: "health_pb2.HealthCheckResponse.ServingStatus.ValueType") -> None:
        for name in (health.OVERALL_HEALTH, _SERVICE):
            self._health.set(name, status)
