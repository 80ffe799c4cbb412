"""Both of our MySQL clients against a MariaDB that demands TLS."""

from contextlib import closing
from urllib.parse import quote

import pytest

from model_store import ModelStore, StoreUnavailable
from nssf_vnf.sql import Connection, DatabaseError
from tests.support.mariadb import MariaDB
from tests.support.system import certificate

pytestmark = pytest.mark.integration

PASSWORD = "sécret€@/:"


def open_model_store(url):
    ModelStore(url).close()


def open_slice_table(url):
    with closing(Connection(url)) as database:
        database.run("DO 1")


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tls")
    files = certificate(folder, "database", "IP:127.0.0.1")
    server = MariaDB(folder)
    server.start(f"--ssl-cert={files['tls_cert']}", f"--ssl-key={files['tls_key']}")
    with server.connect() as root:
        root.query("CREATE DATABASE ours")
        root.query(f"GRANT ALL ON ours.* TO us@'127.0.0.1' IDENTIFIED BY '{PASSWORD}' REQUIRE SSL")
    yield f"mysql://us:{quote(PASSWORD, safe='')}@127.0.0.1:{server.port}/ours", files["tls_cert"]
    server.stop()


@pytest.mark.parametrize("connect", [open_model_store, open_slice_table])
def test_only_a_certificate_from_the_given_authority_is_trusted(server, connect, tmp_path):
    url, authority = server
    connect(f"{url}?ssl_ca={authority}")
    stranger = certificate(tmp_path, "stranger", "IP:127.0.0.1")["tls_cert"]
    with pytest.raises((StoreUnavailable, DatabaseError), match="CERTIFICATE_VERIFY_FAILED"):
        connect(f"{url}?ssl_ca={stranger}")
    with pytest.raises((StoreUnavailable, DatabaseError), match="Access denied"):
        connect(f"{url}?ssl_disabled=true")


@pytest.mark.parametrize("connect", [open_model_store, open_slice_table])
def test_the_certificate_must_name_the_host_unless_that_is_turned_off(server, connect):
    url, authority = server
    url = f"{url.replace('127.0.0.1', 'localhost')}?ssl_ca={authority}"
    with pytest.raises((StoreUnavailable, DatabaseError), match="Hostname mismatch"):
        connect(url)
    connect(f"{url}&ssl_check_hostname=false")
    if connect is open_slice_table:
        connect(f"{url}&ssl_verify_identity=false")
        connect(f"{url}&ssl_verify_cert=false")


def test_a_statement_may_take_longer_than_the_greeting(server):
    with closing(Connection(server[0])) as database:
        database.run("DO 1")
        assert database._driver._sock.gettimeout() == 60
