"""What a service implements to have its objects enacted."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar, Generic, TypeVar

from model_store import ModelStore, Transaction, View
from synchronizers.ansible import Ansible
from synchronizers.backends import Cloud, Fabric

ModelT = TypeVar("ModelT")

ENTRY_POINT_GROUP = "slicewright.synchronizers"


@dataclass(frozen=True)
class Defaults:
    """What serves a tenant whose vendor does not say."""

    image: str = "slicewright-standins"
    flavor: str = "m1.medium"
    software: str = "standin"


@dataclass(frozen=True)
class World:
    """All that synchronizers may touch."""

    cloud: Cloud
    fabric: Fabric
    ansible: Ansible
    hss_database: str
    defaults: Defaults = Defaults()
    nssf_config: Mapping[str, Any] = field(default_factory=dict)
    """The NSSF's settings, other than its database and addresses."""


class Pass:
    """One attempt at one object: the models as they stood at its start, and what it has found out."""

    def __init__(self, store: ModelStore) -> None:
        self._store = store
        self.view: View = store.snapshot()
        self.findings: dict[int, dict[str, Any]] = defaultdict(dict)

    def look_again(self) -> None:
        """Bring `view` up to date."""
        self.view = self._store.snapshot()

    def report(self, obj: Any, **feedback: Any) -> None:
        """Store feedback when the pass ends, however it ends."""
        self.findings[obj.id].update(feedback)

    def report_now(self, *objects: Any, **feedback: Any) -> None:
        """Store feedback before going on, for what a crash must not lose."""

        def write(tx: Transaction) -> None:
            for obj in objects:
                tx.report(obj.id, **feedback)

        self._store.edit(write)

    def has_news(self) -> bool:
        """Whether the findings would change anything. Asking spares an idle re-check the write lock."""
        latest = self._store.snapshot()
        return any(
            getattr(obj, name) != value
            for object_id, feedback in self.findings.items()
            if (obj := latest.by_id(object_id)) is not None
            for name, value in feedback.items()
        )


class Synchronizer(Generic[ModelT]):
    """Closes the gap between one kind of model and the world.

    `sync` and `delete` return when done, or raise `Waiting`, `PassingFault` or `PermanentFault`.
    They are called again at any time, from any thread, but never twice at once for one object.
    """

    kind: ClassVar[str]
    watches: ClassVar[tuple[str, ...]] = ()
    """Other kinds, any change to which calls for a new pass."""

    def __init__(self, world: World) -> None:
        self.world = world

    def needs(self, obj: ModelT, view: View) -> Iterable[Any]:
        """The objects that are enacted before this one, and deleted after it."""
        return ()

    def sync(self, obj: ModelT, attempt: Pass) -> None:
        raise NotImplementedError

    def delete(self, obj: ModelT, attempt: Pass) -> None:
        raise NotImplementedError
