"""The NSSF, and the slice table that it answers from."""

import json
import sys
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, ClassVar

from model_store import View
from nssf_vnf.client import NssfClient, NssfUnavailable
from nssf_vnf.table import SliceTable
from synchronizers.backends import Server, ServerSpec
from synchronizers.base import Pass
from synchronizers.faults import PassingFault, Waiting
from synchronizers.oai.rates import write_rates
from synchronizers.slice_table import (
    build_table,
    is_offered,
    subscriber_blocks,
    subscriber_entries,
    subscribers_digest,
)
from synchronizers.tenants import OAI, TenantSynchronizer, build_of, digest, is_running, linked
from xproto.generated.models_pb2 import NSSFTenant, VHSSTenant, VSPGWCTenant, VSPGWUTenant

GRPC_PORT, NNSSF_PORT = 50051, 7777
REFRESH_PATIENCE = 60.0  # A million new subscribers take the NSSF some seconds to load.


def is_current(nssf: NSSFTenant, view: View) -> bool:
    """Whether it answers from the table that the models call for."""
    if not nssf.table_digest:  # A push is under way.
        return False
    wanted = view.derived(_table_and_digest)[1], subscribers_digest(view)
    return (nssf.table_digest, nssf.subscribers_digest) == wanted


def _table_and_digest(view: View) -> tuple[SliceTable, str]:
    table = build_table(view)
    return table, digest(table.to_json())


class NssfSynchronizer(TenantSynchronizer[NSSFTenant]):
    kind = "NSSFTenant"
    role = "nssf"
    networks = ("nssf",)
    vendor_link = "nssf_vendor"
    published: ClassVar[Mapping[str, int]] = {"grpc": GRPC_PORT, "nnssf": NNSSF_PORT}
    watches = ("Contract", "Plane", "SelectionRule", "SubscriberBlock", "VSPGWCTenant", "VSPGWUTenant")

    def needs(self, obj: NSSFTenant, view: View) -> Iterable[Any]:
        return [*super().needs(obj, view), *view.all(VHSSTenant)]

    def software(self, tenant: NSSFTenant, view: View) -> str:
        """OAI has no NSSF, so this one is ours whatever the others run."""
        return "standin"

    def config(self, tenant: NSSFTenant, view: View) -> dict[str, Any]:
        return {**self.world.nssf_config, "database": self.world.hss_database}

    def configure(self, tenant: NSSFTenant, spec: ServerSpec, server: Server) -> None:
        """It reads its settings only as it starts."""
        if "restart_command" in server.inventory:
            variables = {**server.inventory, "config_json": json.dumps(spec.config)}
            self.world.ansible.run("nssf.yml", server.name, variables)
            return
        self.world.cloud.delete_server(spec.name)
        with suppress(Waiting):  # The successor boots with these settings, and must not be replaced again.
            self.world.fabric.plug(self.world.cloud.ensure_server(spec))

    def serve(self, tenant: NSSFTenant, attempt: Pass) -> Server:
        server = super().serve(tenant, attempt)
        endpoint = server.endpoints["grpc"]
        attempt.report(tenant, grpc_endpoint=endpoint, nnssf_endpoint=server.endpoints.get("nnssf", ""))
        try:
            with NssfClient(endpoint, timeout=REFRESH_PATIENCE) as nssf:
                self._publish(tenant, attempt, nssf)
        except NssfUnavailable as error:
            raise PassingFault(str(error)) from error
        self._write_oai_rates(attempt.view)
        return server

    def _write_oai_rates(self, view: View) -> None:
        """On every pass, for the operator may have added subscribers to the HSS since the last."""
        vendors = [linked(view, hss, "vhss_vendor") for hss in view.all(VHSSTenant)]
        if any(build_of(view, vendor, self.world.defaults).software == OAI for vendor in vendors):
            write_rates(self.world.hss_database, view.derived(_table_and_digest)[0], subscriber_entries(view))

    def _publish(self, tenant: NSSFTenant, attempt: Pass, nssf: NssfClient) -> None:
        # Another version means that the database was lost, restored or written by somebody else.
        intact = nssf.state(refresh=True).version == tenant.table_version
        if not (intact and is_current(tenant, attempt.view)):
            self._replace_table(tenant, attempt, nssf, intact)
        view = attempt.view
        gateways: list[Any] = [*view.all(VSPGWCTenant, deleted=True), *view.all(VSPGWUTenant, deleted=True)]
        for gateway in gateways:
            if gateway.deleted and gateway.address:  # No table has it now, so another may get it.
                attempt.report(gateway, address="")
            if gateway.published != is_running(gateway):
                attempt.report(gateway, published=is_running(gateway))
            if isinstance(gateway, VSPGWUTenant) and gateway.offered != is_offered(gateway):
                attempt.report(gateway, offered=is_offered(gateway))

    def _replace_table(self, tenant: NSSFTenant, attempt: Pass, nssf: NssfClient, intact: bool) -> None:
        # A push may take effect and still fail, so from here on we do not know what the database holds.
        attempt.report_now(tenant, table_digest="")
        # A change may have been undone, and shown as in force, since the pass began. It must not come back.
        attempt.look_again()
        view = attempt.view
        table, table_digest = view.derived(_table_and_digest)
        subscribers = subscribers_digest(view)
        if not (same_subscribers := intact and subscribers == tenant.subscribers_digest):
            attempt.report_now(tenant, subscribers_digest="")
        if not same_subscribers or table_digest != tenant.table_digest:
            # Noted first: the provisioner takes a replica that is not offered to be safe from new UEs.
            if fresh := [each for each in view.all(VSPGWUTenant) if is_offered(each) and not each.offered]:
                attempt.report_now(*fresh, offered=True)
            version = self._push(table, None if same_subscribers else subscriber_blocks(view))
            if (loaded := nssf.state(refresh=True).version) != version:
                raise PassingFault(f"the slice table is at version {version}, but the NSSF has {loaded}")
            attempt.report(tenant, table_version=version)
        attempt.report(tenant, table_digest=table_digest, subscribers_digest=subscribers)

    def _push(self, table: SliceTable, subscribers: list[str] | None) -> int:
        variables = {
            "ansible_connection": "local",
            "ansible_python_interpreter": sys.executable,
            "database": self.world.hss_database,
        }
        # Files, since Ansible would take long over a large variable.
        files = {"table_file": table.to_json()}
        if subscribers is not None:
            files["subscribers_file"] = "\n".join(subscribers)
        with tempfile.TemporaryDirectory(dir=self.world.ansible.work_dir) as folder:
            for name, text in files.items():
                Path(folder, name).write_text(text, "utf-8")
                variables[name] = str(Path(folder, name))
            return int(self.world.ansible.run("slice_table.yml", "hss", variables)["version"])
