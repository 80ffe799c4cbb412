"""The real API on loopback, with no orchestrator behind it."""

from contextlib import closing, contextmanager

import httpx

from slicewright.accounts.identity import Role
from slicewright.api.app import create_app
from slicewright.api.context import Context
from slicewright.api.server import serving
from slicewright.deployment import Deployment
from tests.support.cli import Slicewright

PASSWORD = "correct hörse: battery"
WEB = "contracts: {web: {planes: {web1: {uprate: 5 Mbps, downrate: 10 Mbps}}}}\n"
TENANTS = "/xosapi/v1/vspgwu/vspgwutenants"
FLAVORS = "/xosapi/v1/core/flavors"


def bearer(token):
    return {"Authorization": f"Bearer {token}"}


class Served:
    """`admin` is a client with the home's token, and `stranger` one with no login."""

    def __init__(self, cli, app, url, stranger, admin):
        self.cli, self.app, self.url, self.stranger, self.admin = cli, app, url, stranger, admin
        self.context = app.state.context
        self.store, self.accounts = self.context.store, self.context.accounts

    def user(self, name, role=Role.OPERATOR, password=None):
        """Add one, and return the header with a token of theirs."""
        self.accounts.add(name, role, password)
        return bearer(self.accounts.new_token(name))


@contextmanager
def served(folder, settings=None, verify=False):
    cli = Slicewright(folder, settings)
    deployment = Deployment(cli.home)
    with closing(deployment.store), closing(Context(deployment)) as context:
        app = create_app(context)
        with serving(app, deployment.settings.api, preferred_port=0) as url:
            options = {"base_url": url, "trust_env": False, "timeout": 120, "verify": verify}
            options["limits"] = httpx.Limits(keepalive_expiry=1)  # Well before the server hangs up.
            with (
                httpx.Client(**options) as stranger,
                httpx.Client(**options, headers=bearer(cli.home.token())) as admin,
            ):
                yield Served(cli, app, url, stranger, admin)
