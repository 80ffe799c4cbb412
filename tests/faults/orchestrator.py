"""`slicewright up` with wrappers around its back ends: python -m tests.faults.orchestrator FOLDER VTN_URL

The testbed's switch carries the packets. The real VTN client is driven beside it, against the double.
"""

import os
import runpy
import shlex
import sys
import uuid
import zlib
from ipaddress import IPv4Address
from pathlib import Path
from unittest.mock import patch

os.environ.setdefault("GRPC_ENABLE_FORK_SUPPORT", "0")  # The product sets it later than our imports.

import ansible_runner

from local_testbed.flows import mac_address
from local_testbed.ledger import Ledger
from slicewright.infrastructure import Infrastructure
from synchronizers.faults import PassingFault
from synchronizers.vtn import VtnFabric
from synchronizers.vtn.inventory import NeutronNetwork, NeutronPort
from tests.faults.trouble import Trouble
from tests.support.vtn_double import PASSWORD, USER


class TroubledCloud:
    def __init__(self, cloud, trouble):
        self._cloud, self._trouble = cloud, trouble

    def __getattr__(self, name):
        found = getattr(self._cloud, name)

        def call(*arguments, **keywords):
            with self._trouble.around("cloud", PassingFault("the cloud answers 503")):
                return found(*arguments, **keywords)

        return call if callable(found) else found


class BothFabrics:
    def __init__(self, *fabrics):
        self._fabrics = fabrics

    def steer(self, *arguments):
        self._fabrics[0].steer(*arguments)  # VTN cannot.

    def __getattr__(self, name):
        def call(*arguments):
            for fabric in self._fabrics:
                getattr(fabric, name)(*arguments)

        return call


class LedgerInventory:
    """The testbed's networks and leases, as Neutron would show them to VTN."""

    def __init__(self, file):
        self._file = file

    def networks(self):
        return {
            name: NeutronNetwork(_id(name), zlib.crc32(name.encode()) >> 8, str(cidr), str(cidr[1]))
            for name, cidr in Ledger(self._file).books.cidrs().items()
        }

    def ports(self, server_name=None):
        books = Ledger(self._file).books
        return [
            NeutronPort(_id(f"{server} {network}"), _id(network), mac_address(IPv4Address(ip)), ip, server)
            for server, lease in books.leases.items()
            if server_name in (None, server)
            for network, ip in books.addresses(lease, loopback=False).items()
        ]


def _id(name):
    return str(uuid.uuid5(uuid.NAMESPACE_OID, name))


def main(folder, vtn_url):
    trouble = Trouble(Path(folder))
    construct, run_ansible = Infrastructure.__init__, ansible_runner.run

    def construct_troubled(self, home, settings):
        construct(self, home, settings)
        vtn = VtnFabric(vtn_url, USER, PASSWORD, LedgerInventory(home.testbed / "ledger.json"))
        self.cloud, self.fabric = TroubledCloud(self.cloud, trouble), BothFabrics(self.fabric, vtn)

    def run_troubled(*, binary, cmdline, **options):
        wrapper = shlex.join([str(Path(__file__).with_name("ansible.sh")), str(trouble.folder), binary])
        return run_ansible(binary="/bin/sh", cmdline=f"{wrapper} {cmdline}", **options)

    with (
        patch.object(Infrastructure, "__init__", construct_troubled),
        patch.object(ansible_runner, "run", run_troubled),
        patch.object(sys, "argv", ["slicewright", "up", "--quiet"]),
    ):
        runpy.run_module("slicewright", run_name="__main__")


if __name__ == "__main__":
    main(*sys.argv[1:])
