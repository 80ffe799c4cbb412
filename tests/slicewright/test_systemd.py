import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.cli import ROOT
from tests.support.system import require


@pytest.mark.integration
def test_systemd_finds_no_fault_in_the_units(tmp_path):
    for unit in (ROOT / "systemd").iterdir():
        text = unit.read_text().replace("/opt/slicewright/bin", str(Path(sys.executable).parent))
        (tmp_path / unit.name).write_text(text)
    command = [require("systemd-analyze"), "verify", "--recursive-errors=no", *tmp_path.iterdir()]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "slicewright" not in done.stderr
