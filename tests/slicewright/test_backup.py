import gzip
import json
import stat
import threading
from contextlib import closing

import pytest

from model_store import ModelStore
from slicewright.accounts.identity import Role
from slicewright.accounts.store import Accounts
from slicewright.backup.archive import read_backup, write_backup
from slicewright.backup.restore import restore_backup
from slicewright.errors import Failure
from synchronizers.openstack.identity import load_identity
from tests.support.cli import Slicewright
from user_files import InputError
from xproto.generated.models_pb2 import Flavor, VHSSService, VHSSTenant

AWKWARD = "naïve 𝄞 '; -- \\ %s \n"


def add(store, obj):
    return store.edit(lambda tx: tx.create(obj)).result


def add_server(store, name, config):
    if not store.snapshot().first(VHSSService):
        add(store, VHSSService(name="vhss"))
    tenant = add(store, VHSSTenant(name=name))
    store.edit(lambda tx: tx.report(tenant.id, config_digest=config))
    return tenant


@pytest.fixture
def store(tmp_path):
    with closing(ModelStore(f"sqlite:///{tmp_path}/source.db")) as store:
        add(store, Flavor(name="small", description=AWKWARD))
        yield store


@pytest.fixture
def file(tmp_path):
    return tmp_path / "backup.gz"


def test_everything_goes_to_another_database_and_back(store, file, database_url, tmp_path):
    source = f"sqlite:///{tmp_path}/source.db"
    store.history.record(1234.5678901, {1: 0.1})
    identity = load_identity(source)
    with closing(Accounts(source, str)) as accounts:
        accounts.add("ada", Role.OPERATOR, None)
        token = accounts.new_token("ada")
        session = accounts.open_session(accounts.by_token(token), 3600)
    write_backup(store.database, file)
    for url in (database_url, f"sqlite:///{tmp_path}/back.db"):
        with closing(ModelStore(url)) as copy, closing(Accounts(url, str)) as accounts:
            restore_backup(copy.database, file, replace=False)
            assert copy.snapshot().all(Flavor) == store.snapshot().all(Flavor)
            assert copy.events() == store.events()
            assert copy.history.read(1) == [(1234.5678901, 0.1)]
            assert (accounts.by_token(token).name, accounts.by_session(session)) == ("ada", None)
            assert load_identity(url) == identity
            write_backup(copy.database, file)


def test_a_backup_is_of_one_moment_while_edits_go_on(database_url, file):
    with closing(ModelStore(database_url)) as store:
        done = threading.Event()

        def edit():
            while not done.is_set():
                store.edit(lambda tx: tx.create(Flavor(name=str(tx.revision))))

        editor = threading.Thread(target=edit)
        editor.start()
        revisions = set()
        try:
            while len(revisions) < 5:
                counts = write_backup(store.database, file)
                revision = dict(read_backup(file))["model_head"]["revision"]
                assert counts["model_objects"] == counts["model_events"] == revision
                revisions.add(revision)
        finally:
            done.set()
            editor.join()


def test_going_back_in_time_allows_for_the_servers_of_today(store, file):
    kept, lost = add_server(store, "kept", "old"), add_server(store, "lost", "old")
    write_backup(store.database, file)
    store.edit(lambda tx: (tx.report(kept.id, config_digest="new"), tx.purge(lost)))
    later = add_server(store, "later", "new")
    with pytest.raises(Failure, match="--replace"):
        restore_backup(store.database, file, replace=False)
    restore_backup(store.database, file, replace=True)
    view = store.snapshot()
    configs = {each.name: each.config_digest for each in view.all(VHSSTenant)}
    assert configs == {"kept": "new", "lost": "unknown"}
    assert view.by_id(later.id).deleted
    assert add(store, Flavor(name="next")).id > later.id


def test_another_deployments_servers_are_not_orphaned(store, file, tmp_path):
    write_backup(store.database, file)
    load_identity(f"sqlite:///{tmp_path}/source.db")
    tenant = add_server(store, "hss", "in force")
    with pytest.raises(Failure, match="another deployment"):
        restore_backup(store.database, file, replace=True)
    assert not store.snapshot().by_id(tenant.id).deleted


def rewritten(change):
    return lambda data: gzip.compress(change(gzip.decompress(data)))


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data: b"", "damaged"),
        (lambda data: b"contracts: {}", "damaged"),
        (lambda data: data[:-5], "damaged"),
        (rewritten(lambda text: text.replace(b'"model_events"', b'"mysql.user"')), "damaged"),
        (rewritten(lambda text: text.replace(b'"body": "{', b'"body": "')), "damaged"),
        (rewritten(lambda text: text.replace(b'backup": "0', b'backup": "9')), "newer Slicewright"),
    ],
)
def test_a_bad_file_changes_nothing(store, file, spoil, message):
    write_backup(store.database, file)
    file.write_bytes(spoil(file.read_bytes()))
    add(store, Flavor(name="large"))
    before = store.snapshot().revision, store.events()
    with pytest.raises(InputError, match=message):
        restore_backup(store.database, file, replace=True)
    assert (store.snapshot().revision, store.events()) == before


def test_the_commands(tmp_path, file):
    old, new = Slicewright(tmp_path), Slicewright(tmp_path / "new")
    assert "nothing to back up" in old.run("backup", file, code=1).stderr
    old.apply(
        json.dumps({"contracts": {"web": {"planes": {"a": {"uprate": "1 Mbps", "downrate": "2 Mbps"}}}}})
    )
    saved = old.json("backup", file)
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    assert "--force" in old.run("backup", file, code=2).stderr
    with new.home.occupied():
        assert "down" in new.run("restore", file, code=1).stderr
    assert new.json("restore", file) == saved
    assert "downrate: 2 Mbps" in new.run("export").stdout


def test_restored_events_outlast_the_next_one_however_many_came_in_between(store, file):
    write_backup(store.database, file)
    store.edit(lambda tx: [tx.event("noise", "", "") for _ in range(10_000)])
    restore_backup(store.database, file, replace=True)
    add(store, Flavor(name="next"))
    assert [each.subject for each in store.events()] == ["small", "next"]
