"""Calls that are no 3GPP protocol's: a line of JSON each way, by TCP or a unix socket."""

import json
import logging
import os
import socket
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from synchronizers.faults import PassingFault

MME_PORT, HSS_PORT, DATA_NETWORK_PORT, REPORT_PORT = 7412, 7868, 5200, 7400
SOCKET_NAME = "control.sock"
PATIENCE = 30.0
LONGEST_REQUEST = 1 << 16

log = logging.getLogger(__name__)

Methods = Mapping[str, Callable[..., Any]]


class Refusal(Exception):
    """A peer said no, or said nothing."""


def in_background(work: Callable[..., object], *arguments: object) -> None:
    threading.Thread(target=work, args=arguments, daemon=True).start()


def serve(address: str, port: int, methods: Methods) -> None:
    in_background(_accept, socket.create_server((address, port)), methods)


def serve_local(folder: Path, methods: Methods) -> None:
    (folder / SOCKET_NAME).unlink(missing_ok=True)
    listener = socket.socket(socket.AF_UNIX)
    listener.bind(_short_path(folder))
    (folder / SOCKET_NAME).chmod(0o600)
    listener.listen()
    in_background(_accept, listener, methods)


def ask(peer: str, address: str, port: int, method: str, /, **arguments: Any) -> Any:
    try:
        with socket.create_connection((address, port), timeout=5) as link:
            return _exchange(link, method, arguments)
    except (OSError, ValueError) as error:
        raise Refusal(f"the {peer} at {address} does not answer: {error}") from error


def ask_local(folder: Path, method: str, /, **arguments: Any) -> Any:
    try:
        with socket.socket(socket.AF_UNIX) as link:
            link.connect(_short_path(folder))
            return _exchange(link, method, arguments)
    except (OSError, ValueError) as error:
        raise Refusal(f"the stand-in in {folder} does not answer: {error}") from error


def _short_path(folder: Path) -> str:
    """A socket's path may have only 107 bytes. A process needs this once or twice, so it stays open."""
    return f"/proc/self/fd/{os.open(folder, os.O_PATH)}/{SOCKET_NAME}"


def _exchange(link: socket.socket, method: str, arguments: Mapping[str, Any]) -> Any:
    link.settimeout(PATIENCE)
    link.sendall(json.dumps([method, arguments]).encode() + b"\n")
    with link.makefile("rb") as stream:
        answer = json.loads(stream.readline())
    if "error" in answer:
        raise Refusal(answer["error"])
    return answer["result"]


def _accept(listener: socket.socket, methods: Methods) -> None:
    while True:
        in_background(_answer, listener.accept()[0], methods)


def _answer(link: socket.socket, methods: Methods) -> None:
    link.settimeout(PATIENCE)
    with suppress(OSError), link, link.makefile("rb") as stream:
        try:
            method, arguments = json.loads(stream.readline(LONGEST_REQUEST))
            answer = {"result": methods[method](**arguments)}
        except (Refusal, PassingFault) as refusal:
            answer = {"error": str(refusal)}
        except Exception as error:
            log.exception("a call failed")
            answer = {"error": f"{type(error).__name__}: {error}"}
        link.sendall(json.dumps(answer).encode() + b"\n")
