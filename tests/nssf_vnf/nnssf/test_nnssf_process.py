import json
import signal
import socket
import ssl
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import httpx
import pytest

from nssf_vnf.cache import TableCache
from nssf_vnf.database import write_table
from nssf_vnf.nnssf.config import Config
from nssf_vnf.schema import Versions
from nssf_vnf.sql import Connection
from nssf_vnf.table import SliceTable
from tests.support.nnssf import (
    ROOT,
    SELECTION,
    VIDEO,
    WEB,
    Nnssf,
    Peer,
    pdu_query,
    query,
    running_nnssf,
    service,
    table,
)
from tests.support.system import eventually, require


def run_to_its_end(nnssf):
    return subprocess.run(nnssf.command, cwd=ROOT, capture_output=True, text=True, timeout=60)


def test_no_failed_or_wrong_answer_while_the_table_is_swapped_100_times(tmp_path):
    def generation(number):
        snssais = {"web": WEB, "video": VIDEO}
        return SliceTable(tuple(service(name, s, nsi_id=f"{name} {number}") for name, s in snssais.items()))

    written, seen, done = [0], set(), threading.Event()

    def load():
        """Each reply must be of one table, which is no older than the last that this client saw."""
        both, last = query("registration", {"requestedNssai": [WEB, VIDEO]}), 0
        with nnssf.client() as client:
            while not done.is_set():
                [access] = client.get(SELECTION, params=both).raise_for_status().json()["allowedNssaiList"]
                web, video = (
                    entry["nsiInformationList"][0]["nsiId"] for entry in access["allowedSnssaiList"]
                )
                number = int(web.removeprefix("web "))
                assert video == f"video {number}"
                assert last <= number <= written[0]
                seen.add(last := number)

    with running_nnssf(tmp_path, generation(0)) as nnssf, ThreadPoolExecutor() as pool:
        clients = [pool.submit(load) for _ in range(3)]
        try:
            for number in range(1, 101):
                written[0] = number
                write_table(nnssf.database, generation(number))
                eventually(lambda: written[0] in seen or any(client.done() for client in clients))
        finally:
            done.set()
        for client in clients:
            client.result()
    assert seen >= set(range(1, 101))


@pytest.mark.integration
def test_it_waits_for_a_table_and_outlives_it(tmp_path, database_url):
    with running_nnssf(tmp_path, None, database_url) as nnssf:
        assert nnssf.pdu_session(WEB).json()["status"] == 503
        write_table(database_url, table())
        eventually(lambda: nnssf.pdu_session(WEB).is_success)
        complaints = nnssf.log.read_text().count("waiting for the database")
        with closing(Connection(database_url)) as connection:
            connection.run("DROP TABLE nssf_versions")
        eventually(lambda: nnssf.log.read_text().count("waiting for the database") > complaints)
        assert nnssf.pdu_session(VIDEO).is_success
        nnssf.set_video(ready=False)


def test_a_start_with_the_database_damaged_serves_the_cached_table(tmp_path):
    database = tmp_path / "hss.db"
    database.write_text("not a database" * 100)
    (tmp_path / "state").mkdir()
    TableCache(tmp_path / "state", f"sqlite:///{database}").save(Versions(), table())
    with running_nnssf(tmp_path, None) as nnssf:
        assert nnssf.pdu_session(WEB).is_success


def test_a_port_or_a_folder_in_use_is_refused(tmp_path, nnssf):
    second = Nnssf(tmp_path)
    second.config.write_text(second.config.read_text().replace(second.address, nnssf.address))
    result = run_to_its_end(second)
    assert (result.returncode, f"cannot listen on {nnssf.address}" in result.stderr) == (1, True)
    result = run_to_its_end(nnssf)
    assert (result.returncode, "another NSSF is using" in result.stderr) == (1, True)
    assert nnssf.ready_file.exists()


def test_it_ends_with_its_parent(tmp_path):
    nnssf = Nnssf(tmp_path)
    nnssf.command = [
        sys.executable,
        "-c",
        "import subprocess, sys; subprocess.run(sys.argv[1:])",
        *nnssf.command,
    ]
    nnssf.start()
    nnssf.stop(signal.SIGKILL)

    def is_gone():
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", int(nnssf.address.partition(":")[2]))) != 0

    eventually(lambda: is_gone() and not nnssf.ready_file.exists())


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"nnssf": "7777"}, "HOST:PORT"),
        ({"sbi": []}, "must be an object"),
        ({"sbi": {"tls_crt": "a"}}, "no key 'tls_crt'"),
        ({"sbi": {"tls_cert": "a"}}, "given together"),
        ({"sbi": {"tls_client_ca": "a"}}, "needs"),
        ({"sbi": {"nrf": "nrf.example:7777"}}, "http or https URL"),
        ({"sbi": {"nf_instance_id": "1"}}, "UUID"),
        ({"sbi": {"nrf": "http://nrf.example"}, "nnssf": "[::]:7777"}, "sbi.advertise"),
    ],
)
def test_bad_settings(tmp_path, change, message):
    path = Nnssf(tmp_path).config
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(ValueError, match=message):
        Config.read(path)


def test_it_registers_beats_registers_again_and_says_goodbye(tmp_path):
    answers = [503, (201, {"heartBeatTimer": 1}, {}), 204, 404]
    with (
        Peer(lambda request: answers.pop(0) if answers else 204) as nrf,
        running_nnssf(tmp_path, table(), nrf=nrf.url, advertise="nssf.example:80") as nnssf,
    ):
        nrf.received(5)
        refused, put, beat, unknown, again = nrf.requests[:5]
        assert refused == put == again
        assert (put.method, put.path) == ("PUT", f"/nnrf-nfm/v1/nf-instances/{put.json['nfInstanceId']}")
        assert (put.json["nfType"], put.json["fqdn"]) == ("NSSF", "nssf.example")
        assert beat == unknown
        assert beat[:3] == ("PATCH", put.path, "application/json-patch+json")
        assert nnssf.pdu_session(WEB).json()["nsiInformation"]["nrfId"].startswith(nrf.url)
        assert nnssf.stop() == 0
        assert nrf.requests[-1][:2] == ("DELETE", put.path)
        assert not nnssf.ready_file.exists()
        nrf.requests.clear()
        nnssf.start()
        assert nrf.received(1) == put


def test_it_says_goodbye_also_when_its_registration_has_had_no_answer(tmp_path):
    with Peer(lambda _: 504) as nrf, running_nnssf(tmp_path, table(), nrf=nrf.url) as nnssf:
        nrf.received(1)
        assert nnssf.stop() == 0
        assert nrf.requests[-1].method == "DELETE"


def test_mutual_tls_in_both_directions(tmp_path):
    cert, key = str(tmp_path / "cert.pem"), str(tmp_path / "key.pem")
    options = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=nf"
    options += " -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE"
    command = [require("openssl"), *options.split(), "-out", cert, "-keyout", key]
    subprocess.run(command, check=True, capture_output=True)
    serving = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH, cafile=cert)
    serving.verify_mode = ssl.CERT_REQUIRED
    serving.set_alpn_protocols(["h2"])
    known, stranger = ssl.create_default_context(cafile=cert), ssl.create_default_context(cafile=cert)
    for context in (serving, known):
        context.load_cert_chain(cert, key)
    files = {"tls_cert": cert, "tls_key": key, "tls_client_ca": cert, "tls_server_ca": cert}

    def get(context):
        with httpx.Client(http2=True, verify=context, trust_env=False, timeout=30) as client:
            return client.get(f"https://{nnssf.address}{SELECTION}", params=pdu_query(WEB))

    with Peer(tls=serving) as nrf, running_nnssf(tmp_path, table(), nrf=nrf.url, **files) as nnssf:
        reply = get(known)
        assert (reply.status_code, reply.http_version) == (200, "HTTP/2")
        with pytest.raises((httpx.TransportError, ssl.SSLError)):
            get(stranger)
        assert nrf.received(1).json["nfServices"][0]["apiPrefix"] == f"https://{nnssf.address}"
    result = run_to_its_end(Nnssf(tmp_path, **files | {"tls_key": cert}))
    assert (result.returncode, "cannot use" in result.stderr) == (1, True)
