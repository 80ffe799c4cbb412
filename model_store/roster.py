"""The members and their leases, as rows."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from sqlalchemy import Connection, delete, insert, select, update

from model_store.tables import leases, members

_MEMBERS, _LEASES = select(members), select(leases)
_TAKE = insert(leases).prefix_with("OR IGNORE", dialect="sqlite").prefix_with("IGNORE", dialect="mysql")


@dataclass(frozen=True)
class Roster:
    names: Mapping[str, str] = field(default_factory=dict)
    beats: Mapping[str, int] = field(default_factory=dict)
    """Both by member."""
    holders: Mapping[str, str] = field(default_factory=dict)
    """By lease."""
    swept: frozenset[str] = frozenset()

    def held_by(self, member: str) -> set[str]:
        return {lease for lease, holder in self.holders.items() if holder == member}


def read(sql: Connection) -> Roster:
    present, granted = sql.execute(_MEMBERS).all(), sql.execute(_LEASES).all()
    return Roster(
        {row.id: row.name for row in present},
        {row.id: row.beat for row in present},
        {row.name: row.member for row in granted},
        frozenset(row.name for row in granted if row.swept),
    )


def join(sql: Connection, member: str, name: str) -> None:
    sql.execute(insert(members), {"id": member, "name": name, "beat": 0})


def beat(sql: Connection, member: str) -> bool:
    """False if it has been evicted."""
    counted = update(members).where(members.c.id == member).values(beat=members.c.beat + 1)
    return bool(sql.execute(counted).rowcount)


def evict(sql: Connection, member: str, last_beat: int | None = None) -> bool:
    """With `last_beat`, only if it has been silent since."""
    query = delete(members).where(members.c.id == member)
    if not sql.execute(query if last_beat is None else query.where(members.c.beat == last_beat)).rowcount:
        return False
    held = sql.scalars(select(leases.c.name).where(leases.c.member == member)).all()
    release(sql, member, held)
    return True


def take(sql: Connection, member: str, names: Collection[str]) -> None:
    """Those that another has just taken stay with it."""
    if names:
        sql.execute(_TAKE, [{"name": name, "member": member, "swept": 0, "writes": 0} for name in names])


def release(sql: Connection, member: str, names: Collection[str]) -> None:
    if names:
        sql.execute(delete(leases).where(leases.c.name.in_(names), leases.c.member == member))


def mark_swept(sql: Connection, member: str, names: Collection[str]) -> None:
    if names:
        sql.execute(update(leases).where(leases.c.name.in_(names), leases.c.member == member), {"swept": 1})
