"""What the Nnssf process reads of the NSSF's settings file."""

import ipaddress
import uuid
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from nssf_vnf.config_values import host_and_port, read_object, text_of

READY_FILE = "nnssf.ready"


@dataclass(frozen=True)
class Sbi:
    """The settings of the service-based interface, all optional. docs/5g.md describes them."""

    tls_cert: str | None = None
    tls_key: str | None = None
    tls_client_ca: str | None = None
    tls_server_ca: str | None = None
    nrf: str | None = None
    default_nrf: str | None = None
    nf_instance_id: str | None = None
    advertise: str | None = None

    @classmethod
    def parse(cls, given: object) -> "Sbi":
        """Read the `sbi` object, or None. Raises ValueError, also for a misspelt key, and opens no file."""
        if not isinstance(given, dict | None):
            raise ValueError('"sbi" must be an object')
        known = [field.name for field in fields(cls)]
        values = {key: value for key, value in (given or {}).items() if value is not None}
        for key, value in values.items():
            if key not in known:
                raise ValueError(f'"sbi" has no key {key!r}; it has {", ".join(known)}')
            if not isinstance(value, str) or not value:
                raise ValueError(f'"sbi.{key}" must be text')
        return cls(**values)

    def __post_init__(self) -> None:
        if bool(self.tls_cert) != bool(self.tls_key):
            raise ValueError('"sbi.tls_cert" and "sbi.tls_key" must be given together')
        if self.tls_client_ca and not self.tls_cert:
            raise ValueError('"sbi.tls_client_ca" needs "sbi.tls_cert" and "sbi.tls_key"')
        for key, url in (("nrf", self.nrf), ("default_nrf", self.default_nrf)):
            if url and not is_http_url(url):
                raise ValueError(f'"sbi.{key}" must be an http or https URL, such as http://nrf.example:7777')
        if self.nf_instance_id and not is_uuid(self.nf_instance_id):
            raise ValueError('"sbi.nf_instance_id" must be a UUID')
        if self.advertise:
            host_and_port(self.advertise, "sbi.advertise")


@dataclass(frozen=True)
class Config:
    database: str
    state_dir: Path
    listen: tuple[str, int]
    sbi: Sbi

    @classmethod
    def read(cls, path: Path) -> "Config":
        """Raises ValueError or OSError."""
        return cls.parse(read_object(path))

    @classmethod
    def parse(cls, given: dict[str, Any]) -> "Config":
        listen = host_and_port(text_of(given, "nnssf"), "nnssf")
        config = cls(
            text_of(given, "database"), Path(text_of(given, "state_dir")), listen, Sbi.parse(given.get("sbi"))
        )
        address = ip_address(config.advertised[0])
        if config.sbi.nrf and address and address.is_unspecified:
            raise ValueError(f'the NRF cannot be given the address {address}; set "sbi.advertise"')
        return config

    @property
    def scheme(self) -> str:
        return "https" if self.sbi.tls_cert else "http"

    @property
    def advertised(self) -> tuple[str, int]:
        return host_and_port(self.sbi.advertise, "sbi.advertise") if self.sbi.advertise else self.listen

    @property
    def api_root(self) -> str:
        host, port = self.advertised
        return f"{self.scheme}://[{host}]:{port}" if ":" in host else f"{self.scheme}://{host}:{port}"


def is_http_url(text: str) -> bool:
    """A URL with a password is refused, as URLs are logged and passed on."""
    try:
        parts = urlsplit(text)
        is_sound = bool(parts.hostname) and parts.port != 0 and parts.username is None
    except ValueError:
        return False
    return is_sound and parts.scheme in ("http", "https") and text.isprintable() and " " not in text


def is_uuid(text: str) -> bool:
    try:
        return str(uuid.UUID(text)) == text.lower()
    except ValueError:
        return False


def ip_address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    """None for a host name."""
    try:
        return ipaddress.ip_address(host)
    except ValueError:
        return None
