"""Runs a pass for each object when it changes, when something that it needs changes, and now and then."""

import logging
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import nullcontext, suppress
from typing import Any, Literal

from model_store import LeaseLost, ModelStore, StoreError, View, require_lease
from model_store.membership import Membership
from synchronizers.base import Pass, Synchronizer
from synchronizers.faults import PassingFault, PermanentFault, Waiting
from synchronizers.needs import Needs
from synchronizers.recorder import Recorder, kind_of, title
from synchronizers.schedule import Backoff, Outcome, Schedule
from synchronizers.shares import lease_of
from xproto.generated.models_pb2 import XOSBase

log = logging.getLogger(__name__)

LONGEST_STATUS = 1024

Ending = Outcome | Literal["elsewhere", "later"] | None
"""Besides a pass's outcome: a peer has the object, what it needs has not had a pass yet, or it is no more."""

Observer = Callable[[str, Outcome, float], None]
"""Told the kind, outcome and seconds of each pass."""


class Engine:
    def __init__(
        self,
        store: ModelStore,
        synchronizers: Iterable[Synchronizer[Any]],
        backoff: Backoff | None = None,
        workers: int = 32,
        membership: Membership | None = None,
    ) -> None:
        """Without a membership, all objects are this engine's."""
        self.synchronizers = {synchronizer.kind: synchronizer for synchronizer in synchronizers}
        self.observers: list[Observer] = []
        self._store = store
        self._schedule = Schedule(backoff or Backoff())
        self._free_workers = workers
        self._lock = threading.Condition()
        self._stopping = threading.Event()
        self._threads: set[threading.Thread] = set()
        self._tried_revision: dict[int, int] = {}
        self._reported_revision: dict[int, int] = {}
        self._needs = Needs()
        self._recorder = Recorder(store)
        self._unswept: dict[int, str] = {}
        self._membership = membership
        self.holding = membership.holding if membership else lambda _: nullcontext(True)
        if membership:
            membership.on_change, membership.is_swept = self._sweep, self._is_swept

    def start(self) -> None:
        view = self._store.snapshot()
        self.wake(obj.id for obj in view.all_derived(XOSBase, deleted=True) if self._has_work(obj))
        self._spawn(self._dispatch)
        self._spawn(self._watch, view)

    def stop(self, patience: float = 5.0) -> None:
        """A pass that outlasts `patience` is abandoned. That is safe: the next start repeats it."""
        self._stopping.set()
        with self._lock:
            self._lock.notify_all()
            threads = list(self._threads)
        deadline = time.monotonic() + patience
        for thread in threads:
            thread.join(max(0.0, deadline - time.monotonic()))

    def objects(self, view: View, kinds: Iterable[str] | None = None) -> list[Any]:
        """All that have a synchronizer, those on their way out too."""
        classes = [self._store.schema.message_class(kind) for kind in kinds or self.synchronizers]
        return [obj for cls in classes for obj in view.all(cls, deleted=True)]

    def owns(self, obj: Any) -> bool:
        return self._membership is None or lease_of(obj) in self._membership.held

    def has_tried(self, obj: Any, this_revision: bool = False) -> bool:
        """Until then, its stored state is from before its engine took it on, or from before the edit."""
        if self._membership and not self.owns(obj):
            swept = lease_of(obj) in self._membership.roster.swept
            return swept and (not this_revision or obj.tried_revision == obj.revision)
        if this_revision:
            return bool(self._reported_revision.get(obj.id) == obj.tried_revision == obj.revision)
        return self._schedule.outcome(obj.id) is not None and obj.id not in self._unswept

    def wake(self, ids: Iterable[int]) -> None:
        with self._lock:
            for object_id in ids:
                self._schedule.wake(object_id, time.monotonic())
            self._lock.notify_all()

    def _sweep(self, leases: set[str]) -> None:
        objects = self._store.snapshot().all_derived(XOSBase, deleted=True)
        due = {obj.id: lease_of(obj) for obj in objects if self._has_work(obj) and lease_of(obj) in leases}
        with self._lock:
            self._unswept |= due
            self.wake(due)

    def _is_swept(self, lease: str) -> bool:
        with self._lock:
            return lease not in self._unswept.values()

    def _has_work(self, obj: Any) -> bool:
        return bool(obj.deleted) or kind_of(obj) in self.synchronizers

    def _spawn(self, work: Callable[..., None], *arguments: Any) -> None:
        def run() -> None:
            try:
                work(*arguments)
            finally:
                with self._lock:
                    self._threads.discard(thread)

        thread = threading.Thread(target=run, name=f"engine{work.__name__}", daemon=True)
        with self._lock:
            self._threads.add(thread)
            thread.start()

    def _watch(self, before: View) -> None:
        seen = before.revision
        while not self._stopping.is_set():
            try:
                revision, changed = self._store.watch(seen, timeout=1.0)
                if changed:
                    after = self._store.snapshot()
                    self.wake(self._affected(changed, before, after))
                    before = after
                seen = revision
            except StoreError as error:
                log.warning("cannot watch the models: %s", error)
                self._stopping.wait(1.0)
            except Exception:
                log.exception("the watch of the models broke")
                self._stopping.wait(1.0)

    def _affected(self, changed: set[int], before: View, after: View) -> set[int]:
        affected: set[int] = set()
        kinds: set[str] = set()
        for object_id in changed:
            obj: Any = after.by_id(object_id)
            if obj is None:  # Perhaps a peer purged it, and a pass is how we forget it.
                affected.update([object_id] if object_id in self._tried_revision else [])
                if (obj := before.by_id(object_id)) is None:
                    continue
            kinds.add(kind_of(obj))
            with self._lock:
                affected |= self._needs.dependants(object_id)
                edited = self._tried_revision.get(object_id) != obj.revision
                if self._has_work(obj) and (edited or obj.state == "waiting"):
                    affected.add(object_id)
        if watchers := [kind for kind, each in self.synchronizers.items() if kinds & set(each.watches)]:
            affected.update(obj.id for obj in self.objects(after, watchers))
        return affected

    def _dispatch(self) -> None:
        with self._lock:
            while not self._stopping.is_set():
                now = time.monotonic()
                if not self._free_workers:
                    self._lock.wait()
                elif (object_id := self._schedule.take(now)) is not None:
                    self._free_workers -= 1
                    self._spawn(self._work, object_id)
                else:
                    when = self._schedule.next_time()
                    self._lock.wait(None if when is None else when - now)

    def _work(self, object_id: int) -> None:
        outcome: Ending = "retrying"
        try:
            outcome = self._reconcile(object_id)
        except StoreError as error:
            log.warning("cannot reconcile object %d: %s", object_id, error)
        finally:
            with self._lock:
                self._free_workers += 1
                self._end(object_id, outcome)
                self._lock.notify_all()

    def _end(self, object_id: int, ending: Ending) -> None:
        if ending == "later":  # The first pass of what it needs will wake it.
            self._schedule.drop(object_id, time.monotonic())
            return
        self._unswept.pop(object_id, None)
        if self._schedule.outcome(object_id) is None:
            self.wake(self._needs.dependants(object_id))
        if ending is None:
            self._forget(object_id)
        elif ending == "elsewhere":
            self._schedule.drop(object_id, time.monotonic())
            self._reported_revision.pop(object_id, None)
        else:
            self._schedule.finish(object_id, ending, time.monotonic())

    def _reconcile(self, object_id: int) -> Ending:
        known = self._store.latest().by_id(object_id)
        if known is None:
            return None
        # The lease comes before the snapshot, which then has all that its last holder wrote.
        with self.holding(lease_of(known)) as ours:
            if ours:
                return self._run_pass(object_id)
        self._follow(known)
        return "elsewhere"

    def _follow(self, obj: Any) -> None:
        """A peer's object may need one of ours, which must then outlast it."""
        self._tried_revision[obj.id] = obj.revision
        if not obj.deleted:
            with suppress(Exception):  # Its own engine reports that.
                self._note_needs(obj, self._store.latest())

    def _run_pass(self, object_id: int) -> Ending:
        attempt = Pass(self._store)
        require_lease()
        obj: Any = attempt.view.by_id(object_id)
        if obj is None:
            return None
        if kind_of(obj) not in self.synchronizers:  # It is deleted, and never was in the world.
            self._store.edit(lambda tx: tx.purge(obj))
            return None
        self._tried_revision[object_id] = obj.revision
        if self._is_early(obj, attempt.view):
            return "later"
        started = time.monotonic()
        outcome, reason = self._try(obj, attempt)
        if self._stopping.is_set() and outcome != "ready":
            return outcome  # The stop itself may be what failed it.
        for observe in self.observers:
            observe(kind_of(obj), outcome, time.monotonic() - started)
        self._recorder.record(obj, attempt, outcome, reason[:LONGEST_STATUS])
        self._reported_revision[object_id] = obj.revision
        return None if obj.deleted and outcome == "ready" else outcome

    def _try(self, obj: Any, attempt: Pass) -> tuple[Outcome, str]:
        synchronizer = self.synchronizers[kind_of(obj)]
        try:
            if obj.deleted:
                self._await_dependants(obj, attempt.view)
                synchronizer.delete(obj, attempt)
            else:
                self._await_needs(obj, attempt.view)
                synchronizer.sync(obj, attempt)
        except LeaseLost:
            raise
        except Waiting as waiting:
            return "waiting", str(waiting)
        except (PassingFault, StoreError) as fault:
            return "retrying", str(fault)
        except PermanentFault as fault:
            return "error", str(fault)
        except Exception as bug:
            log.exception("the synchronizer of %s broke", title(obj))
            return "retrying", f"unexpected {type(bug).__name__}: {bug}"
        return "ready", "OK"

    def _note_needs(self, obj: Any, view: View) -> list[Any]:
        needs = list(self.synchronizers[kind_of(obj)].needs(obj, view))
        with self._lock:
            self._needs.replace(obj.id, {need.id for need in needs})
        return needs

    def _is_early(self, obj: Any, view: View) -> bool:
        """After a start, what was ready waits its turn in silence, and is not shown as waiting."""
        if obj.state == "ready" and not obj.deleted and self._schedule.outcome(obj.id) is None:
            with suppress(Exception):  # The pass itself reports that.
                return any(need.enacted and self._is_unseen(need) for need in self._note_needs(obj, view))
        return False

    def _is_unseen(self, obj: Any) -> bool:
        return self.owns(obj) and self._schedule.outcome(obj.id) is None

    def _await_needs(self, obj: Any, view: View) -> None:
        # Once enacted is enough: a later fault in one object must not stop the repair of another.
        for need in self._note_needs(obj, view):
            if not need.enacted or self._is_unseen(need):
                raise Waiting(f"waiting for {title(need)}")

    def _await_dependants(self, obj: Any, view: View) -> None:
        with self._lock:
            dependants: list[Any] = [view.by_id(each) for each in self._needs.dependants(obj.id)]
        for dependant in dependants:
            if dependant is not None and dependant.deleted:
                raise Waiting(f"waiting for {title(dependant)} to go")

    def _forget(self, object_id: int) -> None:
        self.wake(need for need in self._needs.of(object_id) if self._schedule.outcome(need) == "waiting")
        self._needs.replace(object_id, set())
        self._schedule.forget(object_id)
        self._recorder.forget(object_id)
        for table in (self._tried_revision, self._reported_revision):
            table.pop(object_id, None)
