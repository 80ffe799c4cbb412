"""Reads the bridge's TLS files. gRPC would accept bad ones, and then fail on every call."""

import os
import ssl
from pathlib import Path

import grpc

from mme_bridge.status import BridgeError, Status


def credentials(
    ca_file: bytes | None, cert_file: bytes | None, key_file: bytes | None
) -> grpc.ChannelCredentials:
    if not ca_file:
        raise BridgeError(Status.BAD_ARGUMENT, "the other TLS options need tls_ca_file")
    if bool(cert_file) != bool(key_file):
        raise BridgeError(Status.BAD_ARGUMENT, "tls_cert_file and tls_key_file go together")
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    authority = _read("tls_ca_file", ca_file)
    try:
        context.load_verify_locations(ca_file)
    except ssl.SSLError as error:
        reason = f"tls_ca_file {os.fsdecode(ca_file)!r} holds no PEM certificate"
        raise BridgeError(Status.BAD_ARGUMENT, reason) from error
    if not (cert_file and key_file):
        return grpc.ssl_channel_credentials(authority)

    certificate, key = _read("tls_cert_file", cert_file), _read("tls_key_file", key_file)
    try:
        # Without a password OpenSSL would ask for one on the terminal.
        context.load_cert_chain(cert_file, key_file, password="")
    except ssl.SSLError as error:
        pair = f"tls_cert_file {os.fsdecode(cert_file)!r} and tls_key_file {os.fsdecode(key_file)!r}"
        reason = f"{pair} must be a PEM certificate and its key, without a passphrase"
        raise BridgeError(Status.BAD_ARGUMENT, reason) from error
    return grpc.ssl_channel_credentials(authority, key, certificate)


def _read(option: str, name: bytes) -> bytes:
    path = os.fsdecode(name)
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise BridgeError(Status.BAD_ARGUMENT, f"cannot read {option} {path!r}: {error.strerror}") from error
