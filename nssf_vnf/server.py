"""Wires the NSSF together and runs it until it is told to stop."""

import gc
import logging
import signal
import sys
from collections.abc import Callable
from contextlib import ExitStack

from nssf_vnf.cache import TableCache
from nssf_vnf.config import Config
from nssf_vnf.database_link import DatabaseLink
from nssf_vnf.journal import Journal
from nssf_vnf.selector import Selector
from nssf_vnf.sql import Connection
from nssf_vnf.supervisor import NnssfProcess

log = logging.getLogger(__name__)

_STOP_SIGNALS = {signal.SIGTERM, signal.SIGINT}
_SIGNALS = {*_STOP_SIGNALS, signal.SIGHUP}
_TICK_SECONDS = 0.25


def serve(
    config: Config,
    on_listening: Callable[[], None] = lambda: None,
    on_tick: Callable[[bool], None] = lambda hangup: None,
) -> None:
    """Run until SIGTERM or SIGINT. Call it from the main thread, before any other has started.

    `on_tick` is called a few times a second, and told whether SIGHUP came.
    Raises ValueError for bad TLS files, and OSError if it cannot start.
    """
    # Blocked before threads start and inherit the mask, so that the signals wait for this one.
    signal.pthread_sigmask(signal.SIG_BLOCK, _SIGNALS)
    # While a million subscribers load, each step of an answer waits this long for its turn (5 ms by default).
    sys.setswitchinterval(0.001)
    # A full collection walks all assignments while answers wait, and they hold no cycles.
    gc.set_threshold(20_000, 50, 1000)
    with ExitStack() as stack:
        journal = Journal(config.state_dir)
        if config.ready_file:
            config.ready_file.unlink(missing_ok=True)
            stack.callback(config.ready_file.unlink, missing_ok=True)
        nnssf = NnssfProcess(config.path, config.state_dir) if config.nnssf else None
        if nnssf:
            stack.callback(nnssf.stop)
            nnssf.tend()  # It starts up while we do.
        if not _listen(config, journal, nnssf, stack):
            return
        if config.ready_file:
            config.ready_file.touch()
        on_listening()
        while True:
            received = signal.sigtimedwait(_SIGNALS, _TICK_SECONDS)
            if received and received.si_signo in _STOP_SIGNALS:
                return
            if nnssf:
                nnssf.tend()
            on_tick(received is not None)


def _listen(config: Config, journal: Journal, nnssf: NnssfProcess | None, stack: ExitStack) -> bool:
    """False if told to stop first."""
    from nssf_vnf.grpc_api import NssfServicer
    from nssf_vnf.grpc_server import GrpcServer
    from nssf_vnf.metrics import Metrics
    from nssf_vnf.tls import server_credentials

    credentials = server_credentials(*config.tls_files) if any(config.tls_files) else None
    server = GrpcServer()
    selector = Selector(journal, config.assignment_ttl, config.report_ttl, config.max_assignments)
    link = DatabaseLink(
        Connection(config.database),
        selector,
        TableCache(config.state_dir, config.database),
        sweep_seconds=min(config.assignment_ttl / 10, 60),
        on_ready=server.declare_serving,
    )
    metrics = Metrics(selector, link, nnssf)
    # Load before listening, so that a restart never refuses a UE that it could have served.
    loaded = link.refresh()
    link.start()
    if not _wait_until(loaded.is_set):
        return False
    stack.callback(link.stop, timeout=3)
    server.start(config.grpc, credentials, NssfServicer(selector, link, metrics))
    stack.callback(server.stop)
    log.info("gRPC is listening on %s, %s TLS", config.grpc, "with" if credentials else "without")
    if config.metrics:
        metrics.serve(config.metrics)
    return nnssf is None or _wait_until(nnssf.tend)


def _wait_until(condition: Callable[[], bool]) -> bool:
    while not condition():
        if signal.sigtimedwait(_STOP_SIGNALS, 0.01):
            return False
    return True
