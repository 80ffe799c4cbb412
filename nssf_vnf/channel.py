"""The gRPC channel to an NSSF, for the Python client and the MME's library."""

import grpc

from nssf_vnf.tls import File, channel_credentials


def open_channel(
    target: str, ca_file: File, cert_file: File, key_file: File, server_name: str | None, patience: float = 0
) -> grpc.Channel:
    """Raises ValueError for bad TLS files. A silent host gets `patience` seconds, but 2 to 20."""
    patience_ms = int(1000 * min(max(patience, 2), 20))
    options: list[tuple[str, int | str]] = [
        # By default the pause between attempts grows to two minutes, and a name is kept for 30 s.
        ("grpc.initial_reconnect_backoff_ms", 100),
        ("grpc.max_reconnect_backoff_ms", 100),
        ("grpc.dns_min_time_between_resolutions_ms", 1000),
        # In spite of its name, this is how long one attempt may take.
        ("grpc.min_reconnect_backoff_ms", patience_ms),
        # Pings are too rare to matter. Having them on makes the timeout the socket's TCP_USER_TIMEOUT,
        # which ends a connection to a host that vanished.
        ("grpc.keepalive_time_ms", 600_000),
        ("grpc.keepalive_timeout_ms", patience_ms),
        # The first attach after a quiet night should not spend its deadline on a handshake.
        ("grpc.client_idle_timeout_ms", 2**31 - 1),
        ("grpc.enable_http_proxy", 0),
        # A new channel must not inherit another's failed connection.
        ("grpc.use_local_subchannel_pool", 1),
        ("grpc.max_receive_message_length", 32 * 1024 * 1024),
    ]
    if not (ca_file or cert_file or key_file or server_name):
        return grpc.insecure_channel(target, options)
    if server_name:
        options.append(("grpc.ssl_target_name_override", server_name))
    return grpc.secure_channel(target, channel_credentials(ca_file, cert_file, key_file), options)
