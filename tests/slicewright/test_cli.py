"""The commands that need nothing running."""

import stat
import subprocess
import sys

import pytest

from tests.support.cli import EXAMPLES, ROOT, Slicewright


@pytest.fixture
def slicewright(tmp_path):
    return Slicewright(tmp_path)


def test_help_imports_no_heavy_library():
    probe = "import sys, slicewright.cli; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", probe], capture_output=True, text=True, check=True).stdout
    assert not {"sqlalchemy", "grpc", "fastapi", "pydantic", "yaml", "numpy", "google"} & set(loaded.split())


def test_check_gives_rates_as_integers(slicewright):
    plane = slicewright.json("check", EXAMPLES / "thesis.yaml")["contracts"]["video"]["planes"]["video1"]
    assert (plane["uprate_bps"], plane["downrate_bps"]) == (10_000_000, 20_000_000)


def test_the_demo_runs_the_shipped_example():
    assert (ROOT / "slicewright/demo/contracts.yaml").read_text() == (EXAMPLES / "thesis.yaml").read_text()


@pytest.mark.parametrize("command", ["check", "apply", "up"])
def test_a_bad_file_gets_its_line_and_cause(slicewright, command):
    file = slicewright.file("contracts:\n  web:\n    planes:\n      web1: {uprate: 5, downrate: 10 Mbps}\n")
    refused = slicewright.run(command, file, code=2)
    assert f"{file}:4" in refused.stderr
    assert "Mbps" in refused.stderr
    assert slicewright.home.pid() is None


def test_fixed_gateways_start_nothing(slicewright):
    assert "spgwc" in slicewright.run("up", "--detach", EXAMPLES / "nssf-alone.yaml", code=2).stderr
    assert not slicewright.home.path.exists()


def test_a_missing_file_and_a_bad_imsi_are_bad_input(slicewright):
    assert "nowhere.yaml" in slicewright.run("apply", "nowhere.yaml", code=2).stderr
    assert "scientific notation" in slicewright.run("select", "2.0893E+14", code=2).stderr


def test_bad_settings_get_their_line_from_a_detached_start(slicewright):
    slicewright.home.create()
    slicewright.home.settings_file.write_text("api:\n  prot: 9000\n")
    refused = slicewright.run("up", "--detach", code=2)
    assert "settings.yaml:2" in refused.stderr


def test_contracts_are_stored_while_it_is_down_and_kept_private(slicewright):
    assert "slicewright up" in slicewright.run("apply", EXAMPLES / "thesis.yaml").stderr
    assert slicewright.apply(slicewright.run("export").stdout) == []
    created = [event for event in slicewright.json("events")["events"] if event["subject"] == "web2"]
    assert {event["actor"] for event in created} == {"admin"}
    assert stat.S_IMODE((slicewright.home.path / "token").stat().st_mode) == 0o600
    assert stat.S_IMODE(slicewright.home.path.stat().st_mode) == 0o700
