"""What all network functions share: a server on the cloud, wired, with its configuration in force."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from typing import Any, ClassVar, TypeVar

from model_store import View
from synchronizers.backends import Server, ServerSpec
from synchronizers.base import Pass, Synchronizer
from synchronizers.faults import PassingFault, PermanentFault, Waiting
from xproto.generated.models_pb2 import Network, ServiceGraph

TenantT = TypeVar("TenantT", bound=Any)

UNKNOWN_CONFIG = "unknown"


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

    def server_spec(self, tenant: TenantT, view: View) -> ServerSpec:
        vendor = _linked(view, tenant, self.vendor_link)
        image, flavor = _linked(view, vendor, "image"), _linked(view, vendor, "flavor")
        return ServerSpec(
            name=self.server_name(tenant),
            label=tenant.name or self.role,
            role=self.role,
            networks=self.networks,
            config=self.config(tenant, view),
            image=image.name if image else self.world.defaults.image,
            flavor=flavor.name if flavor else self.world.defaults.flavor,
            node=tenant.node or None,
            zone=tenant.zone or None,
            published=self.published,
            software=getattr(vendor, "software", "") or self.world.defaults.software,
        )

    def sync(self, obj: TenantT, attempt: Pass) -> None:
        self.serve(obj, attempt)

    def serve(self, tenant: TenantT, attempt: Pass) -> Server:
        spec = self.server_spec(tenant, attempt.view)
        wanted, in_force = digest(spec.config), tenant.config_digest
        if in_force != wanted:
            # Noted first, so that after a crash we never trust a configuration that may have changed.
            in_force = UNKNOWN_CONFIG if in_force else wanted
            attempt.report_now(tenant, config_digest=in_force)
        server = self._boot(tenant, spec, attempt)
        self.world.fabric.plug(server)
        address = server.addresses[self.networks[0]]
        attempt.report(tenant, address=address, host=server.node, boot_id=server.boot_id)
        if in_force != wanted:
            self.configure(tenant, spec, server)
            attempt.report(tenant, config_digest=wanted)
        return server

    def delete(self, obj: TenantT, attempt: Pass) -> None:
        self.world.cloud.delete_server(self.server_name(obj))
        self.world.fabric.unplug(self.server_name(obj))

    def _boot(self, tenant: TenantT, spec: ServerSpec, attempt: Pass) -> Server:
        try:
            return self.world.cloud.ensure_server(spec)
        except (Waiting, PassingFault, PermanentFault):
            # A cloud that does not answer is no reason to take a gateway from its UEs.
            if tenant.boot_id:
                server = self.world.cloud.servers().get(spec.name)
                if server is None or server.state != "running":
                    attempt.report(tenant, boot_id="")
            raise


def _linked(view: View, obj: Any, link: str | None) -> Any:
    return view.by_id(getattr(obj, f"{link}_id")) if obj is not None and link else None
