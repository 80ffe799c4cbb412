"""The status codes of slicewright_mme.h, which explains them."""

from enum import IntEnum


class Status(IntEnum):
    OK = 1

    BAD_ARGUMENT = -1
    NOT_STARTED = -2
    START_FAILED = -3
    UNREACHABLE = -4
    TIMEOUT = -5
    NOT_READY = -6
    BAD_REPLY = -7
    FORKED = -8
    INTERNAL = -9

    REFUSED = -100
    UNKNOWN_SUBSCRIBER = -101
    NOT_SUBSCRIBED = -102
    NO_GATEWAY = -103
    SERVICE_FULL = -104


class BridgeError(Exception):
    """A call that gave no gateways. `refused` tells the NSSF's "no" from the lack of an answer."""

    def __init__(self, code: Status, reason: str) -> None:
        super().__init__(code, reason)
        self.code = code
        self.reason = reason

    @property
    def refused(self) -> bool:
        return self.code <= Status.REFUSED

    def __str__(self) -> str:
        return self.reason
