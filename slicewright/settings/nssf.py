from typing import Any

from slicewright.settings.section import Port, Section


class NssfSettings(Section):
    grpc_port: Port | None = None

    def server_config(self) -> dict[str, Any]:
        """What goes into the NSSF's own configuration file."""
        return {}

    def ports(self) -> dict[str, int]:
        """Those fixed on the testbed's host, by the name of the endpoint."""
        return {"grpc": self.grpc_port} if self.grpc_port else {}
