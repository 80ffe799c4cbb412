import pytest

from tests.support.nnssf import Peer, running_nnssf, table


@pytest.fixture(scope="module")
def nnssf(tmp_path_factory):
    with running_nnssf(
        tmp_path_factory.mktemp("nnssf"), table(), default_nrf="http://nrf.example"
    ) as running:
        yield running


@pytest.fixture
def peer():
    with Peer() as server:
        yield server
