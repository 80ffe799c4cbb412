"""Brings one server from whatever state it is in to serving, or to nothing."""

import hashlib
import logging
import time

from synchronizers.backends import ServerSpec
from synchronizers.faults import PassingFault, Waiting
from synchronizers.openstack import guest
from synchronizers.openstack.api import Json, tolerating
from synchronizers.openstack.launcher import Launcher, label_of
from synchronizers.openstack.networks import Networks
from synchronizers.openstack.qos import Qos
from synchronizers.openstack.ssh import Ssh
from synchronizers.openstack.survey import LABEL, MANAGEMENT, SERVING, UP, WAIT_STEP, Holding

log = logging.getLogger(__name__)

WAKING_ACTIONS = {
    "SHUTOFF": "os-start",
    "PAUSED": "unpause",
    "SUSPENDED": "resume",
    "SHELVED": "unshelve",
    "SHELVED_OFFLOADED": "unshelve",
}
GREETING_SECONDS = 15.0
LOOK_EVERY = 2.0


class Keeper:
    def __init__(self, launcher: Launcher, networks: Networks, qos: Qos, ssh: Ssh) -> None:
        self._launcher, self._networks, self._qos, self._ssh = launcher, networks, qos, ssh
        self._api, self._survey, self._ports = launcher.api, launcher.survey, launcher.ports
        self._booting_since: dict[str, float] = {}

    def ensure(self, spec: ServerSpec, deadline: float) -> Holding:
        for name in spec.networks:
            self._networks.get(name)
        routes = guest.routes(spec, self._networks.all(), self._networks.management())
        holding = self._survey.of(spec.name)
        if not self._serves(spec, holding, routes):
            holding = self._survey.of(spec.name, max_age=0)  # Nothing is made or destroyed on old news.
        launched = False
        while not self._serves(spec, holding, routes):
            if launched and not holding.server:
                raise PassingFault(f"{spec.label} vanished from the cloud while it booted")
            launched |= not holding.server
            awaited = self._advance(spec, holding, routes, deadline)
            if awaited and time.monotonic() >= deadline:
                raise Waiting(awaited)
            if awaited:
                time.sleep(WAIT_STEP)
            holding = self._survey.of(spec.name, LOOK_EVERY)
        self._booting_since.pop(spec.name, None)
        self._tidy(spec, holding)
        return holding

    def delete(self, name: str, deadline: float) -> None:
        self._launcher.capacity.release(name)
        while (holding := self._survey.of(name, max_age=0)).server or holding.ports:
            if holding.server:
                self._destroy(name, [holding.server, *holding.twin_servers], deadline)
            else:
                for port in holding.ports.values():  # Nova's list leaves out a cell that is down.
                    self._ports.free(port)
            with self._survey.changing(name):
                for port in (*holding.ports.values(), *holding.twin_ports):
                    self._ports.owned.delete(port)
        self._qos.delete(name)
        self._ssh.forget(name)
        self._survey.forget(name)
        self._booting_since.pop(name, None)

    def _serves(self, spec: ServerSpec, holding: Holding, routes: str) -> bool:
        sound = holding.condition[0] == "running" and _fits(spec, holding) and not holding.twin_servers
        return sound and holding.metadata[SERVING] == _digest(routes)

    def _advance(self, spec: ServerSpec, holding: Holding, routes: str, deadline: float) -> str:
        """Take one step, and say what must be awaited before the next, if anything."""
        server = holding.server
        if holding.status != "BUILD":
            self._launcher.capacity.release(spec.name)
        if server is None:
            self._booting_since.pop(spec.name, None)
            self._launcher.launch(spec, holding, routes, deadline)
            return ""
        if holding.twin_servers:
            self._destroy(spec.name, holding.twin_servers, deadline)
            return ""
        if holding.task == "deleting" or holding.damage or not _fits(spec, holding):
            self._scrap(spec, holding, server, deadline)
            return ""
        if holding.status in UP:
            awaited = self._greet(spec, holding, server, routes, deadline)
        else:
            awaited = self._wake(holding, server)
        # One that has served is not given up for a fault of the management network.
        if awaited and holding.condition[0] != "running":
            patience = self._launcher.options.boot_timeout
            if time.monotonic() - self._booting_since.setdefault(spec.name, time.monotonic()) > patience:
                self._destroy(spec.name, [server], deadline)
                raise PassingFault(f"{spec.label} did not serve within {patience:g} s: {awaited}")
        return awaited

    def _scrap(self, spec: ServerSpec, holding: Holding, server: Json, deadline: float) -> None:
        with self._survey.changing(spec.name):
            self._ports.ensure(spec, holding)  # First, as only the server remembers a lost port's address.
        fault = self._fault_of(server) if holding.status == "ERROR" else None
        self._destroy(spec.name, [server], deadline)
        if fault:
            raise PassingFault(f"{spec.label} went to ERROR: {fault}")
        log.warning("replacing %s: %s", spec.label, holding.condition[1] or "its networks have changed")

    def _fault_of(self, server: Json) -> str:
        """The list leaves out the fault of a server that was never placed."""
        with tolerating(404):
            server = self._api.call("compute", "GET", f"/servers/{server['id']}")["server"]
        return str(server.get("fault", {}).get("message", "")).strip() or "Nova gives no cause"

    def _wake(self, holding: Holding, server: Json) -> str:
        if not holding.task and (action := WAKING_ACTIONS.get(holding.status)):
            with self._survey.changing(holding.name), tolerating(404, 409):  # Somebody else was quicker.
                if holding.status == "SHUTOFF":
                    self._note(server, {SERVING: ""})
                self._api.call("compute", "POST", f"/servers/{server['id']}/action", {action: None})
        return f"waiting for Nova, which has it as {holding.status}"

    def _greet(self, spec: ServerSpec, holding: Holding, server: Json, routes: str, deadline: float) -> str:
        """The server's metadata remembers the answer, for other orchestrators and for our next start."""
        seconds = min(GREETING_SECONDS, max(0.0, deadline - time.monotonic()))
        address = holding.addresses[MANAGEMENT]
        if trouble := self._ssh.attempt(spec.name, address, guest.await_ready(seconds), routes, seconds):
            return f"waiting for it to serve: {trouble}"
        with self._survey.changing(spec.name), tolerating(404, 409):
            self._note(server, {SERVING: _digest(routes)})
            return ""
        return f"waiting for Nova, which is {holding.task or 'changing'} it"

    def _tidy(self, spec: ServerSpec, holding: Holding) -> None:
        """Mend what does not keep it from serving."""
        assert holding.server
        for port in holding.ports.values():
            self._ports.owned.tag(port)
        edits, label = self._ports.edits(spec, holding), label_of(spec)
        limited = self._qos.limit(spec, holding.ports[spec.networks[-1]])
        if limited or edits or holding.twin_ports or holding.metadata.get(LABEL) != label:
            with self._survey.changing(spec.name):
                for port, fields in edits:
                    self._ports.owned.update(port, **fields)
                for port in holding.twin_ports:
                    self._ports.owned.delete(port)
                if holding.metadata.get(LABEL) != label:
                    with tolerating(409):
                        self._note(holding.server, {LABEL: label})

    def _note(self, server: Json, metadata: dict[str, str]) -> None:
        self._api.call("compute", "POST", f"/servers/{server['id']}/metadata", {"metadata": metadata})

    def _destroy(self, name: str, servers: list[Json], deadline: float) -> None:
        with self._survey.changing(name):
            for server in servers:
                self._api.delete("compute", f"/servers/{server['id']}")
            gone = all(
                self._survey.await_gone(server["id"], max(deadline, time.monotonic() + 5))
                for server in servers
            )
        self._launcher.capacity.outdate()
        if not gone:
            raise Waiting(f"waiting for Nova to delete {name}")


def _fits(spec: ServerSpec, holding: Holding) -> bool:
    return list(holding.addresses) == [*spec.networks, MANAGEMENT]


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]
