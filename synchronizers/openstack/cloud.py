"""The `Cloud` of an OpenStack project."""

import re
import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from synchronizers.backends import ComputeNode, NetworkSpec, Server, ServerSpec, Size
from synchronizers.faults import PermanentFault
from synchronizers.openstack.api import Api, Json
from synchronizers.openstack.capacity import Capacity
from synchronizers.openstack.catalog import Catalog, size_of
from synchronizers.openstack.identity import Identity
from synchronizers.openstack.keeper import Keeper
from synchronizers.openstack.launcher import Launcher
from synchronizers.openstack.mover import Mover
from synchronizers.openstack.networks import Networks
from synchronizers.openstack.options import Options
from synchronizers.openstack.ports import Ports
from synchronizers.openstack.qos import Qos
from synchronizers.openstack.ssh import Ssh
from synchronizers.openstack.survey import ENDPOINT, MANAGEMENT, Holding, Survey

SERVER_NAME = re.compile(r"[A-Za-z0-9_][A-Za-z0-9._-]{0,99}")

# A call waits for the cloud, so that a failed boot is one failed pass and the back-off grows. Only so
# many wait and only so long, so that the engine always has workers for other objects.
PATIENCE, MOST_WAITERS = 90.0, 20


class OpenStackCloud:
    def __init__(self, options: Options, identity: Identity, key_folder: Path) -> None:
        self.poll_interval = options.poll_interval
        self.identity = identity
        self.api = api = Api(options.cloud)
        self.networks = Networks(api, identity.mark, options)
        self._options = options
        self._ports = ports = Ports(api, identity.mark, self.networks)
        self.survey = Survey(api, identity.mark, ports.owned, options.poll_interval)
        self._catalog, self._capacity = Catalog(api), Capacity(api)
        self._qos = Qos(api, identity.mark, ports.owned, options.qos)
        self._ssh = Ssh(key_folder, identity, options)
        launcher = Launcher(api, identity, options, self._catalog, self._capacity, ports, self.survey)
        self._keeper = Keeper(launcher, self.networks, self._qos, self._ssh)
        self._mover = Mover(api, self.survey, self._capacity)
        self._waiters = threading.Semaphore(MOST_WAITERS)

    def ensure_network(self, spec: NetworkSpec) -> None:
        self.networks.ensure(spec)

    def delete_network(self, name: str) -> None:
        # Ports that the cloud made for a caller that had died, after their server's deletion.
        for holding in self.survey.all(fresh=True).values():
            if name in holding.ports and not holding.server:
                self.delete_server(holding.name)
        if self.networks.delete(name):
            for holding in self.survey.all(fresh=True).values():
                if not holding.server:
                    self.delete_server(holding.name)
            self._qos.delete()
            self.networks.route(())
            self.networks.groups.delete_of_management()

    def ensure_server(self, spec: ServerSpec) -> Server:
        if not SERVER_NAME.fullmatch(spec.name):
            raise PermanentFault(
                f"{spec.name[:60]!r} cannot name a server: use up to 100 letters, digits and ._-"
            )
        if not spec.networks or len(set(spec.networks)) != len(spec.networks):
            raise PermanentFault(f"{spec.label} needs at least one network, and each only once")
        with self._patience() as deadline:
            return self._describe(self._keeper.ensure(spec, deadline))

    def move_server(self, name: str, zone: str) -> Server:
        with self._patience() as deadline:
            return self._describe(self._mover.move(name, zone, deadline))

    def delete_server(self, name: str) -> None:
        self._mover.forget(name)
        with self._patience() as deadline:
            self._keeper.delete(name, deadline)

    def servers(self) -> Mapping[str, Server]:
        return {name: self._describe(each) for name, each in self.survey.all().items() if each.server}

    def nodes(self) -> Sequence[ComputeNode]:
        if (hosts := self._capacity.hosts()) is None:
            return [self._capacity.quota_node(self.flavor(self._options.flavor))]
        return [replace(host, general=self._options.user_plane_zone in (None, host.zone)) for host in hosts]

    def flavor(self, name: str) -> Size:
        return size_of(self._catalog.flavor(name))

    def command(self, name: str, argv: Sequence[str]) -> list[str]:
        holding = self.survey.of(name)
        if not holding.server:
            raise PermanentFault(f"the cloud has no server {name} of ours")
        return self._ssh.command(name, holding.addresses[MANAGEMENT], argv)

    @contextmanager
    def _patience(self) -> Iterator[float]:
        """The time by which to stop waiting."""
        may_wait = self._waiters.acquire(blocking=False)
        try:
            yield time.monotonic() + (PATIENCE if may_wait else 0)
        finally:
            if may_wait:
                self._waiters.release()

    def _describe(self, holding: Holding) -> Server:
        assert holding.server
        (state, reason), addresses = holding.condition, holding.addresses
        management = addresses.pop(MANAGEMENT, "")
        first = holding.ports.get(next(iter(addresses), MANAGEMENT))
        return Server(
            name=holding.name,
            state=state,
            boot_id=holding.server["id"],
            addresses=addresses,
            node=holding.server.get("OS-EXT-SRV-ATTR:host") or "",
            zone=holding.zone,
            reason=reason,
            switch_port=_switch_port(first) if first else "",
            endpoints={
                key.removeprefix(ENDPOINT): f"{management}:{port}"
                for key, port in holding.metadata.items()
                if key.startswith(ENDPOINT)
            },
            inventory=self._ssh.inventory(holding.name, management),
        )


def _switch_port(port: Json) -> str:
    """With the iptables firewall, a Linux bridge stands between the server's tap and br-int."""
    hybrid = (port.get("binding:vif_details") or {}).get("ovs_hybrid_plug")
    return f"{'qvo' if hybrid else 'tap'}{port['id'][:11]}"
