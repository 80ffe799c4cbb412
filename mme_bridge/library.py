"""The C library as seen from Python, through the same entry points that an MME calls."""

import ctypes
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from mme_bridge.status import BridgeError, Status

__all__ = ["Bridge", "BridgeError", "Gateways", "Status"]


@dataclass(frozen=True, slots=True)
class Gateways:
    service: str
    plane: str
    spgwc: str
    spgwu: str
    uprate_bps: int
    downrate_bps: int
    reason: str
    replica: str = ""


class _Options(ctypes.Structure):
    _fields_ = (
        ("target", ctypes.c_char_p),
        ("deadline_ms", ctypes.c_uint32),
        ("connect_ms", ctypes.c_uint32),
        ("tls_ca_file", ctypes.c_char_p),
        ("tls_cert_file", ctypes.c_char_p),
        ("tls_key_file", ctypes.c_char_p),
        ("tls_server_name", ctypes.c_char_p),
    )


class _Gateways(ctypes.Structure):
    _fields_ = (
        ("uprate_bps", ctypes.c_uint64),
        ("downrate_bps", ctypes.c_uint64),
        ("spgwc", ctypes.c_char * 64),
        ("spgwu", ctypes.c_char * 64),
        ("service", ctypes.c_char * 256),
        ("plane", ctypes.c_char * 256),
        ("replica", ctypes.c_char * 256),
    )


def _load(path: Path | str) -> ctypes.CDLL:
    try:
        library = ctypes.CDLL(os.fspath(Path(path).absolute()))
    except OSError as error:
        raise BridgeError(Status.START_FAILED, f"cannot load the bridge library: {error}") from error
    pointer, text, size = ctypes.c_void_p, ctypes.c_char_p, ctypes.c_size_t
    library.slicewright_mme_start.argtypes = (pointer, size, pointer)
    library.slicewright_mme_select.argtypes = (pointer, text, text, pointer, size)
    library.slicewright_mme_release.argtypes = (pointer, text, text)
    library.slicewright_mme_close.argtypes = (pointer,)
    library.slicewright_mme_close.restype = None
    library.slicewright_mme_reason.restype = text
    return library


def _c_string(text: Path | str | None) -> bytes | None:
    if text is None:
        return None
    # C would silently stop reading at a NUL.
    if not isinstance(text, Path | str) or "\0" in str(text):
        raise BridgeError(Status.BAD_ARGUMENT, f"{text!r:.50} must be text without a NUL character")
    return os.fsencode(text)


class Bridge:
    """A connection to the NSSF at `target`, which need not be running yet. Threads may share it."""

    def __init__(
        self,
        library_path: Path | str,
        target: str,
        deadline_ms: int = 50,
        *,
        tls_ca_file: Path | str | None = None,
        tls_cert_file: Path | str | None = None,
        tls_key_file: Path | str | None = None,
        tls_server_name: str | None = None,
    ) -> None:
        if not 0 < deadline_ms < 2**32:
            raise BridgeError(Status.BAD_ARGUMENT, f"deadline_ms {deadline_ms} must be from 1 to {2**32 - 1}")
        self._library = _load(library_path)
        self._handle = ctypes.c_void_p()
        self._calls = 0
        self._call_ended = threading.Condition()
        tls = map(_c_string, (tls_ca_file, tls_cert_file, tls_key_file, tls_server_name))
        options = _Options(_c_string(target), deadline_ms, 0, *tls)
        start = self._library.slicewright_mme_start
        self._check(start(ctypes.byref(options), ctypes.sizeof(options), ctypes.byref(self._handle)))

    def select(self, imsi: str, apn: str | None = None) -> Gateways:
        answer = _Gateways()
        with self._borrowed_handle() as handle:
            status = self._library.slicewright_mme_select(
                handle, _c_string(imsi), _c_string(apn), ctypes.byref(answer), ctypes.sizeof(answer)
            )
        self._check(status)
        return Gateways(
            service=answer.service.decode(),
            plane=answer.plane.decode(),
            spgwc=answer.spgwc.decode(),
            spgwu=answer.spgwu.decode(),
            uprate_bps=answer.uprate_bps,
            downrate_bps=answer.downrate_bps,
            reason=self._reason(),
            replica=answer.replica.decode(),
        )

    def release(self, imsi: str, apn: str | None = None) -> None:
        with self._borrowed_handle() as handle:
            self._check(self._library.slicewright_mme_release(handle, _c_string(imsi), _c_string(apn)))

    def close(self) -> None:
        """Wait for the calls under way, then disconnect. Later calls fail with NOT_STARTED."""
        with self._call_ended:
            handle, self._handle = self._handle, ctypes.c_void_p()
            self._call_ended.wait_for(lambda: not self._calls)
        self._library.slicewright_mme_close(handle)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @contextmanager
    def _borrowed_handle(self) -> Iterator[ctypes.c_void_p]:
        with self._call_ended:
            handle = self._handle
            self._calls += bool(handle)
        try:
            yield handle
        finally:
            with self._call_ended:
                self._calls -= bool(handle)
                self._call_ended.notify_all()

    def _reason(self) -> str:
        reason: bytes = self._library.slicewright_mme_reason()
        return reason.decode(errors="replace")

    def _check(self, status: int) -> None:
        if status != Status.OK:
            raise BridgeError(Status(status), self._reason())
