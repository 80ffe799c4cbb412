from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Code(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    CODE_UNSPECIFIED: _ClassVar[Code]
    CODE_OK: _ClassVar[Code]
    CODE_INVALID_REQUEST: _ClassVar[Code]
    CODE_NOT_READY: _ClassVar[Code]
    CODE_UNKNOWN_SUBSCRIBER: _ClassVar[Code]
    CODE_NOT_SUBSCRIBED: _ClassVar[Code]
    CODE_UNKNOWN_SLICE: _ClassVar[Code]
    CODE_NO_GATEWAY: _ClassVar[Code]
    CODE_SERVICE_FULL: _ClassVar[Code]
CODE_UNSPECIFIED: Code
CODE_OK: Code
CODE_INVALID_REQUEST: Code
CODE_NOT_READY: Code
CODE_UNKNOWN_SUBSCRIBER: Code
CODE_NOT_SUBSCRIBED: Code
CODE_UNKNOWN_SLICE: Code
CODE_NO_GATEWAY: Code
CODE_SERVICE_FULL: Code

class Snssai(_message.Message):
    __slots__ = ("sst", "sd")
    SST_FIELD_NUMBER: _ClassVar[int]
    SD_FIELD_NUMBER: _ClassVar[int]
    sst: int
    sd: str
    def __init__(self, sst: _Optional[int] = ..., sd: _Optional[str] = ...) -> None: ...

class SelectRequest(_message.Message):
    __slots__ = ("imsi", "apn", "snssai", "dry_run")
    IMSI_FIELD_NUMBER: _ClassVar[int]
    APN_FIELD_NUMBER: _ClassVar[int]
    SNSSAI_FIELD_NUMBER: _ClassVar[int]
    DRY_RUN_FIELD_NUMBER: _ClassVar[int]
    imsi: str
    apn: str
    snssai: Snssai
    dry_run: bool
    def __init__(self, imsi: _Optional[str] = ..., apn: _Optional[str] = ..., snssai: _Optional[_Union[Snssai, _Mapping]] = ..., dry_run: _Optional[bool] = ...) -> None: ...

class SelectReply(_message.Message):
    __slots__ = ("code", "reason", "imsi", "service", "plane", "replica", "spgwc", "spgwu", "uprate_bps", "downrate_bps")
    CODE_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    IMSI_FIELD_NUMBER: _ClassVar[int]
    SERVICE_FIELD_NUMBER: _ClassVar[int]
    PLANE_FIELD_NUMBER: _ClassVar[int]
    REPLICA_FIELD_NUMBER: _ClassVar[int]
    SPGWC_FIELD_NUMBER: _ClassVar[int]
    SPGWU_FIELD_NUMBER: _ClassVar[int]
    UPRATE_BPS_FIELD_NUMBER: _ClassVar[int]
    DOWNRATE_BPS_FIELD_NUMBER: _ClassVar[int]
    code: Code
    reason: str
    imsi: str
    service: str
    plane: str
    replica: str
    spgwc: str
    spgwu: str
    uprate_bps: int
    downrate_bps: int
    def __init__(self, code: _Optional[_Union[Code, str]] = ..., reason: _Optional[str] = ..., imsi: _Optional[str] = ..., service: _Optional[str] = ..., plane: _Optional[str] = ..., replica: _Optional[str] = ..., spgwc: _Optional[str] = ..., spgwu: _Optional[str] = ..., uprate_bps: _Optional[int] = ..., downrate_bps: _Optional[int] = ...) -> None: ...

class SelectBatchRequest(_message.Message):
    __slots__ = ("requests",)
    REQUESTS_FIELD_NUMBER: _ClassVar[int]
    requests: _containers.RepeatedCompositeFieldContainer[SelectRequest]
    def __init__(self, requests: _Optional[_Iterable[_Union[SelectRequest, _Mapping]]] = ...) -> None: ...

class SelectBatchReply(_message.Message):
    __slots__ = ("replies",)
    REPLIES_FIELD_NUMBER: _ClassVar[int]
    replies: _containers.RepeatedCompositeFieldContainer[SelectReply]
    def __init__(self, replies: _Optional[_Iterable[_Union[SelectReply, _Mapping]]] = ...) -> None: ...

class ReleaseRequest(_message.Message):
    __slots__ = ("imsi", "apn", "service")
    IMSI_FIELD_NUMBER: _ClassVar[int]
    APN_FIELD_NUMBER: _ClassVar[int]
    SERVICE_FIELD_NUMBER: _ClassVar[int]
    imsi: str
    apn: str
    service: str
    def __init__(self, imsi: _Optional[str] = ..., apn: _Optional[str] = ..., service: _Optional[str] = ...) -> None: ...

class ReleaseReply(_message.Message):
    __slots__ = ("code", "reason", "released")
    CODE_FIELD_NUMBER: _ClassVar[int]
    REASON_FIELD_NUMBER: _ClassVar[int]
    RELEASED_FIELD_NUMBER: _ClassVar[int]
    code: Code
    reason: str
    released: int
    def __init__(self, code: _Optional[_Union[Code, str]] = ..., reason: _Optional[str] = ..., released: _Optional[int] = ...) -> None: ...

class Load(_message.Message):
    __slots__ = ("utilization", "saturated")
    UTILIZATION_FIELD_NUMBER: _ClassVar[int]
    SATURATED_FIELD_NUMBER: _ClassVar[int]
    utilization: float
    saturated: bool
    def __init__(self, utilization: _Optional[float] = ..., saturated: _Optional[bool] = ...) -> None: ...

class ReportLoadRequest(_message.Message):
    __slots__ = ("loads",)
    class LoadsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: Load
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[Load, _Mapping]] = ...) -> None: ...
    LOADS_FIELD_NUMBER: _ClassVar[int]
    loads: _containers.MessageMap[str, Load]
    def __init__(self, loads: _Optional[_Mapping[str, Load]] = ...) -> None: ...

class ReportLoadReply(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class GetStateRequest(_message.Message):
    __slots__ = ("refresh",)
    REFRESH_FIELD_NUMBER: _ClassVar[int]
    refresh: bool
    def __init__(self, refresh: _Optional[bool] = ...) -> None: ...

class GetStateReply(_message.Message):
    __slots__ = ("table_version", "subscriber_version", "sessions")
    class SessionsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: int
        def __init__(self, key: _Optional[str] = ..., value: _Optional[int] = ...) -> None: ...
    TABLE_VERSION_FIELD_NUMBER: _ClassVar[int]
    SUBSCRIBER_VERSION_FIELD_NUMBER: _ClassVar[int]
    SESSIONS_FIELD_NUMBER: _ClassVar[int]
    table_version: int
    subscriber_version: int
    sessions: _containers.ScalarMap[str, int]
    def __init__(self, table_version: _Optional[int] = ..., subscriber_version: _Optional[int] = ..., sessions: _Optional[_Mapping[str, int]] = ...) -> None: ...

class Assignment(_message.Message):
    __slots__ = ("imsi", "service", "plane", "replica")
    IMSI_FIELD_NUMBER: _ClassVar[int]
    SERVICE_FIELD_NUMBER: _ClassVar[int]
    PLANE_FIELD_NUMBER: _ClassVar[int]
    REPLICA_FIELD_NUMBER: _ClassVar[int]
    imsi: str
    service: str
    plane: str
    replica: str
    def __init__(self, imsi: _Optional[str] = ..., service: _Optional[str] = ..., plane: _Optional[str] = ..., replica: _Optional[str] = ...) -> None: ...

class ListAssignmentsRequest(_message.Message):
    __slots__ = ("replica", "page_size", "page_token")
    REPLICA_FIELD_NUMBER: _ClassVar[int]
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    replica: str
    page_size: int
    page_token: str
    def __init__(self, replica: _Optional[str] = ..., page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class ListAssignmentsReply(_message.Message):
    __slots__ = ("assignments", "next_page_token")
    ASSIGNMENTS_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    assignments: _containers.RepeatedCompositeFieldContainer[Assignment]
    next_page_token: str
    def __init__(self, assignments: _Optional[_Iterable[_Union[Assignment, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class ReleaseReplicaRequest(_message.Message):
    __slots__ = ("replica",)
    REPLICA_FIELD_NUMBER: _ClassVar[int]
    replica: str
    def __init__(self, replica: _Optional[str] = ...) -> None: ...

class ReleaseReplicaReply(_message.Message):
    __slots__ = ("released",)
    RELEASED_FIELD_NUMBER: _ClassVar[int]
    released: int
    def __init__(self, released: _Optional[int] = ...) -> None: ...

class GetMetricsRequest(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class GetMetricsReply(_message.Message):
    __slots__ = ("text",)
    TEXT_FIELD_NUMBER: _ClassVar[int]
    text: str
    def __init__(self, text: _Optional[str] = ...) -> None: ...
