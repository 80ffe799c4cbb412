"""Asks a probe or a chained function for its figures: a line of JSON each way."""

import json
import socket
from typing import Any

PATIENCE = 1.0
LONGEST_ANSWER = 1 << 20


def ask(endpoint: str, method: str, **arguments: Any) -> Any:
    """None if it does not answer. That is its synchronizer's to mend."""
    host, _, port = endpoint.rpartition(":")
    try:
        with socket.create_connection((host, int(port)), PATIENCE) as link, link.makefile("rb") as stream:
            link.sendall(json.dumps([method, arguments]).encode() + b"\n")
            return json.loads(stream.readline(LONGEST_ANSWER)).get("result")
    except (OSError, ValueError):
        return None
