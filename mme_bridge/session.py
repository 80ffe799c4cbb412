"""The library's Python half: one gRPC channel to the NSSF. Only c/bridge.c calls it.

Text comes in as the bytes that the MME passed. Calls return (status, reason, value).
"""

import contextlib
import os
import re
import socket
from collections.abc import Callable
from typing import Any

import grpc

from mme_bridge.status import BridgeError, Status
from nssf_vnf.channel import open_channel
from nssf_vnf.generated import nssf_pb2, nssf_pb2_grpc
from nssf_vnf.identifiers import LONGEST_APN, parse_imsi, quoted

Outcome = tuple[Status, str, object]

_STATUS_OF_REPLY = {
    nssf_pb2.CODE_UNSPECIFIED: Status.BAD_REPLY,
    nssf_pb2.CODE_INVALID_REQUEST: Status.BAD_ARGUMENT,
    nssf_pb2.CODE_NOT_READY: Status.NOT_READY,
    nssf_pb2.CODE_UNKNOWN_SUBSCRIBER: Status.UNKNOWN_SUBSCRIBER,
    nssf_pb2.CODE_NOT_SUBSCRIBED: Status.NOT_SUBSCRIBED,
    nssf_pb2.CODE_NO_GATEWAY: Status.NO_GATEWAY,
    nssf_pb2.CODE_SERVICE_FULL: Status.SERVICE_FULL,
}


class Session:
    def __init__(self, channel: grpc.Channel, target: str, deadline_ms: int) -> None:
        self._channel = channel
        self._stub = nssf_pb2_grpc.NssfStub(channel)  # type: ignore[no-untyped-call, unused-ignore]
        self._target = target
        self._deadline_ms = deadline_ms

    def warm_up(self, wait_ms: int) -> str:
        """Pay for the connection now, and not during the first attach."""
        try:
            self._stub.GetState(nssf_pb2.GetStateRequest(), timeout=wait_ms / 1000)
        except grpc.RpcError as error:
            return f"not yet connected to the NSSF at {self._target}: {error.details()}"
        return f"connected to the NSSF at {self._target}"

    def select(self, imsi: bytes, apn: bytes) -> Outcome:
        try:
            reply = self._ask(self._stub.Select, nssf_pb2.SelectRequest, imsi, apn)
            addresses = _address(reply.spgwc), _address(reply.spgwu)
        except BridgeError as error:
            return error.code, error.reason, None
        names = reply.service, reply.plane, reply.replica
        return Status.OK, reply.reason, (reply.uprate_bps, reply.downrate_bps, *addresses, *names)

    def release(self, imsi: bytes, apn: bytes) -> Outcome:
        try:
            reply = self._ask(self._stub.Release, nssf_pb2.ReleaseRequest, imsi, apn)
        except BridgeError as error:
            return error.code, error.reason, None
        return Status.OK, reply.reason, None

    def close(self) -> None:
        self._channel.close()

    def _ask(self, method: Callable[..., Any], request: Callable[..., Any], imsi: bytes, apn: bytes) -> Any:
        try:
            reply = method(request(imsi=_imsi(imsi), apn=_apn(apn)), timeout=self._deadline_ms / 1000)
        except grpc.RpcError as error:
            raise self._failure(error) from error
        if reply.code != nssf_pb2.CODE_OK:
            status = _STATUS_OF_REPLY.get(reply.code, Status.REFUSED)
            raise BridgeError(
                status, reply.reason or f"the NSSF replied with code {reply.code} and no reason"
            )
        return reply

    def _failure(self, error: grpc.RpcError) -> BridgeError:
        nssf = f"the NSSF at {self._target}"
        if error.code() is grpc.StatusCode.DEADLINE_EXCEEDED:
            return BridgeError(Status.TIMEOUT, f"{nssf} did not answer within {self._deadline_ms} ms")
        # A server that is shutting down cancels what it has not begun.
        if error.code() in (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.CANCELLED):
            return BridgeError(Status.UNREACHABLE, f"cannot reach {nssf}: {error.details()}")
        return BridgeError(Status.BAD_REPLY, f"{nssf} answered {error.code().name}: {error.details()}")


def start(
    target: bytes | None,
    deadline_ms: int,
    connect_ms: int,
    ca_file: bytes | None,
    cert_file: bytes | None,
    key_file: bytes | None,
    server_name: bytes | None,
) -> Outcome:
    try:
        address = _target(target or b"")
        channel = _channel(address, _text(server_name or b""), ca_file, cert_file, key_file)
    except BridgeError as error:
        return error.code, error.reason, None
    session = Session(channel, address, deadline_ms)
    return Status.OK, session.warm_up(connect_ms), session


def _channel(address: str, server_name: str, *files: bytes | None) -> grpc.Channel:
    ca_file, cert_file, key_file = (os.fsdecode(file or b"") for file in files)
    try:
        return open_channel(address, ca_file, cert_file, key_file, server_name)
    except ValueError as error:
        raise BridgeError(Status.BAD_ARGUMENT, str(error)) from error


def _text(raw: bytes) -> str:
    return raw.decode(errors="replace")


def _target(raw: bytes) -> str:
    target = _text(raw).strip()
    tcp = re.fullmatch(r"(?:dns:///)?[^\s/]+:([0-9]{1,5})", target)
    if (tcp and 0 < int(tcp[1]) < 2**16) or re.fullmatch(r"unix(-abstract)?:.+", target):
        return target
    raise BridgeError(Status.BAD_ARGUMENT, f"target {quoted(target)} must be HOST:PORT or unix:PATH")


def _imsi(raw: bytes) -> str:
    try:
        return parse_imsi(_text(raw))
    except ValueError as error:
        raise BridgeError(Status.BAD_ARGUMENT, str(error)) from error


def _apn(raw: bytes) -> str:
    apn = _text(raw)
    if len(apn) > LONGEST_APN or not (apn.isascii() and apn.isprintable()):
        rule = f"must be dotted ASCII text of at most {LONGEST_APN} characters, without length bytes"
        raise BridgeError(Status.BAD_ARGUMENT, f"APN {quoted(apn)} {rule}")
    return apn


def _address(text: str) -> str:
    with contextlib.suppress(OSError, ValueError):
        socket.inet_pton(socket.AF_INET6 if ":" in text else socket.AF_INET, text)
        return text
    raise BridgeError(Status.BAD_REPLY, f"the NSSF named the gateway {quoted(text)}, not an IP address")
