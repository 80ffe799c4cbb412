"""The plan commands. Most run in this process, which spares each the import of NumPy and matplotlib."""

import json
import shutil
import subprocess
import sys

import pytest

from slicewright.cli import main
from tests.support.chains import EXAMPLES


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def run(line, code=0):
        monkeypatch.setattr(sys, "argv", ["slicewright", *line.split()])
        with pytest.raises(SystemExit) as stop:
            main()
        out, err = capsys.readouterr()
        assert stop.value.code == code, err
        run.err = err
        return err if code else json.loads(out) if "--json" in line else out

    return run


def test_help_imports_nothing_heavy():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "slicewright", "plan", "--help"],
        capture_output=True,
        text=True,
    )
    assert all(command in done.stdout for command in ("chain", "size", "workload", "epc", "day"))
    assert not any(heavy in done.stderr for heavy in ("numpy", "matplotlib", "core_planner"))


def test_chain_json(run):
    result = run("plan chain mme.yaml --simulate --jobs 2000 --budget 2ms --json")
    assert result["mean_response_s"] == pytest.approx(1048.94e-6, rel=1e-5)
    assert {"name", "arrival_rate", "utilization", "response_s"} <= result["nodes"][0].keys()
    assert result["jackson"]["mean_response_s"] > result["mva"]["mean_response_s"]
    assert result["simulation"]["jobs"] == 2000
    at_capacity = run(f"plan chain mme.yaml --arrivals {result['capacity']['arrival_rate']} --json")
    assert at_capacity["mean_response_s"] == pytest.approx(0.002)


def test_size_json(run):
    result = run("plan size mme.yaml --budget 0.0007 --arrivals 50000 --max-cores 4 --json")
    assert result["total_cores"] == sum(node["instances"] * node["cores"] for node in result["nodes"])
    assert result["saving"] == 1 - result["total_cores"] / result["separately"]["total_cores"]


def test_a_written_trace_gives_the_same_estimate(run, tmp_path):
    made = run("plan workload --users 500 --duration 10min --trace t.csv --events e.csv --json")["generated"]
    read = run("plan workload t.csv --plot t.png --json")["trace"]
    assert [read[key] for key in ("packet_rate", "hurst")] == [made["packet_rate"], made["hurst"]]
    assert (tmp_path / "e.csv").read_text().count(",HO") == round(made["procedures"]["HO"] * 600)


def test_epc_writes_contracts_that_check_takes(run, tmp_path):
    plan = run(
        "plan epc enbs.csv clouds.csv --parameters epc-parameters.yaml"
        " --contracts c.yaml --assignment a.csv --json"
    )
    assert list(run("check c.yaml --json")["contracts"]) == [cloud["name"] for cloud in plan["clouds"]]
    assert (tmp_path / "a.csv").read_text().count(",cloud1,") == plan["clouds"][0]["enbs"]
    assert "was not written" in run("plan epc --users 1000 --contracts d.yaml --uprate 5", 2)
    assert not (tmp_path / "d.yaml").exists()


def test_a_saved_region_gives_the_same_plan_with_the_printed_area(run):
    made = run("plan epc --users 5000 --density 300 --save a/b --json")
    area = run.err.split("--area ")[1].split()[0]
    read = run(f"plan epc a/b/enbs.csv a/b/clouds.csv --area {area} --clouds 4 --json")
    assert (read["area_km2"], read["total_cores"]) == (pytest.approx(made["area_km2"]), made["total_cores"])
    assert "warning: --clouds is ignored" in run.err


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("chain orchestrator.yaml --simulate --jobs 1000", "95% confidence"),
        ("chain mme-costs.yaml --budget 1ms --scale W", "736,370"),
        ("size epc-control.yaml --budget 1.5ms", "22 cores"),
        ("workload --users 300 --machines 300 --generate --duration 300", "Hurst parameter"),
        ("epc --users 50000 --save region", "centralized"),
        ("day mme.yaml --budget 1ms --profile commuters.csv --peak 9000 --surge 15:00 20min 2", "predictive"),
    ],
)
def test_each_command_gives_a_table_and_a_picture(run, tmp_path, line, shown):
    assert shown in run(f"plan {line} --plot out.svg")
    assert "<svg" in (tmp_path / "out.svg").read_text()


def test_a_name_is_not_taken_for_markup_or_a_formula(run, tmp_path):
    (tmp_path / "odd.yaml").write_text(r"nodes: [{name: '[bold]$\frac$', rate: 2, arrivals: 1}]")
    assert r"[bold]$\frac$" in run("plan chain odd.yaml --plot odd.png")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("chain mme.yaml --arrivals 9000", "'W' is unstable"),
        ("chain missing.yaml", "no such file"),
        ("chain mme.yaml --scale W", "needs --budget"),
        ("chain mme.yaml --plot out.txt", "must end in .png"),
        ("size mme.yaml --budget 0.1ms", "100 µs cannot be met"),
        ("size mme.yaml --budget soon", "'soon' is not a number"),
        ("workload --model broadbnd", "did you mean 'broadband'"),
        ("workload --session-interval 60", "cannot start every 60 s"),
        ("epc enbs.csv", "give either"),
        ("epc --users 1000 --density 1e-310", "density must be at least"),
        ("epc --users 1000 --save mme.yaml/x", "mme.yaml is not a folder"),
        ("day mme.yaml --budget 1ms --surge noon 1 1", "'noon' is not a time"),
    ],
)
def test_bad_input_exits_with_2_and_its_cause(run, line, message):
    assert message in run(f"plan {line}", 2)
