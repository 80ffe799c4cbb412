import subprocess
import sys

import pytest

from tests.support.cli import ROOT

pytestmark = pytest.mark.integration


@pytest.mark.timeout(600)
def test_a_few_rounds_that_harm_every_part(user_plane):
    command = [sys.executable, "-m", "tests.faults", "--seed=906", "--rounds=4"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "4 rounds of seed 906 passed" in done.stdout
    for part in ("orchestrator", "nssf", "spgwu", "spgwc", "database", "disk", "cloud", "vtn", "ansible"):
        assert f" {part}" in done.stdout
