"""One process among those that share a database: its heartbeat, and its fair part of the leases.

No clocks are compared. A member is dead to a peer that has itself watched its beat stand still.
"""

import logging
import math
import secrets
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from model_store import roster
from model_store.database import Database, retrying_deadlocks
from model_store.errors import StoreError
from model_store.fence import Fence, current_fence
from model_store.roster import Roster

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Timing:
    beat: float = 1.0
    sure: float = 6.0
    """After its last beat, a member acts on the outside for this long."""
    dead: float = 8.0
    """Longer than the database lets a frozen client keep its locks."""


class Membership:
    def __init__(
        self,
        database: Database,
        name: str,
        single: Sequence[str],
        spread: Sequence[str] = (),
        timing: Timing | None = None,
    ) -> None:
        """The `single` leases stay with whoever has them, and the `spread` ones are divided evenly.

        The caller vouches that any earlier member of this `name` is dead, so its leases are taken at once.
        """
        self.name, self.id = name, ""
        self.roster = Roster()
        self.held: frozenset[str] = frozenset()
        self.on_change: Callable[[set[str]], None] = lambda _: None
        """Told the leases whose work must be looked at afresh."""
        self.is_swept: Callable[[str], bool] = lambda _: True
        self._database, self._timing = database, timing or Timing()
        self._single, self._spread = list(single), list(spread)
        self._lock = threading.Lock()
        self._busy: Counter[str] = Counter()
        self._silence: dict[tuple[str, int], float] = {}
        self._last_round = -math.inf
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name="leases", daemon=True)
        self._trouble = ""
        self._afresh: set[str] = set()

    def start(self) -> None:
        self.play_round()
        self._thread.start()

    def stop(self) -> None:
        """Hand the leases back, so that the peers need not wait."""
        self._stopping.set()
        if self._thread.is_alive():
            self._thread.join(5.0)
        self.held = frozenset()
        with suppress(StoreError):
            self._leave()

    @contextmanager
    def holding(self, lease: str) -> Iterator[bool]:
        """Yields whether the lease is ours. If so it is not handed over meanwhile, and writes are fenced."""
        with self._lock:
            member = self.id
            if ours := lease in self.held:
                self._busy[lease] += 1
        if not ours:
            yield False
            return
        token = current_fence.set(Fence(lease, member, lambda: member == self.id and self.is_sure()))
        try:
            yield True
        finally:
            current_fence.reset(token)
            with self._lock:
                self._busy[lease] -= 1

    def is_sure(self) -> bool:
        """Whether, by this process's own clock, no peer can have taken it for dead."""
        return self.id in self.roster.names and _now() - self._last_round < self._timing.sure

    def _run(self) -> None:
        while not self._stopping.wait(self._timing.beat):
            try:
                self.play_round()
            except Exception:
                log.exception("the renewal of the leases broke")

    def play_round(self) -> None:
        try:
            self._round()
            self._trouble = ""
        except StoreError as error:
            if self._trouble != str(error):
                log.warning("cannot renew the leases: %s", error)
            self._trouble = str(error)

    def _round(self) -> None:
        started = _now()
        with self._database.transaction() as sql:
            seen = roster.read(sql)
        # A stall of the database, or of this process, is no evidence against a peer.
        watched = min(started - self._last_round, 1.5 * self._timing.beat)
        self._silence = {key: self._silence.get(key, -watched) + watched for key in seen.beats.items()}
        if self.id not in seen.names:
            self._join(seen)
        elif len(seen.names) > 1 or len(seen.held_by(self.id)) < len(self._single + self._spread):
            self._renew()
        else:  # Alone, it writes nothing: a newcomer would have to watch it for longer than it stays sure.
            self._adopt(seen)
        self._last_round = started
        if self._afresh:
            self.on_change(self._afresh & self.held)
            self._afresh = set()

    def _join(self, seen: Roster) -> None:
        if self.held:
            log.warning("this orchestrator was taken for dead, and has lost its leases")
        self._adopt(seen)
        if self._busy.total():  # What was begun under the old leases ends first.
            return
        namesakes = [] if self.id else [member for member, name in seen.names.items() if name == self.name]
        self._enrol(secrets.token_hex(16), namesakes)

    @retrying_deadlocks
    def _enrol(self, member: str, namesakes: list[str]) -> None:
        with self._database.transaction(write=True) as sql:
            for namesake in namesakes:
                roster.evict(sql, namesake)
            roster.join(sql, member, self.name)
            roster.take(sql, member, self._due(roster.read(sql), member)[0])
            after = roster.read(sql)
            sql.commit()
        self.id = member
        self._adopt(after)

    @retrying_deadlocks
    def _renew(self) -> None:
        with self._database.transaction(write=True) as sql:
            if roster.beat(sql, self.id):
                for (member, beat), silence in self._silence.items():
                    if member != self.id and silence >= self._timing.dead and roster.evict(sql, member, beat):
                        log.warning("taking over from %s, which is silent", self.roster.names.get(member))
                seen = roster.read(sql)
                wanted, surplus = self._due(seen, self.id)
                with self._lock:
                    self.held -= surplus
                    idle = [lease for lease in surplus if not self._busy[lease]]
                roster.release(sql, self.id, idle)
                roster.take(sql, self.id, wanted)
                unmarked = self.held - seen.swept - self._afresh
                roster.mark_swept(sql, self.id, list(filter(self.is_swept, unmarked)))
            after = roster.read(sql)
            sql.commit()
        self._adopt(after)

    @retrying_deadlocks
    def _leave(self) -> None:
        with self._database.transaction(write=True) as sql:
            roster.evict(sql, self.id)
            sql.commit()

    def _due(self, seen: Roster, member: str) -> tuple[list[str], set[str]]:
        """The leases to take, and those to hand over."""
        quota, rest = divmod(len(self._spread), max(1, len(seen.names)))
        quota += member in sorted(seen.names)[:rest]
        mine = [lease for lease in self._spread if seen.holders.get(lease) == member]
        free = [lease for lease in self._spread if lease not in seen.holders]
        wanted = [lease for lease in self._single if lease not in seen.holders]
        return wanted + free[: max(0, quota - len(mine))], set(mine[quota:])

    def _adopt(self, seen: Roster) -> None:
        held = frozenset(seen.held_by(self.id) - self._due(seen, self.id)[1])
        # A newcomer may be a peer that woke, and whose last request to the outside landed late.
        self._afresh |= held if seen.names.keys() - self.roster.names.keys() else held - self.held
        with self._lock:
            self.roster, self.held = seen, held


def _now() -> float:
    return time.clock_gettime(time.CLOCK_BOOTTIME)  # Unlike the monotonic clock, it runs on in a suspend.
