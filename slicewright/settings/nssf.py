"""The NSSF's settings. docs/nssf.md and docs/5g.md describe them."""

from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, model_validator

from nssf_vnf.nnssf.config import Sbi
from slicewright.settings.section import Port, Section


def _absolute(path: str) -> str:
    if not Path(path).is_absolute():
        raise ValueError("write the file's absolute path, on the machine that runs the NSSF")
    return path


File = Annotated[str, AfterValidator(_absolute)]


class SbiSettings(Section):
    tls_cert: File | None = None
    tls_key: File | None = None
    tls_client_ca: File | None = None
    tls_server_ca: File | None = None
    nrf: str | None = None
    default_nrf: str | None = None
    nf_instance_id: str | None = None
    advertise: str | None = None

    @model_validator(mode="after")
    def _as_nnssf_reads_it(self) -> Self:
        Sbi.parse(self.model_dump())
        return self


class NssfSettings(Section):
    grpc_port: Port | None = None
    nnssf_port: Port | None = None
    sbi: SbiSettings = SbiSettings()
    assignment_ttl: float | None = Field(default=None, gt=0, allow_inf_nan=False)
    max_assignments: int | None = Field(default=None, ge=1)

    @model_validator(mode="after")
    def _ports_differ(self) -> Self:
        if self.grpc_port and self.grpc_port == self.nnssf_port:
            raise ValueError("grpc_port and nnssf_port must differ")
        return self

    @property
    def nnssf_scheme(self) -> str:
        return "https" if self.sbi.tls_cert else "http"

    def server_config(self) -> dict[str, Any]:
        """What goes into the NSSF's own configuration file."""
        return self.model_dump(exclude={"grpc_port", "nnssf_port"}, exclude_defaults=True)

    def ports(self) -> dict[str, int]:
        """Those fixed on the testbed's host, by the name of the endpoint."""
        return {name: port for name, port in (("grpc", self.grpc_port), ("nnssf", self.nnssf_port)) if port}
