"""The ceiling: a grpcio server whose Select returns a constant. Arguments: HOST:PORT READY_FILE."""

import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import grpc

from nssf_vnf.generated import nssf_pb2 as pb
from nssf_vnf.generated import nssf_pb2_grpc

REPLY = pb.SelectReply(code=pb.CODE_OK)


class DoNothing(nssf_pb2_grpc.NssfServicer):
    def Select(self, request: pb.SelectRequest, context: grpc.ServicerContext) -> pb.SelectReply:
        return REPLY


if __name__ == "__main__":
    server = grpc.server(ThreadPoolExecutor(4))
    nssf_pb2_grpc.add_NssfServicer_to_server(DoNothing(), server)  # type: ignore[no-untyped-call]
    server.add_insecure_port(sys.argv[1])
    server.start()
    Path(sys.argv[2]).touch()
    server.wait_for_termination()
