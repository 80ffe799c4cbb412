import pytest

from local_testbed import probe
from tests.faults.rounds import started_game
from tests.support.system import missing


@pytest.fixture(scope="package")
def user_plane():
    if lacking := probe.survey().missing:
        missing("; ".join(lacking))


@pytest.fixture(scope="package")
def started(user_plane, tmp_path_factory):
    with started_game(tmp_path_factory.mktemp("faults"), "sqlite") as game:
        yield game


@pytest.fixture
def game(started):
    """In order before the test, and after it."""
    yield started
    assert started.recover() == []
