from slicewright.settings.section import Port, Section


class NssfSettings(Section):
    grpc_port: Port | None = None

    def ports(self) -> dict[str, int]:
        """Those fixed on the testbed's host, by the name of the endpoint."""
        return {"grpc": self.grpc_port} if self.grpc_port else {}
