"""Each promise is broken behind the checker's back, and it must say so."""

import signal
from contextlib import closing
from dataclasses import replace

import pytest

from nssf_vnf.database import read_table, write_table
from nssf_vnf.sql import Connection
from synchronizers.backends import ServerSpec
from tests.faults.checks import Inspection
from tests.faults.injection import inject
from tests.faults.plan import WATCHED, Call, Edit, Fault, Plan, draw, imsi_of
from tests.faults.users import Users
from tests.support.system import eventually

pytestmark = pytest.mark.integration


def notices(game, words):
    eventually(lambda: any(words in each for each in Inspection(game.rig, game.users).problems()), 90, words)


def test_the_wrappers_are_in_the_orchestrators_way(game):
    causes = {"cloud": "the cloud answers 503", "vtn": "503", "ansible": "the playbook standin.yml"}
    for rate, (part, cause) in enumerate(causes.items(), start=11):
        with inject(game.rig, Fault("fail", part, 0, 0)):
            game.users.edit(Edit(0, "web", {"web1": (rate, 1)}))
            notices(game, cause)
            eventually(lambda part=part: game.rig.trouble.hits()[f"fail {part}"])


def test_a_lost_edit(game):
    game.users.edit(Edit(0, "web", {"web1": (15, 1)}))
    Users(game.rig).edit(Edit(0, "web", {"web1": (10, 1)}))
    notices(game, "an edit is lost: web")
    game.users.contracts["web"].append({"web1": (10, 1)})


def test_a_lost_selection(game):
    imsi = imsi_of(9, "web", 1)
    game.users.select(imsi)
    game.rig.nssf.release(imsi)
    notices(game, f"a selection is lost: {imsi}")
    game.users.release(imsi)


def test_an_orphaned_server(game):
    idle = {"command": ["sh", "-c", 'touch "$0/ready"; exec sleep 60']}
    game.rig.testbed.cloud.ensure_server(ServerSpec("stray", "stray", "hss", ("hss",), idle, "", "m1.small"))
    notices(game, "twice in the cloud's servers: ('hss',)")
    game.rig.testbed.cloud.delete_server("stray")


def test_a_port_that_vtn_has_lost(game):
    key, port = game.rig.vtn.store.ports.popitem()
    notices(game, f"missing from VTN's ports: {port['ip_address']}")
    game.rig.vtn.store.ports[key] = port


def test_a_ue_that_is_sent_to_another_services_gateway(game):
    rig = game.rig
    with closing(Connection(rig.hss_database)) as database:
        table = read_table(database)
    video, web = table.services
    write_table(rig.hss_database, replace(table, services=(replace(video, spgwc=web.spgwc), web)))
    rig.nssf.state(refresh=True)
    problems = game.play(Plan(nssf_calls=(Call(0, "select", WATCHED["video"]),)), patience=0)
    write_table(rig.hss_database, table)
    assert f"{WATCHED['video']} of video was sent to {web.spgwc}, a gateway of {{'web'}}" in problems
    assert f"missing from the table's services: ('video', '{video.spgwc}')" in problems


def test_traffic_that_stops_on_a_gateway_that_no_fault_touched(game, monkeypatch):
    [gateway] = [each for each in game.rig.instances() if each.name == game.users.attached[WATCHED["web"]]]
    monkeypatch.setattr(game.users, "release", lambda _: game.rig.process_of(gateway).send(signal.SIGKILL))
    [problem] = game.play(Plan(nssf_calls=(Call(0.2, "release", ""),)))
    assert problem.startswith(f"the traffic of {WATCHED['web']} lost")


def test_a_seed_fixes_the_rounds():
    assert draw(1, 7, "mariadb") == draw(1, 7, "mariadb") != draw(2, 7, "mariadb")
