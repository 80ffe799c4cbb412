"""What the routes work on."""

from typing import TYPE_CHECKING, Annotated

from anyio import CapacityLimiter
from fastapi import Depends, Request

from nssf_vnf.client import NssfClient
from slice_control.nssf_link import NssfLink
from slice_control.recent_load import RecentLoad
from slicewright.accounts.store import Accounts
from slicewright.api.passwords import PasswordGate
from slicewright.api.revisions import RevisionWatch
from slicewright.deployment import Deployment

if TYPE_CHECKING:
    from slicewright.orchestrator import Orchestrator


class Context:
    """With no orchestrator, the models can be read and edited, and nothing is enacted."""

    def __init__(self, deployment: Deployment, orchestrator: "Orchestrator | None" = None) -> None:
        self.deployment = deployment
        self.store = deployment.store
        self.orchestrator = orchestrator
        self.url = ""
        self.accounts = Accounts(deployment.settings.database, deployment.home.token)
        self.passwords = PasswordGate(self.accounts)
        self.revisions = RevisionWatch(self.store)
        # A status may wait for a silent NSSF, so it must not take the threads that other requests need.
        self.status_threads = CapacityLimiter(4)
        self._nssf = NssfLink(timeout=5.0)
        self.recent_load = RecentLoad()
        if orchestrator:
            orchestrator.control.loop.observers.append(self.recent_load.observe)

    def nssf(self) -> NssfClient:
        return self._nssf.client(self.store.snapshot())

    def close(self) -> None:
        self._nssf.close()
        self.passwords.close()
        self.accounts.close()


async def _context(request: Request) -> Context:
    context: Context = request.app.state.context
    return context


Current = Annotated[Context, Depends(_context)]
