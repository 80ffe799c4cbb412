from pathlib import Path
from typing import Annotated, Self

from pydantic import AfterValidator, Field, IPvAnyNetwork, model_validator

from slicewright.settings.section import Port, Section


def _absolute(path: str) -> str:
    if not Path(path).is_absolute():
        raise ValueError("write an absolute path")
    return path


PemFile = Annotated[str, AfterValidator(_absolute)]


class ApiSettings(Section):
    host: str = "127.0.0.1"
    port: Port | None = None
    """XOS's 9101 if that is free, else any."""
    tls_cert: PemFile | None = None
    """The server's certificate, followed by its chain."""
    tls_key: PemFile | None = None
    trusted_proxies: list[IPvAnyNetwork] = Field(default_factory=list)
    """Whose X-Forwarded-For and X-Forwarded-Proto are believed."""
    requests_per_second: float = Field(default=200, ge=1, allow_inf_nan=False)
    """From one address."""
    session_hours: float = Field(default=12, gt=0, le=24 * 365)

    @model_validator(mode="after")
    def _both_or_neither(self) -> Self:
        if (self.tls_cert is None) != (self.tls_key is None):
            raise ValueError("TLS needs both tls_cert and tls_key")
        return self
