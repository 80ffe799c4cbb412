import json
import signal
import subprocess
import sys
from contextlib import contextmanager

import httpx
import pytest

from model_store import ModelStore
from nssf_vnf.client import Code, NssfClient, Refused
from nssf_vnf.database import write_table
from slicewright.home import Home
from slicewright.nssf_alone import run_alone
from slicewright.nssf_file import read_slices
from slicewright.settings import load_settings
from slicewright.settings.nssf import NssfSettings
from tests.support.cli import EXAMPLES, Slicewright, processes_naming
from tests.support.nnssf import SELECTION, pdu_query
from tests.support.nssf import two_services
from tests.support.system import eventually, free_port
from user_files import InputError

EXAMPLE = (EXAMPLES / "nssf-alone.yaml").read_text()
VIDEO_USERS, SENSOR = ["001010000000001", "001010000000002"], "001020000000001"


def address():
    return f"127.0.0.1:{free_port()}"


@contextmanager
def alone(cli, *arguments):
    """Yields the process, its endpoints and its log. It must then stop cleanly."""
    printed, log = cli.folder / "printed", cli.folder / "log"
    command = [sys.executable, "-m", "slicewright", "nssf", "--json", "--grpc", address(), *arguments]
    with printed.open("w") as stdout, log.open("w") as stderr:
        process = subprocess.Popen(command, env=cli.environment, stdout=stdout, stderr=stderr)
    try:
        eventually(lambda: printed.read_text().endswith("\n}\n") or process.poll() is not None, 60)
        assert process.poll() is None, log.read_text()
        yield process, json.loads(printed.read_text())["endpoints"], log
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 0
        assert "Traceback" not in log.read_text()
        assert not processes_naming(cli.home.path)
    finally:
        process.kill()
        process.wait()


@pytest.mark.integration
def test_a_file_serves_both_cores_and_is_followed_as_it_is_edited(tmp_path):
    cli = Slicewright(tmp_path)
    file = cli.file(f'{EXAMPLE}  - {{imsi: "{SENSOR}", service: sensors}}\n')
    with (
        alone(cli, file, "--nnssf", address(), "--metrics", address()) as (process, endpoints, log),
        NssfClient(endpoints["grpc"], 30) as mme,
        httpx.Client(trust_env=False, timeout=30) as http,
    ):
        assert [mme.select(imsi).spgwu for imsi in VIDEO_USERS] == ["192.0.2.11", "192.0.2.12"]
        with pytest.raises(Refused) as caught:
            mme.select(SENSOR)
        assert caught.value.code is Code.NO_GATEWAY
        reply = http.get(endpoints["nnssf"] + SELECTION, params=pdu_query({"sst": 3}))
        assert reply.json()["nsiInformation"]["nsiId"] == "sensors"
        assert 'selections_total{result="ok"} 2.0' in http.get(endpoints["metrics"]).text

        file.write_text(EXAMPLE.replace("192.0.2.21", "192.0.2.300"))
        eventually(lambda: "192.0.2.300" in log.read_text())
        process.send_signal(signal.SIGHUP)
        eventually(lambda: log.read_text().count("192.0.2.300") == 2)
        assert mme.select("001030000000001").spgwu == "192.0.2.21"

        file.write_text(EXAMPLE.replace("[192.0.2.11, 192.0.2.12]", "[192.0.2.12, 192.0.2.13]"))
        eventually(lambda: mme.state().version == 2)
        assert [mme.select(imsi).spgwu for imsi in VIDEO_USERS] == ["192.0.2.13", "192.0.2.12"]
        second = cli.run("nssf", EXAMPLES / "nssf-alone.yaml", "--grpc", address(), "--nnssf", "off", code=1)
        assert ("another NSSF" in second.stderr, mme.state(refresh=True).version) == (True, 2)


@pytest.mark.integration
def test_the_database_is_named_in_the_environment(tmp_path):
    cli = Slicewright(tmp_path, {"nssf": {"max_assignments": 1}})
    cli.environment["HSS"] = f"sqlite:///{tmp_path}/hss.db"
    write_table(cli.environment["HSS"], two_services(default="web"))
    with (
        alone(cli, "--database", "env:HSS", "--nnssf", "off") as (_, endpoints, _),
        NssfClient(endpoints["grpc"], 30) as mme,
    ):
        served, refused = mme.select_batch(VIDEO_USERS)
        assert (served.spgwc, refused.code, endpoints["nnssf"]) == ("10.1.0.2", Code.SERVICE_FULL, None)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({}, "give a contract file or --database"),
        ({"database": "mysql://nssf:hunter2@db.invalid/hss"}, "holds a password"),
        ({"database": "env:NO_SUCH_VARIABLE"}, "NO_SUCH_VARIABLE is not set"),
        ({"database": "hss.db"}, "database URL must be"),
        ({"database": "sqlite:///hss.db", "nnssf": "7777"}, "HOST:PORT"),
    ],
)
def test_bad_flags_are_refused(tmp_path, monkeypatch, options, cause):
    monkeypatch.setenv("SLICEWRIGHT_HOME", str(tmp_path))
    with pytest.raises(InputError, match=cause) as caught:
        run_alone(None, options, print)
    assert "hunter2" not in str(caught.value)


@pytest.mark.parametrize("name", ["a%41", "a?b", "50% é#"])
def test_the_embedded_databases_are_in_the_home_whatever_its_name(tmp_path, monkeypatch, name):
    monkeypatch.setenv("SLICEWRIGHT_HOME", str(tmp_path / name))
    settings = load_settings(Home())
    ModelStore(settings.database).close()
    write_table(settings.hss_database, two_services())
    assert [path.name for path in tmp_path.iterdir()] == [name]
    assert {path.name for path in (tmp_path / name).glob("*.db")} == {"models.db", "hss.db"}
    with pytest.raises(InputError, match="HOST:PORT"):  # It got past the search for hss.db.
        run_alone(None, {"grpc": "50051"}, print)


@pytest.mark.parametrize("name", ["a%41", "a?b"])
def test_a_home_keeps_the_models_that_it_has_outside_but_takes_no_other_homes(tmp_path, name):
    home = Home(tmp_path / name)
    ModelStore(unquoted := f"sqlite:///{home.path}/models.db").close()
    assert load_settings(home).database == unquoted
    Home(tmp_path / "aA" if "%" in name else tmp_path).token()
    assert load_settings(home).database != unquoted


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("    spgwc: 192.0.2.20\n", "", 10, "web needs spgwc"),
        (", spgwu: 192.0.2.21", "", 14, "web1 needs spgwu"),
        ("    snssai: {sst: 3}\n", "", 16, "or an snssai"),
        ("192.0.2.10", "192.0.2.10:2123", 7, "with no port"),
        ("192.0.2.12", "0.0.0.0", 9, "not an address at which"),
        ("default: web", "default: wbe", 2, "unknown service"),
    ],
)
def test_a_fault_in_the_file_has_its_line(tmp_path, old, new, line, cause):
    file = tmp_path / "slices.yaml"
    file.write_text(EXAMPLE.replace(old, new))
    with pytest.raises(InputError, match=cause) as caught:
        read_slices(str(file))
    assert [problem.line for problem in caught.value.problems] == [line]


def test_numbers_are_the_free_ones_in_file_order(tmp_path):
    file = tmp_path / "slices.yaml"
    file.write_text(
        EXAMPLE.replace("  web:\n", "  web:\n    number: 1\n").replace("{uprate: 5", "{number: 1, uprate: 5")
    )
    table, _ = read_slices(str(file))
    assert [(each.number, each.planes[0].number) for each in table.services] == [(2, 2), (1, 1), (3, 3)]


def test_only_what_was_set_reaches_the_server():
    tls = {"tls_cert": "/etc/nssf.crt", "tls_key": "/etc/nssf.key"}
    settings = NssfSettings(nnssf_port=7778, max_assignments=5, sbi=tls)
    assert (NssfSettings().server_config(), NssfSettings().nnssf_scheme) == ({}, "http")
    assert (settings.server_config(), settings.nnssf_scheme) == ({"sbi": tls, "max_assignments": 5}, "https")
    assert settings.ports() == {"nnssf": 7778}
    with pytest.raises(ValueError, match="together"):
        NssfSettings(sbi={"tls_cert": "/etc/nssf.crt"})
