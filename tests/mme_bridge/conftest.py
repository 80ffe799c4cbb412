import socket

import pytest

from mme_bridge.build import build
from nssf_vnf.table import Subscriber
from tests.support.bridge import compile_caller
from tests.support.nssf import running_nssf, two_services
from tests.support.system import require


@pytest.fixture(scope="session")
def bridge_library(tmp_path_factory):
    require("cc")
    return build(tmp_path_factory.mktemp("bridge") / "a folder")


@pytest.fixture(scope="session")
def caller(bridge_library):
    return compile_caller(bridge_library)


@pytest.fixture(scope="module")
def nssf(tmp_path_factory):
    """IMSIs that end in 11, 12, 23 and 24 get video1, video2, web1 and web2."""
    subscribers = [Subscriber("001019000000001", ("web", "video")), Subscriber("001019000000002", ("web",))]
    with running_nssf(tmp_path_factory.mktemp("nssf"), two_services(imsi_digits=2), subscribers) as running:
        yield running


@pytest.fixture
def closed_target():
    """A port of ours on which nothing listens."""
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{reserved.getsockname()[1]}"
