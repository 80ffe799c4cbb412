"""Metrics, logs, `status --watch`, `select --explain` and `doctor`."""

import json
import signal
import subprocess
import sys

import pytest
import requests
from prometheus_client.parser import text_string_to_metric_families

from tests.support.cli import EXAMPLES, Slicewright, running
from tests.support.system import eventually, free_port

pytestmark = pytest.mark.integration

IMSI = "208930100000403"


@pytest.fixture(scope="module")
def network(tmp_path_factory):
    with running(tmp_path_factory.mktemp("observed"), EXAMPLES / "nssf-paper.yaml") as network:
        yield network


def samples(network):
    with requests.Session() as session:
        session.trust_env = False
        reply = session.get(
            f"{network.home.api_url()}/metrics", headers={"Authorization": f"Bearer {network.home.token()}"}
        )
    return [sample for family in text_string_to_metric_families(reply.text) for sample in family.samples]


def total(found, name, **labels):
    values = [each.value for each in found if each.name == name and each.labels.items() >= labels.items()]
    return sum(values) if values else None


def test_explaining_records_nothing_and_metrics_count_what_is_recorded(network):
    network.require_user_plane()
    assert network.json("select", IMSI, "--explain")["plane"] == "video1"
    assert total(samples(network), "slicewright_sessions") == 0
    network.run("select", IMSI)
    eventually(lambda: total(samples(network), "slicewright_utilization_ratio", replica="video1") == 0)
    found = samples(network)
    assert total(found, "slicewright_sessions", plane="video1") == 1
    assert total(found, "slicewright_replicas", state="ready") == 2
    assert total(found, "slicewright_reconcile_seconds_count", kind="VSPGWUTenant", outcome="ready") >= 2
    assert total(found, "slicewright_nssf_selections_total") >= 1


def test_a_watch_follows_an_edit_which_the_log_has_as_json(network):
    command = [sys.executable, "-m", "slicewright", "status", "--watch", "--json"]
    with subprocess.Popen(command, env=network.environment, stdout=subprocess.PIPE) as watch:
        try:
            assert len(json.loads(watch.stdout.readline())["services"]) == 2
            network.apply(
                'contracts: {iot: {description: "a\\nb", planes: {p: {uprate: 1 Mbps, downrate: 1 Mbps}}}}'
            )
            assert any(len(json.loads(line)["services"]) == 3 for line in watch.stdout)
        finally:
            watch.send_signal(signal.SIGINT)
    assert watch.returncode == 0
    network.run("delete", "iot", "--wait")

    def logged():
        records = map(json.loads, network.home.log_file.read_text().splitlines())
        return [each for each in records if (each.get("event"), each.get("subject")) == ("create", "iot")]

    assert {record["actor"] for record in eventually(logged)} == {"admin"}


def test_the_doctor_finds_a_sound_system_sound(network):
    network.require_user_plane()
    verdicts = {check["subject"]: check["verdict"] for check in network.json("doctor")["checks"]}
    assert verdicts.keys() >= {
        "Model store",
        "HSS database",
        "Ansible",
        "C bridge",
        "Testbed",
        "NSSF",
        "sFlow",
    }
    assert set(verdicts.values()) == {"ok"}


def test_the_doctor_names_what_fails_and_its_remedy_but_no_password(tmp_path):
    nobody = f"127.0.0.1:{free_port()}"
    settings = {
        "hss_database": f"mysql://hss:hunter2@{nobody}/oai_db",
        "monitor": {"source": "sflow-rt", "sflow_rt": f"http://{nobody}"},
        "cloud": {"testbed": {"mode": "loopback"}},
    }
    checks = Slicewright(tmp_path, settings).json("doctor", code=1)["checks"]
    failed = {check["subject"]: check["remedy"] for check in checks if check["verdict"] == "failed"}
    assert failed.keys() == {"HSS database", "sFlow-RT"}
    assert "hss_database" in failed["HSS database"]
    assert "hunter2" not in json.dumps(checks)
