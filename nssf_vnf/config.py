"""The server's settings file."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nssf_vnf.config_values import host_and_port, read_object, text_of
from nssf_vnf.nnssf.config import Config as NnssfConfig
from nssf_vnf.sql import Connection

ASSIGNMENT_TTL = 7 * 24 * 3600
MAX_ASSIGNMENTS = 2_000_000


@dataclass(frozen=True)
class Config:
    path: Path
    database: str
    grpc: str
    nnssf: NnssfConfig | None
    metrics: str | None
    tls_files: tuple[str | None, str | None, str | None]
    state_dir: Path
    ready_file: Path | None
    assignment_ttl: float
    max_assignments: int
    report_ttl: float

    @classmethod
    def read(cls, path: Path) -> "Config":
        """Raises ValueError or OSError. Unknown keys are ignored: they may be a later release's."""
        fields = read_object(path)
        given = {key for key, value in fields.items() if value is not None}
        Connection(text_of(fields, "database"))  # Only checks the URL.
        cert, key, client_ca = (
            text_of(fields, key) if key in given else None for key in ("tls_cert", "tls_key", "tls_client_ca")
        )
        return cls(
            path=path,
            database=fields["database"],
            grpc=_address(fields, "grpc"),
            nnssf=NnssfConfig.parse(fields) if "nnssf" in given else None,
            metrics=_address(fields, "metrics") if "metrics" in given else None,
            tls_files=(cert, key, client_ca),
            state_dir=Path(text_of(fields, "state_dir")),
            ready_file=Path(text_of(fields, "ready_file")) if "ready_file" in given else None,
            assignment_ttl=_seconds(fields, "assignment_ttl", default=ASSIGNMENT_TTL),
            max_assignments=_count(fields, "max_assignments", default=MAX_ASSIGNMENTS),
            report_ttl=_seconds(fields, "report_ttl", default=10),
        )


def _address(fields: dict[str, Any], key: str) -> str:
    address = text_of(fields, key)
    host_and_port(address, key, usual_port=50051)
    return address


def _seconds(fields: dict[str, Any], key: str, default: float) -> float:
    value = fields.get(key, default)
    if type(value) not in (int, float) or not 0 < value < math.inf:
        raise ValueError(f'"{key}" must be a number of seconds above 0')
    return float(value)


def _count(fields: dict[str, Any], key: str, default: int) -> int:
    value = fields.get(key, default)
    if type(value) is not int or value < 1:
        raise ValueError(f'"{key}" must be a whole number above 0')
    return value
