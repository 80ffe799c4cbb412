"""The faults that the rounds brought to light, each by its shortest way."""

import json
import socket

import pytest

from tests.faults.injection import inject
from tests.faults.plan import Edit, Fault, Plan, imsi_of
from tests.faults.rig import START_PATIENCE
from tests.support.system import eventually

pytestmark = pytest.mark.integration

KILL = Fault("kill", "orchestrator", 0, 0)


def pending(rig):
    return rig.api.get("status")["pending"]


def is_offered(rig, service):
    return not isinstance(rig.nssf.select_batch([imsi_of(9, service, 1)], dry_run=True)[0], Exception)


def test_no_gateway_gets_an_address_that_the_nssf_gives_out_for_another_service(game):
    rig, users = game.rig, game.users
    with inject(rig, Fault("mute", "ansible", 0, 0)):  # The table is written, and the orchestrator not told.
        users.edit(Edit(0, "iot", {"iot1": (10, 1)}))
        eventually(lambda: is_offered(rig, "iot"), 60)
        rig.trouble.begin("ansible", "fail")
        users.edit(Edit(0, "iot", None))
        eventually(lambda: all("iot" not in e["name"] or "NSSF" in e["reason"] for e in pending(rig)))
        users.edit(Edit(0, "web", {"web1": (10, 1), "web2": (30, 1)}))
        eventually(lambda: any(each.config.get("downrate_bps") == 30e6 for each in rig.instances()))
        users.select(imsi_of(9, "iot", 1))
    assert game.play(Plan()) == []


def test_a_ue_of_a_deleted_service_does_not_end_a_session_of_its_successor(game):
    """Seed 3, round 6."""
    old, new, created = imsi_of(8, "iot", 1), imsi_of(9, "iot", 1), Edit(0, "iot", {"iot1": (10, 1)})
    assert game.play(Plan(edits=(created,))) == []
    game.users.attach(old)
    assert game.play(Plan(edits=(Edit(0, "iot", None),))) == []
    assert game.play(Plan(edits=(created,))) == []
    game.users.attach(new)
    game.users.detach(old)
    assert game.recover() == []


def test_a_killed_orchestrator_leaves_no_files_of_ansible(game):
    """Seed 2 on SQLite, round 21. They hold the database's password."""
    rig = game.rig
    with inject(rig, Fault("hang", "ansible", 0, 0)):
        game.users.edit(Edit(0, "web", {"web1": (20, 1)}))
        eventually(lambda: list(rig.home.path.glob("ansible/*/hosts.yml")))
        with inject(rig, KILL):
            pass
    assert game.recover() == []


def test_an_orchestrator_that_cannot_start_leaves_the_traffic_flowing(game):
    rig, settings = game.rig, game.rig.home.settings_file.read_text()
    with inject(rig, KILL), socket.socket(type=socket.SOCK_DGRAM) as taken:
        taken.bind(("127.0.0.1", 0))
        monitor = {"monitor": {"port": taken.getsockname()[1]}}
        rig.home.settings_file.write_text(json.dumps(json.loads(settings) | monitor))
        rig.start_orchestrator(START_PATIENCE)
        assert rig.orchestrator.wait(60) == 1
        rig.home.settings_file.write_text(settings)
        assert rig.testbed.running()
