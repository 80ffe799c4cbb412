"""The orchestrator and its API, running in this process."""

import gc
import logging
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from model_store import StoreError
from slicewright.api.app import create_app
from slicewright.api.context import Context
from slicewright.api.server import serving
from slicewright.deployment import Deployment
from slicewright.errors import Failure
from slicewright.home import Home, write_private
from slicewright.infrastructure import Infrastructure
from slicewright.logs import logging_to
from slicewright.orchestrator import Orchestrator
from synchronizers.faults import Fault

log = logging.getLogger(__name__)


@contextmanager
def running(home: Home, infrastructure: Infrastructure | None = None) -> Iterator[str]:
    """Yield the API's URL. `infrastructure` takes the place of the one that the settings choose."""
    # gRPC's fork handlers would stall each Ansible run, whose child only goes on to exec.
    os.environ.setdefault("GRPC_ENABLE_FORK_SUPPORT", "0")
    with home.occupied(), ExitStack() as stops:
        try:
            deployment = Deployment(home)
            stops.callback(deployment.store.close)
            stops.enter_context(logging_to(home.log_file, deployment.settings.log))
            orchestrator = Orchestrator(deployment, infrastructure)
            context = Context(deployment, orchestrator)
            stops.callback(context.close)
            # Listening comes first: a port in use must not cost a running testbed its life.
            context.url = stops.enter_context(serving(create_app(context), deployment.settings.api))
            orchestrator.start(stops)
        except (StoreError, Fault) as error:
            raise Failure(str(error)) from error
        gc.freeze()  # Else each full collection walks all that was imported, and stalls every thread.
        write_private(home.url_file, context.url + "\n")
        log.info("serving", extra={"fields": {"url": context.url}})
        yield context.url
