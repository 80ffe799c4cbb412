"""Notices servers that died, came back or moved, with one list call for all of them."""

import logging
import threading
from collections.abc import Container, Iterator, Mapping
from functools import partial
from itertools import groupby
from typing import Any

from model_store import ModelStore, StoreError, Transaction, View
from synchronizers.backends import Cloud, Server
from synchronizers.engine import Engine
from synchronizers.faults import Fault
from synchronizers.shares import lease_of
from synchronizers.tenants import TenantSynchronizer

log = logging.getLogger(__name__)


class DriftWatch:
    def __init__(self, store: ModelStore, cloud: Cloud, engine: Engine) -> None:
        self._store, self._cloud, self._engine = store, cloud, engine
        self._servers: Mapping[str, Server] = {}
        self._ended: dict[str, str] = {}
        """By name, the boots that have ended, and that the models still show."""
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name="drift", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        self._thread.join(5.0)

    def forget_stopped(self) -> None:
        """Before the engine starts: what ran when we last looked may be gone by now."""
        try:
            servers = self._cloud.servers()
        except Fault as fault:
            log.warning("cannot list the servers: %s", fault)
            return
        self.forget_all_but({name for name, server in servers.items() if server.state == "running"})

    def forget_all_but(self, running: Container[str]) -> None:
        tenants = self._tenants(self._store.snapshot())
        self._withdraw([tenant for name, tenant in tenants if name not in running], "starting")

    def _tenants(self, view: View) -> Iterator[tuple[str, Any]]:
        for kind, synchronizer in self._engine.synchronizers.items():
            if isinstance(synchronizer, TenantSynchronizer):
                for tenant in self._engine.objects(view, [kind]):
                    yield synchronizer.server_name(tenant), tenant

    def _withdraw(self, tenants: list[Any], reason: str) -> None:
        """Those that have booted again since they were read are left alone."""

        def write(share: list[Any], tx: Transaction) -> None:
            for tenant in share:
                if getattr(tx.by_id(tenant.id), "boot_id", None) == tenant.boot_id:
                    tx.report(tenant.id, boot_id="", state="waiting", backend_status=reason)

        for lease, share in groupby(sorted(tenants, key=lease_of), lease_of):
            with self._engine.holding(lease) as ours:
                if ours:
                    self._store.edit(partial(write, list(share)))

    def _run(self) -> None:
        while not self._stopping.wait(self._cloud.poll_interval):
            try:
                self.look()
            except (Fault, StoreError) as fault:
                log.warning("cannot look for drift: %s", fault)
            except Exception:
                log.exception("the look for drift broke")

    def look(self) -> None:
        before, servers = self._servers, self._cloud.servers()
        if servers == before and not self._ended:
            return
        running = {name for name, server in servers.items() if server.state == "running"}
        ended = self._ended | {name: old.boot_id for name, old in before.items() if old.state == "running"}
        tenants = dict(self._tenants(self._store.snapshot()))
        # A peer's are kept in mind, as it may have died with them.
        self._ended = {
            name: boot_id
            for name, boot_id in ended.items()
            if name not in running and name in tenants and tenants[name].boot_id == boot_id
        }
        ours = {name: tenant for name, tenant in tenants.items() if self._engine.owns(tenant)}
        # A repair can take minutes, in which the NSSF must send nobody there.
        self._withdraw([ours[name] for name in self._ended if name in ours], "its server has stopped")
        self._engine.wake(
            tenant.id
            for name, tenant in ours.items()
            if name in self._ended or _drifted(tenant, before.get(name), servers.get(name))
        )
        self._servers = servers


def _drifted(tenant: Any, old: Server | None, new: Server | None) -> bool:
    if old and old.state == "running" and (new is None or new.state != "running"):
        return True
    if tenant.state in ("retrying", "error") and not tenant.boot_id:
        return False  # Its own failed attempts change the list, and must not cut the back-off short.
    return new != old or (bool(tenant.boot_id) and new is None)
