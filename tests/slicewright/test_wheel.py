"""The demo, from a built wheel and outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv

import pytest

from tests.support.cli import ROOT, processes_naming
from tests.support.system import eventually, missing


@pytest.fixture
def installed(tmp_path):
    """The wheel beside our libraries. Their path files are not followed, so the checkout is unseen."""
    source, environment = tmp_path / "source", tmp_path / "venv"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "*.egg-info", "__pycache__"))
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, source]
    subprocess.run(build, check=True, capture_output=True)
    shutil.rmtree(source)
    venv.create(environment, symlinks=True)
    install = [sys.executable, "-m", "pip", "--python", environment / "bin/python", "install", "--no-deps"]
    subprocess.run([*install, "--no-index", *tmp_path.glob("*.whl")], check=True, capture_output=True)
    (packages,) = environment.glob("lib/python*/site-packages")
    console = "slicewright/console/static"
    assert {file.relative_to(packages) for file in (packages / console).rglob("*")} == {
        file.relative_to(ROOT) for file in (ROOT / console).rglob("*")
    }
    (packages / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    return environment / "bin/slicewright"


@pytest.mark.integration
@pytest.mark.timeout(400)
def test_the_demo_runs_from_a_wheel_and_leaves_nothing(installed, tmp_path):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    environment = {"PATH": os.defpath, "HOME": str(scratch), "TMPDIR": str(scratch)}
    demo = subprocess.run(
        [installed, "demo", "--json"], cwd=scratch, env=environment, capture_output=True, text=True
    )
    assert demo.returncode == 0, demo.stderr
    eventually(lambda: not processes_naming(scratch))
    assert not list(scratch.iterdir())

    figures = json.loads(demo.stdout)
    assert [len(service["replicas"]) for service in figures["services"]] == [2, 3, 1]
    assert [ue["plane"] for ue in figures["ues"]] == ["video1", "video2", "web1", "web2"]
    if not figures["cloud"]["user_plane"]:
        missing("; ".join(figures["cloud"]["missing"]))
    for ue in figures["ues"][:3]:
        # The floor is low for a busy machine's sake. The ceiling shows the limit at work.
        assert 0.4 < ue["up_bps"] / ue["uprate_bps"] < 1.05
        assert 0.4 < ue["down_bps"] / ue["downrate_bps"] < 1.05
    scaling = figures["scaling"]
    assert (scaling["third_ue"]["spgwu"], scaling["left"]) == (scaling["twin"]["address"], "video1")
    assert scaling["third_ue"]["down_bps"] > 0.4 * 20_000_000
