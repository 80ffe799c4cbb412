import ssl

import pytest

from slicewright.client import Client, connect, served_certificate
from slicewright.errors import Failure
from tests.support.api import WEB, served
from tests.support.system import certificate
from user_files import InputError


def test_a_remote_command_verifies_the_certificate(tmp_path, monkeypatch):
    tls = certificate(tmp_path, "api", "IP:127.0.0.1")
    with served(tmp_path, {"api": tls}, ssl.create_default_context(cafile=tls["tls_cert"])) as api:
        reply = api.stranger.post("/api/v1/session", json={"token": api.cli.home.token()})
        assert "Secure" in reply.headers["set-cookie"].split("; ")
        assert "strict-transport-security" in reply.headers

        api.user("ana")
        remote = {"SLICEWRIGHT_URL": api.url, "SLICEWRIGHT_TOKEN": api.accounts.new_token("ana")}
        api.cli.environment |= remote | {"SLICEWRIGHT_HOME": str(tmp_path / "laptop")}
        assert "cannot trust" in api.cli.run("status", code=1).stderr
        api.cli.environment["SLICEWRIGHT_CA"] = tls["tls_cert"]
        api.cli.apply(WEB)
        assert api.store.events(limit=1)[0].actor == "ana"
        assert not (tmp_path / "laptop").exists()

        monkeypatch.setenv("SLICEWRIGHT_CA", tls["tls_cert"])
        with pytest.raises(Failure, match="mismatch"):
            Client(api.url.replace("127.0.0.1", "localhost"), "x").get("status")


def test_the_homes_commands_trust_its_own_certificate_alone(tmp_path):
    with served(tmp_path, {"api": certificate(tmp_path, "api", "DNS:api.example")}) as api:
        home = api.cli.home
        with home.occupied():
            home.url_file.write_text(api.url)
            with connect(home) as client:
                assert client.get("session")["user"] == "admin"
                certificate(tmp_path, "other", "IP:127.0.0.1")
                (tmp_path / "other.pem").replace(served_certificate(home))
                with pytest.raises(Failure, match="cannot trust"):
                    client.get("session")


def test_a_key_that_does_not_fit_is_named(tmp_path):
    tls = certificate(tmp_path, "a", "DNS:a") | {"tls_key": certificate(tmp_path, "b", "DNS:b")["tls_key"]}
    with pytest.raises(Failure, match=r"b\.key"), served(tmp_path, {"api": tls}):
        pass


@pytest.mark.parametrize(
    ("url", "token"), [("127.0.0.1:1", "t"), ("https://u:secret@127.0.0.1", "t"), ("https://127.0.0.1:1", "")]
)
def test_a_bad_remote_is_refused_without_connecting(monkeypatch, url, token):
    monkeypatch.setenv("SLICEWRIGHT_URL", url)
    monkeypatch.setenv("SLICEWRIGHT_TOKEN", token)
    with pytest.raises(InputError, match="SLICEWRIGHT_URL") as caught, connect():
        pass
    assert "secret" not in str(caught.value)
