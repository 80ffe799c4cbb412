import os
import signal

import pytest
from hypothesis import HealthCheck, settings

from tests.support.mariadb import MariaDB

# As in the orchestrator: gRPC's fork handlers now and then abort an Ansible run.
os.environ.setdefault("GRPC_ENABLE_FORK_SUPPORT", "0")
os.environ.pop("SLICEWRIGHT_URL", None)  # The tests must never edit a developer's own orchestrator.
# A shell has its background jobs ignore Ctrl-C, which the commands under test would inherit.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """Files that are slow throughout come first, so that the quick ones fill the gaps at the end."""
    items.sort(key=lambda item: not item.getparent(pytest.Module).get_closest_marker("integration"))


@pytest.fixture(scope="session")
def mariadb(tmp_path_factory):
    server = MariaDB(tmp_path_factory.mktemp("mariadb"))
    server.start()
    yield server
    server.stop()


@pytest.fixture(params=["sqlite", pytest.param("mariadb", marks=pytest.mark.integration)])
def database_url(request, tmp_path):
    """An empty database, once of each kind."""
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path / 'test.db'}"
    return request.getfixturevalue("mariadb").new_database()
