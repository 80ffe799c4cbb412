"""Boots a server for each PortalTenant, and keeps its notice up to date."""

import json
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any, ClassVar

from model_store import View
from synchronizers.backends import Server, ServerSpec
from synchronizers.base import Pass
from synchronizers.tenants import TenantSynchronizer

HERE = Path(__file__).parent
PORT = 8080


class PortalSynchronizer(TenantSynchronizer[Any]):
    kind = "PortalTenant"
    role = "portal"
    networks = ("sgi",)
    published: ClassVar[Mapping[str, int]] = {"http": PORT}

    def config(self, tenant: Any, view: View) -> dict[str, Any]:
        # `command` is what the testbed runs in place of an image.
        return {"command": [sys.executable, str(HERE / "server.py")], "port": PORT, "notice": tenant.notice}

    def configure(self, tenant: Any, spec: ServerSpec, server: Server) -> None:
        variables = {**server.inventory, "config_json": json.dumps(spec.config)}
        self.world.ansible.run(HERE / "portal.yml", server.name, variables)

    def sync(self, obj: Any, attempt: Pass) -> None:
        server = self.serve(obj, attempt)
        attempt.report(obj, url=f"http://{server.endpoints['http']}/")
