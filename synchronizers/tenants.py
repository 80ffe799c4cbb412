"""What all network functions share: a server on the cloud, wired, with its configuration in force."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any, ClassVar, TypeVar

from model_store import View
from synchronizers.backends import Server, ServerSpec
from synchronizers.base import Defaults, Pass, Synchronizer
from synchronizers.faults import Fault, Waiting
from synchronizers.oai.setups import Setup
from xproto.generated.models_pb2 import Network, ServiceGraph

TenantT = TypeVar("TenantT", bound=Any)

UNKNOWN_CONFIG = "unknown"
BOOTING = "booting"
OAI = "oai"


def digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:32]


def is_running(tenant: Any) -> bool:
    return bool(tenant.boot_id) and not tenant.deleted


def address_of(view: View, kind: type[Any], what: str) -> str:
    """The address of the first tenant of a kind that has one."""
    for tenant in view.all(kind):
        if tenant.address:
            return str(tenant.address)
    raise Waiting(f"waiting for {what}")


class TenantSynchronizer(Synchronizer[TenantT]):
    """Subclass it for any model that extends TenantWithContainer."""

    role: ClassVar[str]
    networks: ClassVar[tuple[str, ...]]
    """The first is the service's own."""
    vendor_link: ClassVar[str | None] = None
    published: ClassVar[Mapping[str, int]] = {}

    def config(self, tenant: TenantT, view: View) -> dict[str, Any]:
        return {}

    def oai_setup(self, tenant: TenantT, view: View, server: Server) -> Setup | None:
        """What takes the place of `config` on an OAI image. None leaves the machine as it booted."""
        return None

    def configure(self, tenant: TenantT, spec: ServerSpec, server: Server) -> None:
        """Put a changed configuration in force on a running server."""
        config_json = json.dumps({"role": spec.role, **spec.config})
        self.world.ansible.run("standin.yml", server.name, {**server.inventory, "config_json": config_json})

    @classmethod
    def server_name(cls, tenant: TenantT) -> str:
        return f"{cls.role}-{tenant.id}"

    def needs(self, obj: TenantT, view: View) -> Iterable[Any]:
        for name in self.networks:
            network = view.first(Network, name=name)
            if network is None:
                raise Waiting(f"there is no Network named {name}")
            yield network
        yield from view.all(ServiceGraph)

    def software(self, tenant: TenantT, view: View) -> str:
        return build_of(view, linked(view, tenant, self.vendor_link), self.world.defaults).software

    def server_spec(self, tenant: TenantT, view: View) -> ServerSpec:
        build = build_of(view, linked(view, tenant, self.vendor_link), self.world.defaults)
        software = self.software(tenant, view)
        return ServerSpec(
            name=self.server_name(tenant),
            label=tenant.name or self.role,
            role=self.role,
            networks=self.networks,
            config={} if software == OAI else self.config(tenant, view),
            image=build.image,
            flavor=build.flavor,
            node=tenant.node or None,
            zone=tenant.zone or None,
            published=self.published,
            software=software,
        )

    def sync(self, obj: TenantT, attempt: Pass) -> None:
        server = self.serve(obj, attempt)
        if obj.zone and server.zone and server.zone != obj.zone:
            self._plug(obj, self.world.cloud.move_server(server.name, obj.zone), attempt)

    def serve(self, tenant: TenantT, attempt: Pass) -> Server:
        spec = self.server_spec(tenant, attempt.view)
        if spec.software == OAI:
            return self._serve_oai(tenant, spec, attempt)
        wanted, in_force = digest(spec.config), tenant.config_digest
        if in_force != wanted:
            # Noted first, so that after a crash we never trust a configuration that may have changed.
            in_force = UNKNOWN_CONFIG if in_force else wanted
            booting = {} if tenant.config_digest else {"state": "waiting", "backend_status": BOOTING}
            attempt.report_now(tenant, config_digest=in_force, **booting)
        server = self._boot_and_plug(tenant, spec, attempt)
        if in_force != wanted:
            self.configure(tenant, spec, server)
        # Last: one that was serving goes on if its new configuration fails, but none starts with an old one.
        attempt.report(tenant, boot_id=server.boot_id, config_digest=wanted)
        return server

    def delete(self, obj: TenantT, attempt: Pass) -> None:
        self.world.cloud.delete_server(self.server_name(obj))
        self.world.fabric.unplug(self.server_name(obj))

    def _serve_oai(self, tenant: TenantT, spec: ServerSpec, attempt: Pass) -> Server:
        """Nothing is configured at boot, so a new machine counts as running only after the playbook."""
        server = self._boot_and_plug(tenant, spec, attempt)
        if tenant.boot_id != server.boot_id:
            attempt.report(tenant, boot_id="")
        if setup := self.oai_setup(tenant, attempt.view, server):
            wanted = digest([asdict(setup), server.boot_id])
            if tenant.config_digest != wanted:
                attempt.report_now(tenant, config_digest=UNKNOWN_CONFIG)
                variables = {**server.inventory, "setup_json": json.dumps(asdict(setup))}
                self.world.ansible.run("oai.yml", server.name, variables)
                attempt.report(tenant, config_digest=wanted)
        attempt.report(tenant, boot_id=server.boot_id)
        return server

    def _boot_and_plug(self, tenant: TenantT, spec: ServerSpec, attempt: Pass) -> Server:
        server = self._boot(tenant, spec, attempt)
        self._plug(tenant, server, attempt)
        return server

    def _plug(self, tenant: TenantT, server: Server, attempt: Pass) -> None:
        self.world.fabric.plug(server)
        address = server.addresses[self.networks[0]]
        attempt.report(tenant, address=address, switch_port=server.switch_port or address)
        attempt.report(tenant, host=server.node, site=server.zone)

    def _boot(self, tenant: TenantT, spec: ServerSpec, attempt: Pass) -> Server:
        try:
            return self.world.cloud.ensure_server(spec)
        except Fault:
            # A cloud that does not answer is no reason to take a gateway from its UEs.
            if tenant.boot_id:
                server = self.world.cloud.servers().get(spec.name)
                if server is None or server.state != "running":
                    attempt.report(tenant, boot_id="")
            raise


def build_of(view: View, vendor: Any, defaults: Defaults) -> Defaults:
    """What the vendor says, and the defaults for the rest."""
    image, flavor = linked(view, vendor, "image"), linked(view, vendor, "flavor")
    return Defaults(
        image.name if image else defaults.image,
        flavor.name if flavor else defaults.flavor,
        getattr(vendor, "software", "") or defaults.software,
    )


def linked(view: View, obj: Any, link: str | None) -> Any:
    return view.by_id(getattr(obj, f"{link}_id")) if obj is not None and link else None
