import subprocess
from concurrent.futures import ThreadPoolExecutor

from synchronizers.openstack.identity import Identity, load_identity
from tests.support.system import require


def test_orchestrators_that_start_together_agree(database_url, tmp_path):
    with ThreadPoolExecutor(4) as pool:
        (identity,) = set(pool.map(load_identity, [database_url] * 4))
    assert load_identity(database_url) == identity
    assert load_identity(f"sqlite:///{tmp_path / 'other.db'}").mark != identity.mark
    assert identity.secret not in repr(identity)


def test_what_marks_a_running_deployment_never_changes():
    identity = Identity("0123456789abcdef", "secret")
    assert identity.mark == "slicewright:0123456789abcdef"
    assert identity.client_key().public.endswith("CobGnV7BG9++3uotlzc2")
    assert identity.host_key("spgwu-7").public.endswith("xwhhMVFChRVTTzGmYNXe")


def test_openssh_reads_the_keys_and_each_server_has_its_own(tmp_path):
    identity, file = Identity(), tmp_path / "key"
    keys = [identity.client_key(), identity.host_key("a"), identity.host_key("b")]
    assert len({key.public for key in keys}) == 3
    file.touch(0o600)
    file.write_text(keys[1].private)
    public = subprocess.check_output([require("ssh-keygen"), "-y", "-f", file], text=True)
    assert public.strip() == keys[1].public
