"""Real Ansible runs."""

import json
import sys
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context

import pytest
import sqlalchemy

from model_store import LeaseLost
from model_store.fence import Fence, current_fence
from nssf_vnf.table import Plane, Replica, Service, SliceTable
from synchronizers.ansible import Ansible
from synchronizers.faults import PassingFault
from tests.support.cli import processes_naming
from tests.support.system import eventually

pytestmark = pytest.mark.integration

LOCAL = {"ansible_connection": "local", "ansible_python_interpreter": sys.executable}
ECHO = """
- hosts: all
  tasks:
    - {name: Refuse, ansible.builtin.fail: {msg: "will not"}, when: refuse}
    - {name: Echo, ansible.builtin.debug: {msg: ["{{ text }}", "{{ groups.all | length }}"]}}
"""


@pytest.fixture
def ansible(tmp_path):
    ansible = Ansible(tmp_path / "work")
    yield ansible
    ansible.close()
    assert not list(ansible.work_dir.iterdir())


def test_hosts_share_a_run_but_not_a_failure_and_text_stays_text(ansible, tmp_path, monkeypatch):
    monkeypatch.setattr("synchronizers.ansible.GATHER_SECONDS", 1.0)
    playbook = tmp_path / "echo.yml"
    playbook.write_text(ECHO)
    text = "{{ 6 * 7 }} $HOME 'vidéo' {% no %}"
    with ThreadPoolExecutor() as pool:
        good, bad = (
            pool.submit(ansible.run, playbook, host, LOCAL | {"text": text, "refuse": host == "bad"})
            for host in ("good", "bad")
        )
    assert good.result()["msg"] == [text, 2]
    with pytest.raises(PassingFault, match="Refuse: will not"):
        bad.result()


def hanging(folder):
    playbook = folder / "hang.yml"
    playbook.write_text(f"- {{hosts: all, tasks: [{{name: Hang, raw: 'touch {folder}/began; sleep 100'}}]}}")
    return playbook


def test_closing_ends_a_task_under_way(tmp_path):
    ansible = Ansible(tmp_path / "work")
    with ThreadPoolExecutor() as pool:
        run = pool.submit(ansible.run, hanging(tmp_path), "host", LOCAL)
        eventually((tmp_path / "began").exists, 60)
        ansible.close()
        assert isinstance(run.exception(), PassingFault)
    eventually(lambda: not processes_naming(tmp_path))


def test_no_run_starts_once_the_lease_that_asked_for_it_has_lapsed(tmp_path):
    def run_under_a_lease_that_lapses():
        current_fence.set(Fence("core", "us", iter([True, False]).__next__))
        Ansible(tmp_path / "work", timeout=10).run(hanging(tmp_path), "host", LOCAL)

    with pytest.raises(LeaseLost):
        copy_context().run(run_under_a_lease_that_lapses)
    assert not (tmp_path / "began").exists()


def test_a_run_that_hangs_is_ended(tmp_path):
    playbook = hanging(tmp_path)
    with pytest.raises(PassingFault, match="did not end within 1 s"):
        Ansible(tmp_path / "work", timeout=1).run(playbook, "host", LOCAL)


def test_one_playbook_pushes_the_table_into_either_database(ansible, database_url, tmp_path):
    plane = Plane("{{ x }}", 1, 1_000_000, 2_000_000, 4_000_000, (Replica("r", "10.0.9.2"),))
    (tmp_path / "table").write_text(SliceTable((Service("web", 1, "10.0.8.2", (plane,)),)).to_json())
    (tmp_path / "subscribers").write_text(json.dumps([["00101*", ["web"], None]]))
    files = {"table_file": str(tmp_path / "table"), "subscribers_file": str(tmp_path / "subscribers")}
    assert ansible.run("slice_table.yml", "hss", LOCAL | files | {"database": database_url})["version"] > 0

    engine = sqlalchemy.create_engine(database_url)
    with engine.connect() as connection:
        names = sqlalchemy.inspect(connection).get_table_names()
        cells = {
            cell
            for name in names
            for row in connection.exec_driver_sql(f"SELECT * FROM {name}")
            for cell in row
        }
    engine.dispose()
    assert {"{{ x }}", "10.0.8.2", "10.0.9.2", "00101*"} <= cells
