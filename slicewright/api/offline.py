"""The API with no orchestrator behind it, so that commands work the same while Slicewright is down."""

from collections.abc import Iterator
from contextlib import closing, contextmanager

from slicewright.api.app import create_app
from slicewright.api.context import Context
from slicewright.api.server import serving
from slicewright.deployment import Deployment
from slicewright.home import Home
from slicewright.settings.api import ApiSettings


@contextmanager
def serving_models(home: Home) -> Iterator[str]:
    deployment = Deployment(home)
    with (
        closing(deployment.store),
        closing(Context(deployment)) as context,
        serving(create_app(context), ApiSettings(), preferred_port=0) as url,
    ):
        yield url
