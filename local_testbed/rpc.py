"""Calls to the agent: one line of JSON each way, on a unix socket that only its owner can open."""

import contextlib
import json
import logging
import os
import socket
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, NoReturn

from synchronizers.faults import PassingFault, PermanentFault, Waiting

SOCKET_NAME = "agent.sock"
ANSWER_SECONDS = 150  # Longer than the slowest boot that the agent waits for.
FAULTS = {fault.__name__: fault for fault in (Waiting, PassingFault, PermanentFault)}

log = logging.getLogger(__name__)


class NoAgent(PassingFault):
    """Nobody listens, or the agent died before it answered."""


@contextlib.contextmanager
def _short_path(folder: Path) -> Iterator[str]:
    """A socket's path may have only 107 bytes, so it goes through a descriptor of the folder."""
    descriptor = os.open(folder, os.O_PATH | os.O_DIRECTORY)
    try:
        yield f"/proc/self/fd/{descriptor}/{SOCKET_NAME}"
    finally:
        os.close(descriptor)


def call(folder: Path, method: str, /, **arguments: Any) -> Any:
    request = json.dumps([method, arguments], default=_plain).encode() + b"\n"
    try:
        with socket.socket(socket.AF_UNIX) as connection, _short_path(folder) as path:
            connection.settimeout(ANSWER_SECONDS)
            connection.connect(path)
            connection.sendall(request)
            with connection.makefile("rb") as stream:
                answer = stream.readline()
    except (FileNotFoundError, ConnectionError) as error:
        raise NoAgent(f"the testbed in {folder} is not running") from error
    except OSError as error:
        raise PassingFault(f"the testbed in {folder} does not answer: {error}") from error
    if not answer.endswith(b"\n"):
        raise NoAgent(f"the testbed in {folder} ended during the call")
    return result_of(answer)


def result_of(answer: bytes) -> Any:
    fault, value = json.loads(answer)
    if fault:
        raise FAULTS[fault](value)
    return value


def answer_of(work: Callable[[], Any]) -> bytes:
    try:
        return json.dumps([None, work()], default=_plain).encode() + b"\n"
    except (Waiting, PassingFault, PermanentFault) as fault:
        outcome = [type(fault).__name__, str(fault)]
    except Exception as error:
        log.exception("a call failed")
        outcome = [PassingFault.__name__, f"the testbed's agent met {type(error).__name__}: {error}"]
    return json.dumps(outcome).encode() + b"\n"


def listen(folder: Path) -> socket.socket:
    (folder / SOCKET_NAME).unlink(missing_ok=True)
    listener = socket.socket(socket.AF_UNIX)
    with _short_path(folder) as path:
        listener.bind(path)
    (folder / SOCKET_NAME).chmod(0o600)
    listener.listen(socket.SOMAXCONN)
    return listener


def serve(listener: socket.socket, methods: Mapping[str, Callable[..., Any]]) -> NoReturn:
    def dispatch(request: bytes) -> Any:
        method, arguments = json.loads(request)
        if method not in methods:
            raise PermanentFault(f"the running testbed is too old for {method!r}: stop it and start it again")
        return methods[method](**arguments)

    def answer(connection: socket.socket) -> None:
        with connection, connection.makefile("rb") as stream, contextlib.suppress(ConnectionError):
            request = stream.readline()
            connection.sendall(answer_of(lambda: dispatch(request)))

    while True:
        try:
            connection = listener.accept()[0]
        except OSError:
            time.sleep(0.1)  # Out of descriptors, most likely.
        else:
            threading.Thread(target=answer, args=[connection], daemon=True).start()


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, set | frozenset):
        return sorted(value)
    if isinstance(value, Path):
        return str(value)
    if hasattr(value, "__dataclass_fields__"):
        return vars(value)
    raise PermanentFault(f"a value of type {type(value).__name__} cannot be written as JSON")
