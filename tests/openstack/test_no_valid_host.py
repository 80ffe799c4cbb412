"""A server that Nova cannot place, under the real engine."""

import itertools
import secrets
import time
from contextlib import ExitStack

import pytest

from model_store import ModelStore
from slice_control.core_network import service_id
from synchronizers.ansible import Ansible
from synchronizers.base import Defaults, World
from synchronizers.drift import DriftWatch
from synchronizers.engine import Engine
from synchronizers.openstack.fabric import NeutronFabric
from synchronizers.schedule import Backoff
from synchronizers.services.core import HssSynchronizer
from synchronizers.services.networks import NetworkSynchronizer
from tests.support.on_openstack import bare_cloud, connect, eventually, names
from xproto.generated.models_pb2 import Network, VHSSTenant

pytestmark = [pytest.mark.openstack, pytest.mark.timeout(600)]


def lay_out(tx):
    owner = service_id(tx, "vhss")
    tx.create(Network(name="hss", subnet="10.0.7.0/24", owner_service_id=owner))
    tx.create(VHSSTenant(name="hss", owner_id=owner))


def test_the_cause_shows_retries_back_off_and_nothing_piles_up(tmp_path):
    compute, passes = connect().compute, []
    with ExitStack() as stack:
        cloud = stack.enter_context(bare_cloud(tmp_path))
        flavor = compute.create_flavor(name=f"picky-{secrets.token_hex(4)}", vcpus=1, ram=64, disk=1)
        stack.callback(compute.delete_flavor, flavor)
        compute.create_flavor_extra_specs(flavor, {"trait:HW_GPU_API_VULKAN": "required"})
        store = ModelStore(f"sqlite:///{tmp_path / 'models.db'}")
        store.edit(lay_out)
        world = World(
            cloud, NeutronFabric(cloud.networks), Ansible(tmp_path), "", Defaults(flavor=flavor.name)
        )
        engine = Engine(store, [NetworkSynchronizer(world), HssSynchronizer(world)])
        engine.observers.append(
            lambda kind, outcome, seconds: (
                outcome == "retrying" and passes.append((time.monotonic(), seconds))
            )
        )
        for part in (engine, DriftWatch(store, cloud, engine)):
            part.start()
            stack.callback(part.stop)

        eventually(lambda: len(passes) >= 4, 400)
        tenant = store.snapshot().first(VHSSTenant)
        assert tenant.state == "retrying"
        assert "No valid host was found" in tenant.backend_status
        pauses = [end - seconds - before for (before, _), (end, seconds) in itertools.pairwise(passes[:4])]
        # The first is cut short, as the server's appearing woke the tenant during its first pass.
        assert pauses[1] >= Backoff().delay("retrying", 1)
        assert pauses[2] >= Backoff().delay("retrying", 2)
        held = names(cloud.identity.mark)
        assert held["ports"] == [f"hss-{tenant.id}", f"hss-{tenant.id}@hss"]
        assert len(held.get("servers", ())) <= 1

        compute.delete_flavor_extra_specs_property(flavor, "trait:HW_GPU_API_VULKAN")
        eventually(lambda: store.snapshot().first(VHSSTenant).state == "ready", 300)
        assert names(cloud.identity.mark)["servers"] == [f"hss-{tenant.id}"]
