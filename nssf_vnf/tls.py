"""Reads TLS files for gRPC, which would accept bad ones and then fail on every call.

Each function raises ValueError, naming the option and the file.
"""

import ssl
from pathlib import Path

import grpc

File = str | Path | None


def channel_credentials(ca_file: File, cert_file: File, key_file: File) -> grpc.ChannelCredentials:
    if not ca_file:
        raise ValueError("the other TLS options need tls_ca_file")
    authority = _authority("tls_ca_file", ca_file)
    if not (cert_file or key_file):
        return grpc.ssl_channel_credentials(authority)
    return grpc.ssl_channel_credentials(
        authority, *_identity("tls_cert_file", cert_file, "tls_key_file", key_file)
    )


def server_credentials(cert_file: File, key_file: File, client_ca_file: File) -> grpc.ServerCredentials:
    """With `client_ca_file`, each client must show a certificate that it signed."""
    if not (cert_file or key_file):
        raise ValueError("tls_client_ca needs tls_cert and tls_key")
    identity = _identity("tls_cert", cert_file, "tls_key", key_file)
    authority = _authority("tls_client_ca", client_ca_file) if client_ca_file else None
    return grpc.ssl_server_credentials([identity], authority, require_client_auth=bool(authority))


def _authority(option: str, file: str | Path) -> bytes:
    certificates = _read(option, file)
    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(file)
    except ssl.SSLError as error:
        raise ValueError(f"{option} {str(file)!r} holds no PEM certificate") from error
    return certificates


def _identity(cert_option: str, cert_file: File, key_option: str, key_file: File) -> tuple[bytes, bytes]:
    if not (cert_file and key_file):
        raise ValueError(f"{cert_option} and {key_option} go together")
    certificate, key = _read(cert_option, cert_file), _read(key_option, key_file)
    try:
        # Without a password OpenSSL would ask for one on the terminal.
        ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_cert_chain(cert_file, key_file, password="")
    except ssl.SSLError as error:
        pair = f"{cert_option} {str(cert_file)!r} and {key_option} {str(key_file)!r}"
        raise ValueError(f"{pair} must be a PEM certificate and its key, without a passphrase") from error
    return key, certificate


def _read(option: str, file: str | Path) -> bytes:
    try:
        return Path(file).read_bytes()
    except OSError as error:
        raise ValueError(f"cannot read {option} {str(file)!r}: {error.strerror}") from error
