"""python -m tests.support.crashing_openstack create|delete FOLDER DEPLOYMENT SECRET

Creates or deletes one gateway with all that it needs. Each process dies of SIGKILL just after its first call
that changes the cloud, and prints that call; a new one takes over, until one finds nothing left to do.
"""

import os
import re
import signal
import sys
import time
import traceback
from pathlib import Path

import openstack.connection  # noqa: F401  Imported once, for all the forks.

from synchronizers.backends import NetworkSpec
from synchronizers.faults import Waiting
from synchronizers.openstack.fabric import NeutronFabric
from synchronizers.openstack.identity import Identity
from tests.support.on_openstack import open_cloud, spec

NETWORKS = [NetworkSpec("inner", "10.0.41.0/24", frozenset({"outer"})), NetworkSpec("outer", "10.0.42.0/24")]
GATEWAY = spec("gateway", "inner", "outer", config={"up_capacity_bps": 10**6, "down_capacity_bps": 10**6})
MOST_LIVES = 100


def create(cloud):
    for network in NETWORKS:
        cloud.ensure_network(network)
    NeutronFabric(cloud.networks).wire(NETWORKS)
    cloud.ensure_server(GATEWAY)


def delete(cloud):
    cloud.delete_server(GATEWAY.name)
    NeutronFabric(cloud.networks).wire([])
    for network in NETWORKS:
        cloud.delete_network(network.name)


def live(work, cloud):
    call = cloud.api.call

    def call_and_die(service, method, path, body=None, **query):
        if method == "GET":
            return call(service, method, path, body, **query)
        try:
            return call(service, method, path, body, **query)
        finally:
            print(method, re.sub(r"[0-9a-f-]{36}|slicewright:\w+", "ID", path), flush=True)
            os.kill(os.getpid(), signal.SIGKILL)

    cloud.api.call = call_and_die
    while True:
        try:
            return work(cloud)
        except Waiting:
            time.sleep(0.5)


def main(verb, folder, *identity):
    for _ in range(MOST_LIVES):
        if not (child := os.fork()):
            try:
                live(
                    {"create": create, "delete": delete}[verb], open_cloud(Path(folder), Identity(*identity))
                )
            except Exception:
                traceback.print_exc()
                os._exit(1)
            os._exit(0)
        if (status := os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])) != -signal.SIGKILL:
            return status
    return "it never finishes"


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
