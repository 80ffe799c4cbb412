import os
import signal
import socket
import subprocess
import sys

import pytest

from tests.support.cli import processes_naming
from tests.support.nssf import ROOT, Nssf, running_nssf, two_services
from tests.support.system import eventually, free_port

pytestmark = pytest.mark.integration


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def test_nnssf_listens_before_ready_comes_back_and_ends_with_a_killed_parent(tmp_path):
    def children():
        return set(processes_naming(nssf.config)) - {nssf.process.pid}

    port = free_port()
    with running_nssf(tmp_path, two_services(), nnssf=f"127.0.0.1:{port}") as nssf, nssf.client() as client:
        assert listens(port)
        [child] = children()
        os.kill(child, signal.SIGKILL)
        eventually(lambda: "nnssf_restarts_total 1.0" in client.metrics() and listens(port), 60)
        assert len(children() - {child}) == 1
        nssf.stop(signal.SIGKILL)
        eventually(lambda: not children())


def test_an_nnssf_that_cannot_listen_fails_the_start(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        address = f"127.0.0.1:{taken.getsockname()[1]}"
        nssf = Nssf(tmp_path, nnssf=address)
        command = [sys.executable, "-m", "nssf_vnf", nssf.config]
        result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=60)
    assert (result.returncode, nssf.ready_file.exists()) == (1, False)
    assert address in result.stderr
    assert "Traceback" not in result.stderr
