"""Wires the NSSF together and runs it until it is told to stop."""

import logging
import signal
import sys

from nssf_vnf.config import Config
from nssf_vnf.database_link import DatabaseLink
from nssf_vnf.journal import Journal
from nssf_vnf.selector import Selector
from nssf_vnf.sql import Connection

log = logging.getLogger(__name__)

_STOP_SIGNALS = {signal.SIGTERM, signal.SIGINT}


def serve(config: Config) -> None:
    """Run until SIGTERM or SIGINT. Call it from the main thread, before any other has started."""
    # Blocked before threads start and inherit the mask, so that the signals wait for this one.
    signal.pthread_sigmask(signal.SIG_BLOCK, _STOP_SIGNALS)
    from nssf_vnf.grpc_api import NssfServicer, start_server

    # While a million subscribers load, each step of an answer waits this long for its turn (5 ms by default).
    sys.setswitchinterval(0.001)
    connection = Connection(config.database)
    selector = Selector(Journal(config.state_dir), config.assignment_ttl, config.report_ttl)
    if config.ready_file:
        config.ready_file.unlink(missing_ok=True)
    link = DatabaseLink(connection, selector, sweep_seconds=min(config.assignment_ttl / 10, 60))
    # Load before listening, so that a restart never refuses a UE that it could have served.
    loaded = link.refresh()
    link.start()
    while not loaded.wait(0.1):
        if signal.sigpending() & _STOP_SIGNALS:
            return
    server = start_server(config.grpc, NssfServicer(selector, link))
    try:
        log.info("listening on %s", config.grpc)
        if config.ready_file:
            config.ready_file.touch()
        signal.sigwait(_STOP_SIGNALS)
    finally:
        server.stop(grace=1).wait()
        link.stop(timeout=3)
        if config.ready_file:
            config.ready_file.unlink(missing_ok=True)
