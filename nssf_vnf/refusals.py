"""Why the NSSF said no. Shared by the server and the client."""

from enum import IntEnum


class Code(IntEnum):
    """The values of `Code` in nssf.proto, which explains each."""

    UNSPECIFIED = 0
    OK = 1
    INVALID_REQUEST = 2
    NOT_READY = 3
    UNKNOWN_SUBSCRIBER = 4
    NOT_SUBSCRIBED = 5
    UNKNOWN_SLICE = 6
    NO_GATEWAY = 7
    SERVICE_FULL = 8

    @classmethod
    def _missing_(cls, value: object) -> "Code":
        """A code from a later release is still a refusal."""
        return cls.UNSPECIFIED


class Refused(Exception):
    def __init__(self, code: Code, reason: str) -> None:
        super().__init__(code, reason)
        self.code = code
        self.reason = reason

    def __str__(self) -> str:
        return self.reason
