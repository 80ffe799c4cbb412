from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Contract(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "description", "number", "apn", "sst", "sd", "nrf", "nsi_id", "plmns", "tacs", "max_sessions", "vendor", "breakout", "breakout_destinations", "chain", "planes_ids", "breakouts_ids", "chained_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    APN_FIELD_NUMBER: _ClassVar[int]
    SST_FIELD_NUMBER: _ClassVar[int]
    SD_FIELD_NUMBER: _ClassVar[int]
    NRF_FIELD_NUMBER: _ClassVar[int]
    NSI_ID_FIELD_NUMBER: _ClassVar[int]
    PLMNS_FIELD_NUMBER: _ClassVar[int]
    TACS_FIELD_NUMBER: _ClassVar[int]
    MAX_SESSIONS_FIELD_NUMBER: _ClassVar[int]
    VENDOR_FIELD_NUMBER: _ClassVar[int]
    BREAKOUT_FIELD_NUMBER: _ClassVar[int]
    BREAKOUT_DESTINATIONS_FIELD_NUMBER: _ClassVar[int]
    CHAIN_FIELD_NUMBER: _ClassVar[int]
    PLANES_IDS_FIELD_NUMBER: _ClassVar[int]
    BREAKOUTS_IDS_FIELD_NUMBER: _ClassVar[int]
    CHAINED_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    description: str
    number: int
    apn: str
    sst: int
    sd: str
    nrf: str
    nsi_id: str
    plmns: str
    tacs: str
    max_sessions: int
    vendor: str
    breakout: str
    breakout_destinations: str
    chain: str
    planes_ids: _containers.RepeatedScalarFieldContainer[int]
    breakouts_ids: _containers.RepeatedScalarFieldContainer[int]
    chained_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., description: _Optional[str] = ..., number: _Optional[int] = ..., apn: _Optional[str] = ..., sst: _Optional[int] = ..., sd: _Optional[str] = ..., nrf: _Optional[str] = ..., nsi_id: _Optional[str] = ..., plmns: _Optional[str] = ..., tacs: _Optional[str] = ..., max_sessions: _Optional[int] = ..., vendor: _Optional[str] = ..., breakout: _Optional[str] = ..., breakout_destinations: _Optional[str] = ..., chain: _Optional[str] = ..., planes_ids: _Optional[_Iterable[int]] = ..., breakouts_ids: _Optional[_Iterable[int]] = ..., chained_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class Contracts(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[Contract]
    def __init__(self, items: _Optional[_Iterable[_Union[Contract, _Mapping]]] = ...) -> None: ...

class Plane(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "contract_id", "description", "number", "uprate", "downrate", "capacity", "selectable", "min_replicas", "max_replicas", "spare_replicas", "scaling", "shortage", "site", "latency_ms", "broken_out", "latency_fault", "replicas_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    CONTRACT_ID_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    NUMBER_FIELD_NUMBER: _ClassVar[int]
    UPRATE_FIELD_NUMBER: _ClassVar[int]
    DOWNRATE_FIELD_NUMBER: _ClassVar[int]
    CAPACITY_FIELD_NUMBER: _ClassVar[int]
    SELECTABLE_FIELD_NUMBER: _ClassVar[int]
    MIN_REPLICAS_FIELD_NUMBER: _ClassVar[int]
    MAX_REPLICAS_FIELD_NUMBER: _ClassVar[int]
    SPARE_REPLICAS_FIELD_NUMBER: _ClassVar[int]
    SCALING_FIELD_NUMBER: _ClassVar[int]
    SHORTAGE_FIELD_NUMBER: _ClassVar[int]
    SITE_FIELD_NUMBER: _ClassVar[int]
    LATENCY_MS_FIELD_NUMBER: _ClassVar[int]
    BROKEN_OUT_FIELD_NUMBER: _ClassVar[int]
    LATENCY_FAULT_FIELD_NUMBER: _ClassVar[int]
    REPLICAS_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    contract_id: int
    description: str
    number: int
    uprate: float
    downrate: float
    capacity: float
    selectable: bool
    min_replicas: int
    max_replicas: int
    spare_replicas: int
    scaling: str
    shortage: str
    site: str
    latency_ms: float
    broken_out: bool
    latency_fault: str
    replicas_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., contract_id: _Optional[int] = ..., description: _Optional[str] = ..., number: _Optional[int] = ..., uprate: _Optional[float] = ..., downrate: _Optional[float] = ..., capacity: _Optional[float] = ..., selectable: _Optional[bool] = ..., min_replicas: _Optional[int] = ..., max_replicas: _Optional[int] = ..., spare_replicas: _Optional[int] = ..., scaling: _Optional[str] = ..., shortage: _Optional[str] = ..., site: _Optional[str] = ..., latency_ms: _Optional[float] = ..., broken_out: _Optional[bool] = ..., latency_fault: _Optional[str] = ..., replicas_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class Planes(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[Plane]
    def __init__(self, items: _Optional[_Iterable[_Union[Plane, _Mapping]]] = ...) -> None: ...

class SelectionRule(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "default_contract_id", "imsi_digits", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    DEFAULT_CONTRACT_ID_FIELD_NUMBER: _ClassVar[int]
    IMSI_DIGITS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    default_contract_id: int
    imsi_digits: int
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., default_contract_id: _Optional[int] = ..., imsi_digits: _Optional[int] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class SelectionRules(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[SelectionRule]
    def __init__(self, items: _Optional[_Iterable[_Union[SelectionRule, _Mapping]]] = ...) -> None: ...

class SubscriberBlock(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "entries", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    ENTRIES_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    entries: str
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., entries: _Optional[str] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class SubscriberBlocks(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[SubscriberBlock]
    def __init__(self, items: _Optional[_Iterable[_Union[SubscriberBlock, _Mapping]]] = ...) -> None: ...

class XOSBase(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class Service(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "description", "enabled", "kind", "name", "versionNumber", "published", "view_url", "icon_url", "public_key", "private_key_fn", "service_specific_id", "service_specific_attribute", "service_instances_ids", "provided_dependencies_ids", "subscribed_dependencies_ids", "networks_ids", "slices_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    ENABLED_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    VERSIONNUMBER_FIELD_NUMBER: _ClassVar[int]
    PUBLISHED_FIELD_NUMBER: _ClassVar[int]
    VIEW_URL_FIELD_NUMBER: _ClassVar[int]
    ICON_URL_FIELD_NUMBER: _ClassVar[int]
    PUBLIC_KEY_FIELD_NUMBER: _ClassVar[int]
    PRIVATE_KEY_FN_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
    SERVICE_INSTANCES_IDS_FIELD_NUMBER: _ClassVar[int]
    PROVIDED_DEPENDENCIES_IDS_FIELD_NUMBER: _ClassVar[int]
    SUBSCRIBED_DEPENDENCIES_IDS_FIELD_NUMBER: _ClassVar[int]
    NETWORKS_IDS_FIELD_NUMBER: _ClassVar[int]
    SLICES_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    description: str
    enabled: bool
    kind: str
    name: str
    versionNumber: str
    published: bool
    view_url: str
    icon_url: str
    public_key: str
    private_key_fn: str
    service_specific_id: str
    service_specific_attribute: str
    service_instances_ids: _containers.RepeatedScalarFieldContainer[int]
    provided_dependencies_ids: _containers.RepeatedScalarFieldContainer[int]
    subscribed_dependencies_ids: _containers.RepeatedScalarFieldContainer[int]
    networks_ids: _containers.RepeatedScalarFieldContainer[int]
    slices_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., description: _Optional[str] = ..., enabled: _Optional[bool] = ..., kind: _Optional[str] = ..., name: _Optional[str] = ..., versionNumber: _Optional[str] = ..., published: _Optional[bool] = ..., view_url: _Optional[str] = ..., icon_url: _Optional[str] = ..., public_key: _Optional[str] = ..., private_key_fn: _Optional[str] = ..., service_specific_id: _Optional[str] = ..., service_specific_attribute: _Optional[str] = ..., service_instances_ids: _Optional[_Iterable[int]] = ..., provided_dependencies_ids: _Optional[_Iterable[int]] = ..., subscribed_dependencies_ids: _Optional[_Iterable[int]] = ..., networks_ids: _Optional[_Iterable[int]] = ..., slices_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class Services(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[Service]
    def __init__(self, items: _Optional[_Iterable[_Union[Service, _Mapping]]] = ...) -> None: ...

class ServiceInstance(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "owner_id", "service_specific_id", "service_specific_attribute", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OWNER_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    owner_id: int
    service_specific_id: str
    service_specific_attribute: str
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., owner_id: _Optional[int] = ..., service_specific_id: _Optional[str] = ..., service_specific_attribute: _Optional[str] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class ServiceInstances(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[ServiceInstance]
    def __init__(self, items: _Optional[_Iterable[_Union[ServiceInstance, _Mapping]]] = ...) -> None: ...

class TenantWithContainer(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "owner_id", "service_specific_id", "service_specific_attribute", "node", "zone", "address", "host", "boot_id", "config_digest", "switch_port", "site", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OWNER_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
    NODE_FIELD_NUMBER: _ClassVar[int]
    ZONE_FIELD_NUMBER: _ClassVar[int]
    ADDRESS_FIELD_NUMBER: _ClassVar[int]
    HOST_FIELD_NUMBER: _ClassVar[int]
    BOOT_ID_FIELD_NUMBER: _ClassVar[int]
    CONFIG_DIGEST_FIELD_NUMBER: _ClassVar[int]
    SWITCH_PORT_FIELD_NUMBER: _ClassVar[int]
    SITE_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    owner_id: int
    service_specific_id: str
    service_specific_attribute: str
    node: str
    zone: str
    address: str
    host: str
    boot_id: str
    config_digest: str
    switch_port: str
    site: str
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., owner_id: _Optional[int] = ..., service_specific_id: _Optional[str] = ..., service_specific_attribute: _Optional[str] = ..., node: _Optional[str] = ..., zone: _Optional[str] = ..., address: _Optional[str] = ..., host: _Optional[str] = ..., boot_id: _Optional[str] = ..., config_digest: _Optional[str] = ..., switch_port: _Optional[str] = ..., site: _Optional[str] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class TenantWithContainers(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[TenantWithContainer]
    def __init__(self, items: _Optional[_Iterable[_Union[TenantWithContainer, _Mapping]]] = ...) -> None: ...

class ServiceDependency(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "provider_service_id", "subscriber_service_id", "connect_method", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    PROVIDER_SERVICE_ID_FIELD_NUMBER: _ClassVar[int]
    SUBSCRIBER_SERVICE_ID_FIELD_NUMBER: _ClassVar[int]
    CONNECT_METHOD_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    provider_service_id: int
    subscriber_service_id: int
    connect_method: str
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., provider_service_id: _Optional[int] = ..., subscriber_service_id: _Optional[int] = ..., connect_method: _Optional[str] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class ServiceDependencies(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[ServiceDependency]
    def __init__(self, items: _Optional[_Iterable[_Union[ServiceDependency, _Mapping]]] = ...) -> None: ...

class Image(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "kind", "disk_format", "container_format", "path", "tag", "slices_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    DISK_FORMAT_FIELD_NUMBER: _ClassVar[int]
    CONTAINER_FORMAT_FIELD_NUMBER: _ClassVar[int]
    PATH_FIELD_NUMBER: _ClassVar[int]
    TAG_FIELD_NUMBER: _ClassVar[int]
    SLICES_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    kind: str
    disk_format: str
    container_format: str
    path: str
    tag: str
    slices_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., kind: _Optional[str] = ..., disk_format: _Optional[str] = ..., container_format: _Optional[str] = ..., path: _Optional[str] = ..., tag: _Optional[str] = ..., slices_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class Images(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[Image]
    def __init__(self, items: _Optional[_Iterable[_Union[Image, _Mapping]]] = ...) -> None: ...

class Flavor(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "description", "flavor", "slices_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    FLAVOR_FIELD_NUMBER: _ClassVar[int]
    SLICES_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    description: str
    flavor: str
    slices_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., description: _Optional[str] = ..., flavor: _Optional[str] = ..., slices_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class Flavors(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[Flavor]
    def __init__(self, items: _Optional[_Iterable[_Union[Flavor, _Mapping]]] = ...) -> None: ...

class Network(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "template_id", "subnet", "start_ip", "end_ip", "ports", "labels", "owner_id", "permit_all_slices", "autoconnect", "owner_service_id", "networkslices_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    TEMPLATE_ID_FIELD_NUMBER: _ClassVar[int]
    SUBNET_FIELD_NUMBER: _ClassVar[int]
    START_IP_FIELD_NUMBER: _ClassVar[int]
    END_IP_FIELD_NUMBER: _ClassVar[int]
    PORTS_FIELD_NUMBER: _ClassVar[int]
    LABELS_FIELD_NUMBER: _ClassVar[int]
    OWNER_ID_FIELD_NUMBER: _ClassVar[int]
    PERMIT_ALL_SLICES_FIELD_NUMBER: _ClassVar[int]
    AUTOCONNECT_FIELD_NUMBER: _ClassVar[int]
    OWNER_SERVICE_ID_FIELD_NUMBER: _ClassVar[int]
    NETWORKSLICES_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    template_id: int
    subnet: str
    start_ip: str
    end_ip: str
    ports: str
    labels: str
    owner_id: int
    permit_all_slices: bool
    autoconnect: bool
    owner_service_id: int
    networkslices_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., template_id: _Optional[int] = ..., subnet: _Optional[str] = ..., start_ip: _Optional[str] = ..., end_ip: _Optional[str] = ..., ports: _Optional[str] = ..., labels: _Optional[str] = ..., owner_id: _Optional[int] = ..., permit_all_slices: _Optional[bool] = ..., autoconnect: _Optional[bool] = ..., owner_service_id: _Optional[int] = ..., networkslices_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class Networks(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[Network]
    def __init__(self, items: _Optional[_Iterable[_Union[Network, _Mapping]]] = ...) -> None: ...

class Site(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "site_url", "enabled", "hosts_nodes", "hosts_users", "longitude", "latitude", "login_base", "is_public", "abbreviated_name", "slices_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    SITE_URL_FIELD_NUMBER: _ClassVar[int]
    ENABLED_FIELD_NUMBER: _ClassVar[int]
    HOSTS_NODES_FIELD_NUMBER: _ClassVar[int]
    HOSTS_USERS_FIELD_NUMBER: _ClassVar[int]
    LONGITUDE_FIELD_NUMBER: _ClassVar[int]
    LATITUDE_FIELD_NUMBER: _ClassVar[int]
    LOGIN_BASE_FIELD_NUMBER: _ClassVar[int]
    IS_PUBLIC_FIELD_NUMBER: _ClassVar[int]
    ABBREVIATED_NAME_FIELD_NUMBER: _ClassVar[int]
    SLICES_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    site_url: str
    enabled: bool
    hosts_nodes: bool
    hosts_users: bool
    longitude: float
    latitude: float
    login_base: str
    is_public: bool
    abbreviated_name: str
    slices_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., site_url: _Optional[str] = ..., enabled: _Optional[bool] = ..., hosts_nodes: _Optional[bool] = ..., hosts_users: _Optional[bool] = ..., longitude: _Optional[float] = ..., latitude: _Optional[float] = ..., login_base: _Optional[str] = ..., is_public: _Optional[bool] = ..., abbreviated_name: _Optional[str] = ..., slices_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class Sites(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[Site]
    def __init__(self, items: _Optional[_Iterable[_Union[Site, _Mapping]]] = ...) -> None: ...

class Slice(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "enabled", "description", "slice_url", "site_id", "max_instances", "service_id", "network", "exposed_ports", "default_flavor_id", "default_image_id", "mount_data_sets", "default_isolation", "ownedNetworks_ids", "networkslices_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    ENABLED_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    SLICE_URL_FIELD_NUMBER: _ClassVar[int]
    SITE_ID_FIELD_NUMBER: _ClassVar[int]
    MAX_INSTANCES_FIELD_NUMBER: _ClassVar[int]
    SERVICE_ID_FIELD_NUMBER: _ClassVar[int]
    NETWORK_FIELD_NUMBER: _ClassVar[int]
    EXPOSED_PORTS_FIELD_NUMBER: _ClassVar[int]
    DEFAULT_FLAVOR_ID_FIELD_NUMBER: _ClassVar[int]
    DEFAULT_IMAGE_ID_FIELD_NUMBER: _ClassVar[int]
    MOUNT_DATA_SETS_FIELD_NUMBER: _ClassVar[int]
    DEFAULT_ISOLATION_FIELD_NUMBER: _ClassVar[int]
    OWNEDNETWORKS_IDS_FIELD_NUMBER: _ClassVar[int]
    NETWORKSLICES_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    enabled: bool
    description: str
    slice_url: str
    site_id: int
    max_instances: int
    service_id: int
    network: str
    exposed_ports: str
    default_flavor_id: int
    default_image_id: int
    mount_data_sets: str
    default_isolation: str
    ownedNetworks_ids: _containers.RepeatedScalarFieldContainer[int]
    networkslices_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., enabled: _Optional[bool] = ..., description: _Optional[str] = ..., slice_url: _Optional[str] = ..., site_id: _Optional[int] = ..., max_instances: _Optional[int] = ..., service_id: _Optional[int] = ..., network: _Optional[str] = ..., exposed_ports: _Optional[str] = ..., default_flavor_id: _Optional[int] = ..., default_image_id: _Optional[int] = ..., mount_data_sets: _Optional[str] = ..., default_isolation: _Optional[str] = ..., ownedNetworks_ids: _Optional[_Iterable[int]] = ..., networkslices_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class Slices(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[Slice]
    def __init__(self, items: _Optional[_Iterable[_Union[Slice, _Mapping]]] = ...) -> None: ...

class NetworkTemplate(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "description", "visibility", "translation", "access", "shared_network_name", "shared_network_id", "topology_kind", "controller_kind", "vtn_kind", "network_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    VISIBILITY_FIELD_NUMBER: _ClassVar[int]
    TRANSLATION_FIELD_NUMBER: _ClassVar[int]
    ACCESS_FIELD_NUMBER: _ClassVar[int]
    SHARED_NETWORK_NAME_FIELD_NUMBER: _ClassVar[int]
    SHARED_NETWORK_ID_FIELD_NUMBER: _ClassVar[int]
    TOPOLOGY_KIND_FIELD_NUMBER: _ClassVar[int]
    CONTROLLER_KIND_FIELD_NUMBER: _ClassVar[int]
    VTN_KIND_FIELD_NUMBER: _ClassVar[int]
    NETWORK_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    description: str
    visibility: str
    translation: str
    access: str
    shared_network_name: str
    shared_network_id: str
    topology_kind: str
    controller_kind: str
    vtn_kind: str
    network_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., description: _Optional[str] = ..., visibility: _Optional[str] = ..., translation: _Optional[str] = ..., access: _Optional[str] = ..., shared_network_name: _Optional[str] = ..., shared_network_id: _Optional[str] = ..., topology_kind: _Optional[str] = ..., controller_kind: _Optional[str] = ..., vtn_kind: _Optional[str] = ..., network_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class NetworkTemplates(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[NetworkTemplate]
    def __init__(self, items: _Optional[_Iterable[_Union[NetworkTemplate, _Mapping]]] = ...) -> None: ...

class NetworkSlice(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "network_id", "slice_id", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NETWORK_ID_FIELD_NUMBER: _ClassVar[int]
    SLICE_ID_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    network_id: int
    slice_id: int
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., network_id: _Optional[int] = ..., slice_id: _Optional[int] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class NetworkSlices(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[NetworkSlice]
    def __init__(self, items: _Optional[_Iterable[_Union[NetworkSlice, _Mapping]]] = ...) -> None: ...

class DataNetworkService(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "description", "enabled", "kind", "name", "versionNumber", "published", "view_url", "icon_url", "public_key", "private_key_fn", "service_specific_id", "service_specific_attribute", "service_instances_ids", "provided_dependencies_ids", "subscribed_dependencies_ids", "networks_ids", "slices_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    ENABLED_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    VERSIONNUMBER_FIELD_NUMBER: _ClassVar[int]
    PUBLISHED_FIELD_NUMBER: _ClassVar[int]
    VIEW_URL_FIELD_NUMBER: _ClassVar[int]
    ICON_URL_FIELD_NUMBER: _ClassVar[int]
    PUBLIC_KEY_FIELD_NUMBER: _ClassVar[int]
    PRIVATE_KEY_FN_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
    SERVICE_INSTANCES_IDS_FIELD_NUMBER: _ClassVar[int]
    PROVIDED_DEPENDENCIES_IDS_FIELD_NUMBER: _ClassVar[int]
    SUBSCRIBED_DEPENDENCIES_IDS_FIELD_NUMBER: _ClassVar[int]
    NETWORKS_IDS_FIELD_NUMBER: _ClassVar[int]
    SLICES_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    description: str
    enabled: bool
    kind: str
    name: str
    versionNumber: str
    published: bool
    view_url: str
    icon_url: str
    public_key: str
    private_key_fn: str
    service_specific_id: str
    service_specific_attribute: str
    service_instances_ids: _containers.RepeatedScalarFieldContainer[int]
    provided_dependencies_ids: _containers.RepeatedScalarFieldContainer[int]
    subscribed_dependencies_ids: _containers.RepeatedScalarFieldContainer[int]
    networks_ids: _containers.RepeatedScalarFieldContainer[int]
    slices_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., description: _Optional[str] = ..., enabled: _Optional[bool] = ..., kind: _Optional[str] = ..., name: _Optional[str] = ..., versionNumber: _Optional[str] = ..., published: _Optional[bool] = ..., view_url: _Optional[str] = ..., icon_url: _Optional[str] = ..., public_key: _Optional[str] = ..., private_key_fn: _Optional[str] = ..., service_specific_id: _Optional[str] = ..., service_specific_attribute: _Optional[str] = ..., service_instances_ids: _Optional[_Iterable[int]] = ..., provided_dependencies_ids: _Optional[_Iterable[int]] = ..., subscribed_dependencies_ids: _Optional[_Iterable[int]] = ..., networks_ids: _Optional[_Iterable[int]] = ..., slices_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class DataNetworkServices(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[DataNetworkService]
    def __init__(self, items: _Optional[_Iterable[_Union[DataNetworkService, _Mapping]]] = ...) -> None: ...

class DataNetworkVendor(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "image_id", "flavor_id", "software", "vendor_tenants_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    IMAGE_ID_FIELD_NUMBER: _ClassVar[int]
    FLAVOR_ID_FIELD_NUMBER: _ClassVar[int]
    SOFTWARE_FIELD_NUMBER: _ClassVar[int]
    VENDOR_TENANTS_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    image_id: int
    flavor_id: int
    software: str
    vendor_tenants_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., image_id: _Optional[int] = ..., flavor_id: _Optional[int] = ..., software: _Optional[str] = ..., vendor_tenants_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class DataNetworkVendors(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[DataNetworkVendor]
    def __init__(self, items: _Optional[_Iterable[_Union[DataNetworkVendor, _Mapping]]] = ...) -> None: ...

class DataNetworkTenant(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "owner_id", "service_specific_id", "service_specific_attribute", "node", "zone", "address", "host", "boot_id", "config_digest", "switch_port", "site", "datanetwork_vendor_id", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OWNER_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
    NODE_FIELD_NUMBER: _ClassVar[int]
    ZONE_FIELD_NUMBER: _ClassVar[int]
    ADDRESS_FIELD_NUMBER: _ClassVar[int]
    HOST_FIELD_NUMBER: _ClassVar[int]
    BOOT_ID_FIELD_NUMBER: _ClassVar[int]
    CONFIG_DIGEST_FIELD_NUMBER: _ClassVar[int]
    SWITCH_PORT_FIELD_NUMBER: _ClassVar[int]
    SITE_FIELD_NUMBER: _ClassVar[int]
    DATANETWORK_VENDOR_ID_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    owner_id: int
    service_specific_id: str
    service_specific_attribute: str
    node: str
    zone: str
    address: str
    host: str
    boot_id: str
    config_digest: str
    switch_port: str
    site: str
    datanetwork_vendor_id: int
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., owner_id: _Optional[int] = ..., service_specific_id: _Optional[str] = ..., service_specific_attribute: _Optional[str] = ..., node: _Optional[str] = ..., zone: _Optional[str] = ..., address: _Optional[str] = ..., host: _Optional[str] = ..., boot_id: _Optional[str] = ..., config_digest: _Optional[str] = ..., switch_port: _Optional[str] = ..., site: _Optional[str] = ..., datanetwork_vendor_id: _Optional[int] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class DataNetworkTenants(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[DataNetworkTenant]
    def __init__(self, items: _Optional[_Iterable[_Union[DataNetworkTenant, _Mapping]]] = ...) -> None: ...

class ProbeService(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "description", "enabled", "kind", "name", "versionNumber", "published", "view_url", "icon_url", "public_key", "private_key_fn", "service_specific_id", "service_specific_attribute", "service_instances_ids", "provided_dependencies_ids", "subscribed_dependencies_ids", "networks_ids", "slices_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    ENABLED_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    VERSIONNUMBER_FIELD_NUMBER: _ClassVar[int]
    PUBLISHED_FIELD_NUMBER: _ClassVar[int]
    VIEW_URL_FIELD_NUMBER: _ClassVar[int]
    ICON_URL_FIELD_NUMBER: _ClassVar[int]
    PUBLIC_KEY_FIELD_NUMBER: _ClassVar[int]
    PRIVATE_KEY_FN_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
    SERVICE_INSTANCES_IDS_FIELD_NUMBER: _ClassVar[int]
    PROVIDED_DEPENDENCIES_IDS_FIELD_NUMBER: _ClassVar[int]
    SUBSCRIBED_DEPENDENCIES_IDS_FIELD_NUMBER: _ClassVar[int]
    NETWORKS_IDS_FIELD_NUMBER: _ClassVar[int]
    SLICES_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    description: str
    enabled: bool
    kind: str
    name: str
    versionNumber: str
    published: bool
    view_url: str
    icon_url: str
    public_key: str
    private_key_fn: str
    service_specific_id: str
    service_specific_attribute: str
    service_instances_ids: _containers.RepeatedScalarFieldContainer[int]
    provided_dependencies_ids: _containers.RepeatedScalarFieldContainer[int]
    subscribed_dependencies_ids: _containers.RepeatedScalarFieldContainer[int]
    networks_ids: _containers.RepeatedScalarFieldContainer[int]
    slices_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., description: _Optional[str] = ..., enabled: _Optional[bool] = ..., kind: _Optional[str] = ..., name: _Optional[str] = ..., versionNumber: _Optional[str] = ..., published: _Optional[bool] = ..., view_url: _Optional[str] = ..., icon_url: _Optional[str] = ..., public_key: _Optional[str] = ..., private_key_fn: _Optional[str] = ..., service_specific_id: _Optional[str] = ..., service_specific_attribute: _Optional[str] = ..., service_instances_ids: _Optional[_Iterable[int]] = ..., provided_dependencies_ids: _Optional[_Iterable[int]] = ..., subscribed_dependencies_ids: _Optional[_Iterable[int]] = ..., networks_ids: _Optional[_Iterable[int]] = ..., slices_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class ProbeServices(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[ProbeService]
    def __init__(self, items: _Optional[_Iterable[_Union[ProbeService, _Mapping]]] = ...) -> None: ...

class ProbeVendor(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "image_id", "flavor_id", "software", "vendor_tenants_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    IMAGE_ID_FIELD_NUMBER: _ClassVar[int]
    FLAVOR_ID_FIELD_NUMBER: _ClassVar[int]
    SOFTWARE_FIELD_NUMBER: _ClassVar[int]
    VENDOR_TENANTS_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    image_id: int
    flavor_id: int
    software: str
    vendor_tenants_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., image_id: _Optional[int] = ..., flavor_id: _Optional[int] = ..., software: _Optional[str] = ..., vendor_tenants_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class ProbeVendors(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[ProbeVendor]
    def __init__(self, items: _Optional[_Iterable[_Union[ProbeVendor, _Mapping]]] = ...) -> None: ...

class ProbeTenant(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "owner_id", "service_specific_id", "service_specific_attribute", "node", "zone", "address", "host", "boot_id", "config_digest", "switch_port", "site", "probe_vendor_id", "endpoint", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OWNER_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
    NODE_FIELD_NUMBER: _ClassVar[int]
    ZONE_FIELD_NUMBER: _ClassVar[int]
    ADDRESS_FIELD_NUMBER: _ClassVar[int]
    HOST_FIELD_NUMBER: _ClassVar[int]
    BOOT_ID_FIELD_NUMBER: _ClassVar[int]
    CONFIG_DIGEST_FIELD_NUMBER: _ClassVar[int]
    SWITCH_PORT_FIELD_NUMBER: _ClassVar[int]
    SITE_FIELD_NUMBER: _ClassVar[int]
    PROBE_VENDOR_ID_FIELD_NUMBER: _ClassVar[int]
    ENDPOINT_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    owner_id: int
    service_specific_id: str
    service_specific_attribute: str
    node: str
    zone: str
    address: str
    host: str
    boot_id: str
    config_digest: str
    switch_port: str
    site: str
    probe_vendor_id: int
    endpoint: str
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., owner_id: _Optional[int] = ..., service_specific_id: _Optional[str] = ..., service_specific_attribute: _Optional[str] = ..., node: _Optional[str] = ..., zone: _Optional[str] = ..., address: _Optional[str] = ..., host: _Optional[str] = ..., boot_id: _Optional[str] = ..., config_digest: _Optional[str] = ..., switch_port: _Optional[str] = ..., site: _Optional[str] = ..., probe_vendor_id: _Optional[int] = ..., endpoint: _Optional[str] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class ProbeTenants(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[ProbeTenant]
    def __init__(self, items: _Optional[_Iterable[_Union[ProbeTenant, _Mapping]]] = ...) -> None: ...

class BreakoutService(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "description", "enabled", "kind", "name", "versionNumber", "published", "view_url", "icon_url", "public_key", "private_key_fn", "service_specific_id", "service_specific_attribute", "service_instances_ids", "provided_dependencies_ids", "subscribed_dependencies_ids", "networks_ids", "slices_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    ENABLED_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    VERSIONNUMBER_FIELD_NUMBER: _ClassVar[int]
    PUBLISHED_FIELD_NUMBER: _ClassVar[int]
    VIEW_URL_FIELD_NUMBER: _ClassVar[int]
    ICON_URL_FIELD_NUMBER: _ClassVar[int]
    PUBLIC_KEY_FIELD_NUMBER: _ClassVar[int]
    PRIVATE_KEY_FN_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
    SERVICE_INSTANCES_IDS_FIELD_NUMBER: _ClassVar[int]
    PROVIDED_DEPENDENCIES_IDS_FIELD_NUMBER: _ClassVar[int]
    SUBSCRIBED_DEPENDENCIES_IDS_FIELD_NUMBER: _ClassVar[int]
    NETWORKS_IDS_FIELD_NUMBER: _ClassVar[int]
    SLICES_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    description: str
    enabled: bool
    kind: str
    name: str
    versionNumber: str
    published: bool
    view_url: str
    icon_url: str
    public_key: str
    private_key_fn: str
    service_specific_id: str
    service_specific_attribute: str
    service_instances_ids: _containers.RepeatedScalarFieldContainer[int]
    provided_dependencies_ids: _containers.RepeatedScalarFieldContainer[int]
    subscribed_dependencies_ids: _containers.RepeatedScalarFieldContainer[int]
    networks_ids: _containers.RepeatedScalarFieldContainer[int]
    slices_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., description: _Optional[str] = ..., enabled: _Optional[bool] = ..., kind: _Optional[str] = ..., name: _Optional[str] = ..., versionNumber: _Optional[str] = ..., published: _Optional[bool] = ..., view_url: _Optional[str] = ..., icon_url: _Optional[str] = ..., public_key: _Optional[str] = ..., private_key_fn: _Optional[str] = ..., service_specific_id: _Optional[str] = ..., service_specific_attribute: _Optional[str] = ..., service_instances_ids: _Optional[_Iterable[int]] = ..., provided_dependencies_ids: _Optional[_Iterable[int]] = ..., subscribed_dependencies_ids: _Optional[_Iterable[int]] = ..., networks_ids: _Optional[_Iterable[int]] = ..., slices_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class BreakoutServices(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[BreakoutService]
    def __init__(self, items: _Optional[_Iterable[_Union[BreakoutService, _Mapping]]] = ...) -> None: ...

class BreakoutVendor(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "image_id", "flavor_id", "software", "vendor_tenants_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    IMAGE_ID_FIELD_NUMBER: _ClassVar[int]
    FLAVOR_ID_FIELD_NUMBER: _ClassVar[int]
    SOFTWARE_FIELD_NUMBER: _ClassVar[int]
    VENDOR_TENANTS_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    image_id: int
    flavor_id: int
    software: str
    vendor_tenants_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., image_id: _Optional[int] = ..., flavor_id: _Optional[int] = ..., software: _Optional[str] = ..., vendor_tenants_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class BreakoutVendors(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[BreakoutVendor]
    def __init__(self, items: _Optional[_Iterable[_Union[BreakoutVendor, _Mapping]]] = ...) -> None: ...

class BreakoutTenant(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "owner_id", "service_specific_id", "service_specific_attribute", "node", "zone", "address", "host", "boot_id", "config_digest", "switch_port", "site", "breakout_vendor_id", "contract_id", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OWNER_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
    NODE_FIELD_NUMBER: _ClassVar[int]
    ZONE_FIELD_NUMBER: _ClassVar[int]
    ADDRESS_FIELD_NUMBER: _ClassVar[int]
    HOST_FIELD_NUMBER: _ClassVar[int]
    BOOT_ID_FIELD_NUMBER: _ClassVar[int]
    CONFIG_DIGEST_FIELD_NUMBER: _ClassVar[int]
    SWITCH_PORT_FIELD_NUMBER: _ClassVar[int]
    SITE_FIELD_NUMBER: _ClassVar[int]
    BREAKOUT_VENDOR_ID_FIELD_NUMBER: _ClassVar[int]
    CONTRACT_ID_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    owner_id: int
    service_specific_id: str
    service_specific_attribute: str
    node: str
    zone: str
    address: str
    host: str
    boot_id: str
    config_digest: str
    switch_port: str
    site: str
    breakout_vendor_id: int
    contract_id: int
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., owner_id: _Optional[int] = ..., service_specific_id: _Optional[str] = ..., service_specific_attribute: _Optional[str] = ..., node: _Optional[str] = ..., zone: _Optional[str] = ..., address: _Optional[str] = ..., host: _Optional[str] = ..., boot_id: _Optional[str] = ..., config_digest: _Optional[str] = ..., switch_port: _Optional[str] = ..., site: _Optional[str] = ..., breakout_vendor_id: _Optional[int] = ..., contract_id: _Optional[int] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class BreakoutTenants(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[BreakoutTenant]
    def __init__(self, items: _Optional[_Iterable[_Union[BreakoutTenant, _Mapping]]] = ...) -> None: ...

class ChainService(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "description", "enabled", "kind", "name", "versionNumber", "published", "view_url", "icon_url", "public_key", "private_key_fn", "service_specific_id", "service_specific_attribute", "service_instances_ids", "provided_dependencies_ids", "subscribed_dependencies_ids", "networks_ids", "slices_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    ENABLED_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    VERSIONNUMBER_FIELD_NUMBER: _ClassVar[int]
    PUBLISHED_FIELD_NUMBER: _ClassVar[int]
    VIEW_URL_FIELD_NUMBER: _ClassVar[int]
    ICON_URL_FIELD_NUMBER: _ClassVar[int]
    PUBLIC_KEY_FIELD_NUMBER: _ClassVar[int]
    PRIVATE_KEY_FN_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
    SERVICE_INSTANCES_IDS_FIELD_NUMBER: _ClassVar[int]
    PROVIDED_DEPENDENCIES_IDS_FIELD_NUMBER: _ClassVar[int]
    SUBSCRIBED_DEPENDENCIES_IDS_FIELD_NUMBER: _ClassVar[int]
    NETWORKS_IDS_FIELD_NUMBER: _ClassVar[int]
    SLICES_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    description: str
    enabled: bool
    kind: str
    name: str
    versionNumber: str
    published: bool
    view_url: str
    icon_url: str
    public_key: str
    private_key_fn: str
    service_specific_id: str
    service_specific_attribute: str
    service_instances_ids: _containers.RepeatedScalarFieldContainer[int]
    provided_dependencies_ids: _containers.RepeatedScalarFieldContainer[int]
    subscribed_dependencies_ids: _containers.RepeatedScalarFieldContainer[int]
    networks_ids: _containers.RepeatedScalarFieldContainer[int]
    slices_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., description: _Optional[str] = ..., enabled: _Optional[bool] = ..., kind: _Optional[str] = ..., name: _Optional[str] = ..., versionNumber: _Optional[str] = ..., published: _Optional[bool] = ..., view_url: _Optional[str] = ..., icon_url: _Optional[str] = ..., public_key: _Optional[str] = ..., private_key_fn: _Optional[str] = ..., service_specific_id: _Optional[str] = ..., service_specific_attribute: _Optional[str] = ..., service_instances_ids: _Optional[_Iterable[int]] = ..., provided_dependencies_ids: _Optional[_Iterable[int]] = ..., subscribed_dependencies_ids: _Optional[_Iterable[int]] = ..., networks_ids: _Optional[_Iterable[int]] = ..., slices_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class ChainServices(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[ChainService]
    def __init__(self, items: _Optional[_Iterable[_Union[ChainService, _Mapping]]] = ...) -> None: ...

class ChainVendor(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "image_id", "flavor_id", "software", "vendor_tenants_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    IMAGE_ID_FIELD_NUMBER: _ClassVar[int]
    FLAVOR_ID_FIELD_NUMBER: _ClassVar[int]
    SOFTWARE_FIELD_NUMBER: _ClassVar[int]
    VENDOR_TENANTS_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    image_id: int
    flavor_id: int
    software: str
    vendor_tenants_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., image_id: _Optional[int] = ..., flavor_id: _Optional[int] = ..., software: _Optional[str] = ..., vendor_tenants_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class ChainVendors(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[ChainVendor]
    def __init__(self, items: _Optional[_Iterable[_Union[ChainVendor, _Mapping]]] = ...) -> None: ...

class ChainTenant(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "owner_id", "service_specific_id", "service_specific_attribute", "node", "zone", "address", "host", "boot_id", "config_digest", "switch_port", "site", "chain_vendor_id", "contract_id", "function", "endpoint", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OWNER_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
    NODE_FIELD_NUMBER: _ClassVar[int]
    ZONE_FIELD_NUMBER: _ClassVar[int]
    ADDRESS_FIELD_NUMBER: _ClassVar[int]
    HOST_FIELD_NUMBER: _ClassVar[int]
    BOOT_ID_FIELD_NUMBER: _ClassVar[int]
    CONFIG_DIGEST_FIELD_NUMBER: _ClassVar[int]
    SWITCH_PORT_FIELD_NUMBER: _ClassVar[int]
    SITE_FIELD_NUMBER: _ClassVar[int]
    CHAIN_VENDOR_ID_FIELD_NUMBER: _ClassVar[int]
    CONTRACT_ID_FIELD_NUMBER: _ClassVar[int]
    FUNCTION_FIELD_NUMBER: _ClassVar[int]
    ENDPOINT_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    owner_id: int
    service_specific_id: str
    service_specific_attribute: str
    node: str
    zone: str
    address: str
    host: str
    boot_id: str
    config_digest: str
    switch_port: str
    site: str
    chain_vendor_id: int
    contract_id: int
    function: str
    endpoint: str
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., owner_id: _Optional[int] = ..., service_specific_id: _Optional[str] = ..., service_specific_attribute: _Optional[str] = ..., node: _Optional[str] = ..., zone: _Optional[str] = ..., address: _Optional[str] = ..., host: _Optional[str] = ..., boot_id: _Optional[str] = ..., config_digest: _Optional[str] = ..., switch_port: _Optional[str] = ..., site: _Optional[str] = ..., chain_vendor_id: _Optional[int] = ..., contract_id: _Optional[int] = ..., function: _Optional[str] = ..., endpoint: _Optional[str] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class ChainTenants(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[ChainTenant]
    def __init__(self, items: _Optional[_Iterable[_Union[ChainTenant, _Mapping]]] = ...) -> None: ...

class NSSFService(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "description", "enabled", "kind", "name", "versionNumber", "published", "view_url", "icon_url", "public_key", "private_key_fn", "service_specific_id", "service_specific_attribute", "service_instances_ids", "provided_dependencies_ids", "subscribed_dependencies_ids", "networks_ids", "slices_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    ENABLED_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    VERSIONNUMBER_FIELD_NUMBER: _ClassVar[int]
    PUBLISHED_FIELD_NUMBER: _ClassVar[int]
    VIEW_URL_FIELD_NUMBER: _ClassVar[int]
    ICON_URL_FIELD_NUMBER: _ClassVar[int]
    PUBLIC_KEY_FIELD_NUMBER: _ClassVar[int]
    PRIVATE_KEY_FN_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
    SERVICE_INSTANCES_IDS_FIELD_NUMBER: _ClassVar[int]
    PROVIDED_DEPENDENCIES_IDS_FIELD_NUMBER: _ClassVar[int]
    SUBSCRIBED_DEPENDENCIES_IDS_FIELD_NUMBER: _ClassVar[int]
    NETWORKS_IDS_FIELD_NUMBER: _ClassVar[int]
    SLICES_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    description: str
    enabled: bool
    kind: str
    name: str
    versionNumber: str
    published: bool
    view_url: str
    icon_url: str
    public_key: str
    private_key_fn: str
    service_specific_id: str
    service_specific_attribute: str
    service_instances_ids: _containers.RepeatedScalarFieldContainer[int]
    provided_dependencies_ids: _containers.RepeatedScalarFieldContainer[int]
    subscribed_dependencies_ids: _containers.RepeatedScalarFieldContainer[int]
    networks_ids: _containers.RepeatedScalarFieldContainer[int]
    slices_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., description: _Optional[str] = ..., enabled: _Optional[bool] = ..., kind: _Optional[str] = ..., name: _Optional[str] = ..., versionNumber: _Optional[str] = ..., published: _Optional[bool] = ..., view_url: _Optional[str] = ..., icon_url: _Optional[str] = ..., public_key: _Optional[str] = ..., private_key_fn: _Optional[str] = ..., service_specific_id: _Optional[str] = ..., service_specific_attribute: _Optional[str] = ..., service_instances_ids: _Optional[_Iterable[int]] = ..., provided_dependencies_ids: _Optional[_Iterable[int]] = ..., subscribed_dependencies_ids: _Optional[_Iterable[int]] = ..., networks_ids: _Optional[_Iterable[int]] = ..., slices_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class NSSFServices(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[NSSFService]
    def __init__(self, items: _Optional[_Iterable[_Union[NSSFService, _Mapping]]] = ...) -> None: ...

class NSSFVendor(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "image_id", "flavor_id", "software", "vendor_tenants_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    IMAGE_ID_FIELD_NUMBER: _ClassVar[int]
    FLAVOR_ID_FIELD_NUMBER: _ClassVar[int]
    SOFTWARE_FIELD_NUMBER: _ClassVar[int]
    VENDOR_TENANTS_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    image_id: int
    flavor_id: int
    software: str
    vendor_tenants_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., image_id: _Optional[int] = ..., flavor_id: _Optional[int] = ..., software: _Optional[str] = ..., vendor_tenants_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class NSSFVendors(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[NSSFVendor]
    def __init__(self, items: _Optional[_Iterable[_Union[NSSFVendor, _Mapping]]] = ...) -> None: ...

class NSSFTenant(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "owner_id", "service_specific_id", "service_specific_attribute", "node", "zone", "address", "host", "boot_id", "config_digest", "switch_port", "site", "nssf_vendor_id", "grpc_endpoint", "nnssf_endpoint", "table_digest", "subscribers_digest", "table_version", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OWNER_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
    NODE_FIELD_NUMBER: _ClassVar[int]
    ZONE_FIELD_NUMBER: _ClassVar[int]
    ADDRESS_FIELD_NUMBER: _ClassVar[int]
    HOST_FIELD_NUMBER: _ClassVar[int]
    BOOT_ID_FIELD_NUMBER: _ClassVar[int]
    CONFIG_DIGEST_FIELD_NUMBER: _ClassVar[int]
    SWITCH_PORT_FIELD_NUMBER: _ClassVar[int]
    SITE_FIELD_NUMBER: _ClassVar[int]
    NSSF_VENDOR_ID_FIELD_NUMBER: _ClassVar[int]
    GRPC_ENDPOINT_FIELD_NUMBER: _ClassVar[int]
    NNSSF_ENDPOINT_FIELD_NUMBER: _ClassVar[int]
    TABLE_DIGEST_FIELD_NUMBER: _ClassVar[int]
    SUBSCRIBERS_DIGEST_FIELD_NUMBER: _ClassVar[int]
    TABLE_VERSION_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    owner_id: int
    service_specific_id: str
    service_specific_attribute: str
    node: str
    zone: str
    address: str
    host: str
    boot_id: str
    config_digest: str
    switch_port: str
    site: str
    nssf_vendor_id: int
    grpc_endpoint: str
    nnssf_endpoint: str
    table_digest: str
    subscribers_digest: str
    table_version: int
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., owner_id: _Optional[int] = ..., service_specific_id: _Optional[str] = ..., service_specific_attribute: _Optional[str] = ..., node: _Optional[str] = ..., zone: _Optional[str] = ..., address: _Optional[str] = ..., host: _Optional[str] = ..., boot_id: _Optional[str] = ..., config_digest: _Optional[str] = ..., switch_port: _Optional[str] = ..., site: _Optional[str] = ..., nssf_vendor_id: _Optional[int] = ..., grpc_endpoint: _Optional[str] = ..., nnssf_endpoint: _Optional[str] = ..., table_digest: _Optional[str] = ..., subscribers_digest: _Optional[str] = ..., table_version: _Optional[int] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class NSSFTenants(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[NSSFTenant]
    def __init__(self, items: _Optional[_Iterable[_Union[NSSFTenant, _Mapping]]] = ...) -> None: ...

class VBBUService(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "description", "enabled", "kind", "name", "versionNumber", "published", "view_url", "icon_url", "public_key", "private_key_fn", "service_specific_id", "service_specific_attribute", "service_instances_ids", "provided_dependencies_ids", "subscribed_dependencies_ids", "networks_ids", "slices_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    ENABLED_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    VERSIONNUMBER_FIELD_NUMBER: _ClassVar[int]
    PUBLISHED_FIELD_NUMBER: _ClassVar[int]
    VIEW_URL_FIELD_NUMBER: _ClassVar[int]
    ICON_URL_FIELD_NUMBER: _ClassVar[int]
    PUBLIC_KEY_FIELD_NUMBER: _ClassVar[int]
    PRIVATE_KEY_FN_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
    SERVICE_INSTANCES_IDS_FIELD_NUMBER: _ClassVar[int]
    PROVIDED_DEPENDENCIES_IDS_FIELD_NUMBER: _ClassVar[int]
    SUBSCRIBED_DEPENDENCIES_IDS_FIELD_NUMBER: _ClassVar[int]
    NETWORKS_IDS_FIELD_NUMBER: _ClassVar[int]
    SLICES_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    description: str
    enabled: bool
    kind: str
    name: str
    versionNumber: str
    published: bool
    view_url: str
    icon_url: str
    public_key: str
    private_key_fn: str
    service_specific_id: str
    service_specific_attribute: str
    service_instances_ids: _containers.RepeatedScalarFieldContainer[int]
    provided_dependencies_ids: _containers.RepeatedScalarFieldContainer[int]
    subscribed_dependencies_ids: _containers.RepeatedScalarFieldContainer[int]
    networks_ids: _containers.RepeatedScalarFieldContainer[int]
    slices_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., description: _Optional[str] = ..., enabled: _Optional[bool] = ..., kind: _Optional[str] = ..., name: _Optional[str] = ..., versionNumber: _Optional[str] = ..., published: _Optional[bool] = ..., view_url: _Optional[str] = ..., icon_url: _Optional[str] = ..., public_key: _Optional[str] = ..., private_key_fn: _Optional[str] = ..., service_specific_id: _Optional[str] = ..., service_specific_attribute: _Optional[str] = ..., service_instances_ids: _Optional[_Iterable[int]] = ..., provided_dependencies_ids: _Optional[_Iterable[int]] = ..., subscribed_dependencies_ids: _Optional[_Iterable[int]] = ..., networks_ids: _Optional[_Iterable[int]] = ..., slices_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class VBBUServices(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[VBBUService]
    def __init__(self, items: _Optional[_Iterable[_Union[VBBUService, _Mapping]]] = ...) -> None: ...

class VBBUVendor(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "image_id", "flavor_id", "software", "vendor_tenants_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    IMAGE_ID_FIELD_NUMBER: _ClassVar[int]
    FLAVOR_ID_FIELD_NUMBER: _ClassVar[int]
    SOFTWARE_FIELD_NUMBER: _ClassVar[int]
    VENDOR_TENANTS_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    image_id: int
    flavor_id: int
    software: str
    vendor_tenants_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., image_id: _Optional[int] = ..., flavor_id: _Optional[int] = ..., software: _Optional[str] = ..., vendor_tenants_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class VBBUVendors(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[VBBUVendor]
    def __init__(self, items: _Optional[_Iterable[_Union[VBBUVendor, _Mapping]]] = ...) -> None: ...

class VBBUTenant(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "owner_id", "service_specific_id", "service_specific_attribute", "node", "zone", "address", "host", "boot_id", "config_digest", "switch_port", "site", "vbbu_vendor_id", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OWNER_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
    NODE_FIELD_NUMBER: _ClassVar[int]
    ZONE_FIELD_NUMBER: _ClassVar[int]
    ADDRESS_FIELD_NUMBER: _ClassVar[int]
    HOST_FIELD_NUMBER: _ClassVar[int]
    BOOT_ID_FIELD_NUMBER: _ClassVar[int]
    CONFIG_DIGEST_FIELD_NUMBER: _ClassVar[int]
    SWITCH_PORT_FIELD_NUMBER: _ClassVar[int]
    SITE_FIELD_NUMBER: _ClassVar[int]
    VBBU_VENDOR_ID_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    owner_id: int
    service_specific_id: str
    service_specific_attribute: str
    node: str
    zone: str
    address: str
    host: str
    boot_id: str
    config_digest: str
    switch_port: str
    site: str
    vbbu_vendor_id: int
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., owner_id: _Optional[int] = ..., service_specific_id: _Optional[str] = ..., service_specific_attribute: _Optional[str] = ..., node: _Optional[str] = ..., zone: _Optional[str] = ..., address: _Optional[str] = ..., host: _Optional[str] = ..., boot_id: _Optional[str] = ..., config_digest: _Optional[str] = ..., switch_port: _Optional[str] = ..., site: _Optional[str] = ..., vbbu_vendor_id: _Optional[int] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class VBBUTenants(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[VBBUTenant]
    def __init__(self, items: _Optional[_Iterable[_Union[VBBUTenant, _Mapping]]] = ...) -> None: ...

class Vendor(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "image_id", "flavor_id", "software", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    IMAGE_ID_FIELD_NUMBER: _ClassVar[int]
    FLAVOR_ID_FIELD_NUMBER: _ClassVar[int]
    SOFTWARE_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    image_id: int
    flavor_id: int
    software: str
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., image_id: _Optional[int] = ..., flavor_id: _Optional[int] = ..., software: _Optional[str] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class ServiceGraph(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class ServiceGraphs(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[ServiceGraph]
    def __init__(self, items: _Optional[_Iterable[_Union[ServiceGraph, _Mapping]]] = ...) -> None: ...

class VHSSService(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "description", "enabled", "kind", "name", "versionNumber", "published", "view_url", "icon_url", "public_key", "private_key_fn", "service_specific_id", "service_specific_attribute", "service_instances_ids", "provided_dependencies_ids", "subscribed_dependencies_ids", "networks_ids", "slices_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    ENABLED_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    VERSIONNUMBER_FIELD_NUMBER: _ClassVar[int]
    PUBLISHED_FIELD_NUMBER: _ClassVar[int]
    VIEW_URL_FIELD_NUMBER: _ClassVar[int]
    ICON_URL_FIELD_NUMBER: _ClassVar[int]
    PUBLIC_KEY_FIELD_NUMBER: _ClassVar[int]
    PRIVATE_KEY_FN_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
    SERVICE_INSTANCES_IDS_FIELD_NUMBER: _ClassVar[int]
    PROVIDED_DEPENDENCIES_IDS_FIELD_NUMBER: _ClassVar[int]
    SUBSCRIBED_DEPENDENCIES_IDS_FIELD_NUMBER: _ClassVar[int]
    NETWORKS_IDS_FIELD_NUMBER: _ClassVar[int]
    SLICES_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    description: str
    enabled: bool
    kind: str
    name: str
    versionNumber: str
    published: bool
    view_url: str
    icon_url: str
    public_key: str
    private_key_fn: str
    service_specific_id: str
    service_specific_attribute: str
    service_instances_ids: _containers.RepeatedScalarFieldContainer[int]
    provided_dependencies_ids: _containers.RepeatedScalarFieldContainer[int]
    subscribed_dependencies_ids: _containers.RepeatedScalarFieldContainer[int]
    networks_ids: _containers.RepeatedScalarFieldContainer[int]
    slices_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., description: _Optional[str] = ..., enabled: _Optional[bool] = ..., kind: _Optional[str] = ..., name: _Optional[str] = ..., versionNumber: _Optional[str] = ..., published: _Optional[bool] = ..., view_url: _Optional[str] = ..., icon_url: _Optional[str] = ..., public_key: _Optional[str] = ..., private_key_fn: _Optional[str] = ..., service_specific_id: _Optional[str] = ..., service_specific_attribute: _Optional[str] = ..., service_instances_ids: _Optional[_Iterable[int]] = ..., provided_dependencies_ids: _Optional[_Iterable[int]] = ..., subscribed_dependencies_ids: _Optional[_Iterable[int]] = ..., networks_ids: _Optional[_Iterable[int]] = ..., slices_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class VHSSServices(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[VHSSService]
    def __init__(self, items: _Optional[_Iterable[_Union[VHSSService, _Mapping]]] = ...) -> None: ...

class VHSSVendor(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "image_id", "flavor_id", "software", "vendor_tenants_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    IMAGE_ID_FIELD_NUMBER: _ClassVar[int]
    FLAVOR_ID_FIELD_NUMBER: _ClassVar[int]
    SOFTWARE_FIELD_NUMBER: _ClassVar[int]
    VENDOR_TENANTS_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    image_id: int
    flavor_id: int
    software: str
    vendor_tenants_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., image_id: _Optional[int] = ..., flavor_id: _Optional[int] = ..., software: _Optional[str] = ..., vendor_tenants_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class VHSSVendors(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[VHSSVendor]
    def __init__(self, items: _Optional[_Iterable[_Union[VHSSVendor, _Mapping]]] = ...) -> None: ...

class VHSSTenant(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "owner_id", "service_specific_id", "service_specific_attribute", "node", "zone", "address", "host", "boot_id", "config_digest", "switch_port", "site", "vhss_vendor_id", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OWNER_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
    NODE_FIELD_NUMBER: _ClassVar[int]
    ZONE_FIELD_NUMBER: _ClassVar[int]
    ADDRESS_FIELD_NUMBER: _ClassVar[int]
    HOST_FIELD_NUMBER: _ClassVar[int]
    BOOT_ID_FIELD_NUMBER: _ClassVar[int]
    CONFIG_DIGEST_FIELD_NUMBER: _ClassVar[int]
    SWITCH_PORT_FIELD_NUMBER: _ClassVar[int]
    SITE_FIELD_NUMBER: _ClassVar[int]
    VHSS_VENDOR_ID_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    owner_id: int
    service_specific_id: str
    service_specific_attribute: str
    node: str
    zone: str
    address: str
    host: str
    boot_id: str
    config_digest: str
    switch_port: str
    site: str
    vhss_vendor_id: int
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., owner_id: _Optional[int] = ..., service_specific_id: _Optional[str] = ..., service_specific_attribute: _Optional[str] = ..., node: _Optional[str] = ..., zone: _Optional[str] = ..., address: _Optional[str] = ..., host: _Optional[str] = ..., boot_id: _Optional[str] = ..., config_digest: _Optional[str] = ..., switch_port: _Optional[str] = ..., site: _Optional[str] = ..., vhss_vendor_id: _Optional[int] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class VHSSTenants(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[VHSSTenant]
    def __init__(self, items: _Optional[_Iterable[_Union[VHSSTenant, _Mapping]]] = ...) -> None: ...

class VMMEService(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "description", "enabled", "kind", "name", "versionNumber", "published", "view_url", "icon_url", "public_key", "private_key_fn", "service_specific_id", "service_specific_attribute", "service_instances_ids", "provided_dependencies_ids", "subscribed_dependencies_ids", "networks_ids", "slices_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    ENABLED_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    VERSIONNUMBER_FIELD_NUMBER: _ClassVar[int]
    PUBLISHED_FIELD_NUMBER: _ClassVar[int]
    VIEW_URL_FIELD_NUMBER: _ClassVar[int]
    ICON_URL_FIELD_NUMBER: _ClassVar[int]
    PUBLIC_KEY_FIELD_NUMBER: _ClassVar[int]
    PRIVATE_KEY_FN_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
    SERVICE_INSTANCES_IDS_FIELD_NUMBER: _ClassVar[int]
    PROVIDED_DEPENDENCIES_IDS_FIELD_NUMBER: _ClassVar[int]
    SUBSCRIBED_DEPENDENCIES_IDS_FIELD_NUMBER: _ClassVar[int]
    NETWORKS_IDS_FIELD_NUMBER: _ClassVar[int]
    SLICES_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    description: str
    enabled: bool
    kind: str
    name: str
    versionNumber: str
    published: bool
    view_url: str
    icon_url: str
    public_key: str
    private_key_fn: str
    service_specific_id: str
    service_specific_attribute: str
    service_instances_ids: _containers.RepeatedScalarFieldContainer[int]
    provided_dependencies_ids: _containers.RepeatedScalarFieldContainer[int]
    subscribed_dependencies_ids: _containers.RepeatedScalarFieldContainer[int]
    networks_ids: _containers.RepeatedScalarFieldContainer[int]
    slices_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., description: _Optional[str] = ..., enabled: _Optional[bool] = ..., kind: _Optional[str] = ..., name: _Optional[str] = ..., versionNumber: _Optional[str] = ..., published: _Optional[bool] = ..., view_url: _Optional[str] = ..., icon_url: _Optional[str] = ..., public_key: _Optional[str] = ..., private_key_fn: _Optional[str] = ..., service_specific_id: _Optional[str] = ..., service_specific_attribute: _Optional[str] = ..., service_instances_ids: _Optional[_Iterable[int]] = ..., provided_dependencies_ids: _Optional[_Iterable[int]] = ..., subscribed_dependencies_ids: _Optional[_Iterable[int]] = ..., networks_ids: _Optional[_Iterable[int]] = ..., slices_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class VMMEServices(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[VMMEService]
    def __init__(self, items: _Optional[_Iterable[_Union[VMMEService, _Mapping]]] = ...) -> None: ...

class VMMEVendor(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "image_id", "flavor_id", "software", "vendor_tenants_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    IMAGE_ID_FIELD_NUMBER: _ClassVar[int]
    FLAVOR_ID_FIELD_NUMBER: _ClassVar[int]
    SOFTWARE_FIELD_NUMBER: _ClassVar[int]
    VENDOR_TENANTS_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    image_id: int
    flavor_id: int
    software: str
    vendor_tenants_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., image_id: _Optional[int] = ..., flavor_id: _Optional[int] = ..., software: _Optional[str] = ..., vendor_tenants_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class VMMEVendors(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[VMMEVendor]
    def __init__(self, items: _Optional[_Iterable[_Union[VMMEVendor, _Mapping]]] = ...) -> None: ...

class VMMETenant(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "owner_id", "service_specific_id", "service_specific_attribute", "node", "zone", "address", "host", "boot_id", "config_digest", "switch_port", "site", "vmme_vendor_id", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OWNER_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
    NODE_FIELD_NUMBER: _ClassVar[int]
    ZONE_FIELD_NUMBER: _ClassVar[int]
    ADDRESS_FIELD_NUMBER: _ClassVar[int]
    HOST_FIELD_NUMBER: _ClassVar[int]
    BOOT_ID_FIELD_NUMBER: _ClassVar[int]
    CONFIG_DIGEST_FIELD_NUMBER: _ClassVar[int]
    SWITCH_PORT_FIELD_NUMBER: _ClassVar[int]
    SITE_FIELD_NUMBER: _ClassVar[int]
    VMME_VENDOR_ID_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    owner_id: int
    service_specific_id: str
    service_specific_attribute: str
    node: str
    zone: str
    address: str
    host: str
    boot_id: str
    config_digest: str
    switch_port: str
    site: str
    vmme_vendor_id: int
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., owner_id: _Optional[int] = ..., service_specific_id: _Optional[str] = ..., service_specific_attribute: _Optional[str] = ..., node: _Optional[str] = ..., zone: _Optional[str] = ..., address: _Optional[str] = ..., host: _Optional[str] = ..., boot_id: _Optional[str] = ..., config_digest: _Optional[str] = ..., switch_port: _Optional[str] = ..., site: _Optional[str] = ..., vmme_vendor_id: _Optional[int] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class VMMETenants(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[VMMETenant]
    def __init__(self, items: _Optional[_Iterable[_Union[VMMETenant, _Mapping]]] = ...) -> None: ...

class VSPGWCService(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "description", "enabled", "kind", "name", "versionNumber", "published", "view_url", "icon_url", "public_key", "private_key_fn", "service_specific_id", "service_specific_attribute", "service_instances_ids", "provided_dependencies_ids", "subscribed_dependencies_ids", "networks_ids", "slices_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    ENABLED_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    VERSIONNUMBER_FIELD_NUMBER: _ClassVar[int]
    PUBLISHED_FIELD_NUMBER: _ClassVar[int]
    VIEW_URL_FIELD_NUMBER: _ClassVar[int]
    ICON_URL_FIELD_NUMBER: _ClassVar[int]
    PUBLIC_KEY_FIELD_NUMBER: _ClassVar[int]
    PRIVATE_KEY_FN_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
    SERVICE_INSTANCES_IDS_FIELD_NUMBER: _ClassVar[int]
    PROVIDED_DEPENDENCIES_IDS_FIELD_NUMBER: _ClassVar[int]
    SUBSCRIBED_DEPENDENCIES_IDS_FIELD_NUMBER: _ClassVar[int]
    NETWORKS_IDS_FIELD_NUMBER: _ClassVar[int]
    SLICES_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    description: str
    enabled: bool
    kind: str
    name: str
    versionNumber: str
    published: bool
    view_url: str
    icon_url: str
    public_key: str
    private_key_fn: str
    service_specific_id: str
    service_specific_attribute: str
    service_instances_ids: _containers.RepeatedScalarFieldContainer[int]
    provided_dependencies_ids: _containers.RepeatedScalarFieldContainer[int]
    subscribed_dependencies_ids: _containers.RepeatedScalarFieldContainer[int]
    networks_ids: _containers.RepeatedScalarFieldContainer[int]
    slices_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., description: _Optional[str] = ..., enabled: _Optional[bool] = ..., kind: _Optional[str] = ..., name: _Optional[str] = ..., versionNumber: _Optional[str] = ..., published: _Optional[bool] = ..., view_url: _Optional[str] = ..., icon_url: _Optional[str] = ..., public_key: _Optional[str] = ..., private_key_fn: _Optional[str] = ..., service_specific_id: _Optional[str] = ..., service_specific_attribute: _Optional[str] = ..., service_instances_ids: _Optional[_Iterable[int]] = ..., provided_dependencies_ids: _Optional[_Iterable[int]] = ..., subscribed_dependencies_ids: _Optional[_Iterable[int]] = ..., networks_ids: _Optional[_Iterable[int]] = ..., slices_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class VSPGWCServices(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[VSPGWCService]
    def __init__(self, items: _Optional[_Iterable[_Union[VSPGWCService, _Mapping]]] = ...) -> None: ...

class VSPGWCVendor(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "image_id", "flavor_id", "software", "vendor_tenants_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    IMAGE_ID_FIELD_NUMBER: _ClassVar[int]
    FLAVOR_ID_FIELD_NUMBER: _ClassVar[int]
    SOFTWARE_FIELD_NUMBER: _ClassVar[int]
    VENDOR_TENANTS_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    image_id: int
    flavor_id: int
    software: str
    vendor_tenants_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., image_id: _Optional[int] = ..., flavor_id: _Optional[int] = ..., software: _Optional[str] = ..., vendor_tenants_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class VSPGWCVendors(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[VSPGWCVendor]
    def __init__(self, items: _Optional[_Iterable[_Union[VSPGWCVendor, _Mapping]]] = ...) -> None: ...

class VSPGWCTenant(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "owner_id", "service_specific_id", "service_specific_attribute", "node", "zone", "address", "host", "boot_id", "config_digest", "switch_port", "site", "vspgwc_vendor_id", "service", "published", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OWNER_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
    NODE_FIELD_NUMBER: _ClassVar[int]
    ZONE_FIELD_NUMBER: _ClassVar[int]
    ADDRESS_FIELD_NUMBER: _ClassVar[int]
    HOST_FIELD_NUMBER: _ClassVar[int]
    BOOT_ID_FIELD_NUMBER: _ClassVar[int]
    CONFIG_DIGEST_FIELD_NUMBER: _ClassVar[int]
    SWITCH_PORT_FIELD_NUMBER: _ClassVar[int]
    SITE_FIELD_NUMBER: _ClassVar[int]
    VSPGWC_VENDOR_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_FIELD_NUMBER: _ClassVar[int]
    PUBLISHED_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    owner_id: int
    service_specific_id: str
    service_specific_attribute: str
    node: str
    zone: str
    address: str
    host: str
    boot_id: str
    config_digest: str
    switch_port: str
    site: str
    vspgwc_vendor_id: int
    service: str
    published: bool
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., owner_id: _Optional[int] = ..., service_specific_id: _Optional[str] = ..., service_specific_attribute: _Optional[str] = ..., node: _Optional[str] = ..., zone: _Optional[str] = ..., address: _Optional[str] = ..., host: _Optional[str] = ..., boot_id: _Optional[str] = ..., config_digest: _Optional[str] = ..., switch_port: _Optional[str] = ..., site: _Optional[str] = ..., vspgwc_vendor_id: _Optional[int] = ..., service: _Optional[str] = ..., published: _Optional[bool] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class VSPGWCTenants(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[VSPGWCTenant]
    def __init__(self, items: _Optional[_Iterable[_Union[VSPGWCTenant, _Mapping]]] = ...) -> None: ...

class VSPGWUService(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "description", "enabled", "kind", "name", "versionNumber", "published", "view_url", "icon_url", "public_key", "private_key_fn", "service_specific_id", "service_specific_attribute", "service_instances_ids", "provided_dependencies_ids", "subscribed_dependencies_ids", "networks_ids", "slices_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    DESCRIPTION_FIELD_NUMBER: _ClassVar[int]
    ENABLED_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    VERSIONNUMBER_FIELD_NUMBER: _ClassVar[int]
    PUBLISHED_FIELD_NUMBER: _ClassVar[int]
    VIEW_URL_FIELD_NUMBER: _ClassVar[int]
    ICON_URL_FIELD_NUMBER: _ClassVar[int]
    PUBLIC_KEY_FIELD_NUMBER: _ClassVar[int]
    PRIVATE_KEY_FN_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
    SERVICE_INSTANCES_IDS_FIELD_NUMBER: _ClassVar[int]
    PROVIDED_DEPENDENCIES_IDS_FIELD_NUMBER: _ClassVar[int]
    SUBSCRIBED_DEPENDENCIES_IDS_FIELD_NUMBER: _ClassVar[int]
    NETWORKS_IDS_FIELD_NUMBER: _ClassVar[int]
    SLICES_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    description: str
    enabled: bool
    kind: str
    name: str
    versionNumber: str
    published: bool
    view_url: str
    icon_url: str
    public_key: str
    private_key_fn: str
    service_specific_id: str
    service_specific_attribute: str
    service_instances_ids: _containers.RepeatedScalarFieldContainer[int]
    provided_dependencies_ids: _containers.RepeatedScalarFieldContainer[int]
    subscribed_dependencies_ids: _containers.RepeatedScalarFieldContainer[int]
    networks_ids: _containers.RepeatedScalarFieldContainer[int]
    slices_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., description: _Optional[str] = ..., enabled: _Optional[bool] = ..., kind: _Optional[str] = ..., name: _Optional[str] = ..., versionNumber: _Optional[str] = ..., published: _Optional[bool] = ..., view_url: _Optional[str] = ..., icon_url: _Optional[str] = ..., public_key: _Optional[str] = ..., private_key_fn: _Optional[str] = ..., service_specific_id: _Optional[str] = ..., service_specific_attribute: _Optional[str] = ..., service_instances_ids: _Optional[_Iterable[int]] = ..., provided_dependencies_ids: _Optional[_Iterable[int]] = ..., subscribed_dependencies_ids: _Optional[_Iterable[int]] = ..., networks_ids: _Optional[_Iterable[int]] = ..., slices_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class VSPGWUServices(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[VSPGWUService]
    def __init__(self, items: _Optional[_Iterable[_Union[VSPGWUService, _Mapping]]] = ...) -> None: ...

class VSPGWUVendor(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "image_id", "flavor_id", "software", "vendor_tenants_ids", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    IMAGE_ID_FIELD_NUMBER: _ClassVar[int]
    FLAVOR_ID_FIELD_NUMBER: _ClassVar[int]
    SOFTWARE_FIELD_NUMBER: _ClassVar[int]
    VENDOR_TENANTS_IDS_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    image_id: int
    flavor_id: int
    software: str
    vendor_tenants_ids: _containers.RepeatedScalarFieldContainer[int]
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., image_id: _Optional[int] = ..., flavor_id: _Optional[int] = ..., software: _Optional[str] = ..., vendor_tenants_ids: _Optional[_Iterable[int]] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class VSPGWUVendors(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[VSPGWUVendor]
    def __init__(self, items: _Optional[_Iterable[_Union[VSPGWUVendor, _Mapping]]] = ...) -> None: ...

class VSPGWUTenant(_message.Message):
    __slots__ = ("id", "created", "updated", "enacted", "backend_status", "backend_code", "deleted", "revision", "enacted_revision", "state", "tried_revision", "name", "owner_id", "service_specific_id", "service_specific_attribute", "node", "zone", "address", "host", "boot_id", "config_digest", "switch_port", "site", "vspgwu_vendor_id", "service", "selectable", "uprate", "downrate", "plane_id", "capacity", "draining", "drain_deadline", "saturated", "published", "offered", "spare", "surplus", "chosen_zone", "home_zone", "chosen_node", "class_names", "self_content_type_id")
    ID_FIELD_NUMBER: _ClassVar[int]
    CREATED_FIELD_NUMBER: _ClassVar[int]
    UPDATED_FIELD_NUMBER: _ClassVar[int]
    ENACTED_FIELD_NUMBER: _ClassVar[int]
    BACKEND_STATUS_FIELD_NUMBER: _ClassVar[int]
    BACKEND_CODE_FIELD_NUMBER: _ClassVar[int]
    DELETED_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENACTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    TRIED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    OWNER_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_SPECIFIC_ATTRIBUTE_FIELD_NUMBER: _ClassVar[int]
    NODE_FIELD_NUMBER: _ClassVar[int]
    ZONE_FIELD_NUMBER: _ClassVar[int]
    ADDRESS_FIELD_NUMBER: _ClassVar[int]
    HOST_FIELD_NUMBER: _ClassVar[int]
    BOOT_ID_FIELD_NUMBER: _ClassVar[int]
    CONFIG_DIGEST_FIELD_NUMBER: _ClassVar[int]
    SWITCH_PORT_FIELD_NUMBER: _ClassVar[int]
    SITE_FIELD_NUMBER: _ClassVar[int]
    VSPGWU_VENDOR_ID_FIELD_NUMBER: _ClassVar[int]
    SERVICE_FIELD_NUMBER: _ClassVar[int]
    SELECTABLE_FIELD_NUMBER: _ClassVar[int]
    UPRATE_FIELD_NUMBER: _ClassVar[int]
    DOWNRATE_FIELD_NUMBER: _ClassVar[int]
    PLANE_ID_FIELD_NUMBER: _ClassVar[int]
    CAPACITY_FIELD_NUMBER: _ClassVar[int]
    DRAINING_FIELD_NUMBER: _ClassVar[int]
    DRAIN_DEADLINE_FIELD_NUMBER: _ClassVar[int]
    SATURATED_FIELD_NUMBER: _ClassVar[int]
    PUBLISHED_FIELD_NUMBER: _ClassVar[int]
    OFFERED_FIELD_NUMBER: _ClassVar[int]
    SPARE_FIELD_NUMBER: _ClassVar[int]
    SURPLUS_FIELD_NUMBER: _ClassVar[int]
    CHOSEN_ZONE_FIELD_NUMBER: _ClassVar[int]
    HOME_ZONE_FIELD_NUMBER: _ClassVar[int]
    CHOSEN_NODE_FIELD_NUMBER: _ClassVar[int]
    CLASS_NAMES_FIELD_NUMBER: _ClassVar[int]
    SELF_CONTENT_TYPE_ID_FIELD_NUMBER: _ClassVar[int]
    id: int
    created: float
    updated: float
    enacted: float
    backend_status: str
    backend_code: int
    deleted: bool
    revision: int
    enacted_revision: int
    state: str
    tried_revision: int
    name: str
    owner_id: int
    service_specific_id: str
    service_specific_attribute: str
    node: str
    zone: str
    address: str
    host: str
    boot_id: str
    config_digest: str
    switch_port: str
    site: str
    vspgwu_vendor_id: int
    service: str
    selectable: bool
    uprate: float
    downrate: float
    plane_id: int
    capacity: float
    draining: bool
    drain_deadline: float
    saturated: bool
    published: bool
    offered: bool
    spare: bool
    surplus: bool
    chosen_zone: str
    home_zone: str
    chosen_node: str
    class_names: str
    self_content_type_id: str
    def __init__(self, id: _Optional[int] = ..., created: _Optional[float] = ..., updated: _Optional[float] = ..., enacted: _Optional[float] = ..., backend_status: _Optional[str] = ..., backend_code: _Optional[int] = ..., deleted: _Optional[bool] = ..., revision: _Optional[int] = ..., enacted_revision: _Optional[int] = ..., state: _Optional[str] = ..., tried_revision: _Optional[int] = ..., name: _Optional[str] = ..., owner_id: _Optional[int] = ..., service_specific_id: _Optional[str] = ..., service_specific_attribute: _Optional[str] = ..., node: _Optional[str] = ..., zone: _Optional[str] = ..., address: _Optional[str] = ..., host: _Optional[str] = ..., boot_id: _Optional[str] = ..., config_digest: _Optional[str] = ..., switch_port: _Optional[str] = ..., site: _Optional[str] = ..., vspgwu_vendor_id: _Optional[int] = ..., service: _Optional[str] = ..., selectable: _Optional[bool] = ..., uprate: _Optional[float] = ..., downrate: _Optional[float] = ..., plane_id: _Optional[int] = ..., capacity: _Optional[float] = ..., draining: _Optional[bool] = ..., drain_deadline: _Optional[float] = ..., saturated: _Optional[bool] = ..., published: _Optional[bool] = ..., offered: _Optional[bool] = ..., spare: _Optional[bool] = ..., surplus: _Optional[bool] = ..., chosen_zone: _Optional[str] = ..., home_zone: _Optional[str] = ..., chosen_node: _Optional[str] = ..., class_names: _Optional[str] = ..., self_content_type_id: _Optional[str] = ...) -> None: ...

class VSPGWUTenants(_message.Message):
    __slots__ = ("items",)
    ITEMS_FIELD_NUMBER: _ClassVar[int]
    items: _containers.RepeatedCompositeFieldContainer[VSPGWUTenant]
    def __init__(self, items: _Optional[_Iterable[_Union[VSPGWUTenant, _Mapping]]] = ...) -> None: ...
