"""Live migration, met by the back end alone. The tests share one server, which was booted for the edge."""

from dataclasses import replace

import pytest

from synchronizers.backends import NetworkSpec
from synchronizers.faults import PassingFault, Waiting
from tests.support.on_openstack import (
    bare_cloud,
    connect,
    migrations,
    open_cloud,
    patiently,
    spec,
    spoiled_migration,
)

pytestmark = [pytest.mark.openstack, pytest.mark.timeout(600)]

TRAVELLER = spec("traveller", "lan", zone="edge")


@pytest.fixture(scope="module")
def cloud(tmp_path_factory):
    with bare_cloud(tmp_path_factory.mktemp("moves")) as cloud:
        cloud.ensure_network(NetworkSpec("lan", "10.0.51.0/24"))
        patiently(lambda: cloud.ensure_server(TRAVELLER))
        yield cloud


@pytest.mark.parametrize(
    ("how", "words"),
    [
        ("refused", "Nova refuses to move traveller to core: .*the CPUs do not match"),
        ("unprepared", "to core-1 was rolled back: .*disk path .* already exists"),
        ("aborted", "Nova did not move traveller to core: its migration to core-1 was rolled back$"),
    ],
)
def test_a_failed_move_says_why_and_leaves_it_where_it_was(cloud, monkeypatch, how, words):
    before = cloud.ensure_server(TRAVELLER)
    tries = len(migrations(before.boot_id))
    monkeypatch.setattr("synchronizers.openstack.cloud.PATIENCE", 0)  # It fails between two passes.
    with spoiled_migration(before.boot_id, how), pytest.raises(PassingFault, match=words):
        patiently(lambda: cloud.move_server("traveller", "core"))
    assert cloud.ensure_server(TRAVELLER) == before
    assert len(migrations(before.boot_id)) == tries + 1


def test_a_move_that_a_dead_orchestrator_began_is_followed_and_not_repeated(cloud, monkeypatch, tmp_path):
    before = cloud.ensure_server(TRAVELLER)
    tries = len(migrations(before.boot_id))
    with monkeypatch.context() as patch, spoiled_migration(before.boot_id, "slow"):
        patch.setattr("synchronizers.openstack.cloud.PATIENCE", 0)
        with pytest.raises(Waiting, match="waiting for Nova to move traveller to core"):
            cloud.move_server("traveller", "core")
        heir = open_cloud(tmp_path, cloud.identity)
        assert heir.ensure_server(replace(TRAVELLER, zone="core")).boot_id == before.boot_id
        moved = patiently(lambda: heir.move_server("traveller", "core"))
    assert moved == replace(before, node="core-1", zone="core", inventory=moved.inventory)
    assert len(migrations(before.boot_id)) == tries + 1


def test_a_server_that_is_not_pinned_moves_by_the_scheduler(cloud):
    compute = connect().compute
    server = patiently(lambda: cloud.ensure_server(spec("free", "lan", node="core-1", zone="core")))
    (core,) = (each for each in compute.aggregates() if each.name == "core")
    compute.set_aggregate_metadata(
        core, {"filter_tenant_id": connect().current_project_id}
    )  # Confines it there.
    try:
        with pytest.raises(PassingFault, match="Nova refuses to move free to edge: No valid host"):
            cloud.move_server("free", "edge")
    finally:
        compute.set_aggregate_metadata(core, {"filter_tenant_id": None})
    assert patiently(lambda: cloud.move_server("free", "edge")).boot_id == server.boot_id
