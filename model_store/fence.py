"""Keeps work that was begun under a lease from having any effect once the lease has passed on."""

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass

from sqlalchemy import Connection, bindparam, update

from model_store.errors import LeaseLost
from model_store.tables import leases


@dataclass(frozen=True)
class Fence:
    lease: str
    member: str
    """Never used twice, so it is the fencing token."""
    is_sure: Callable[[], bool]
    """Whether, by this process's own clock, nobody can have taken the lease yet."""


# Set by `Membership.holding`, so that no synchronizer, a plugin's included, can forget to pass it on.
current_fence: ContextVar[Fence | None] = ContextVar("fence", default=None)

_TOUCH = (
    update(leases)
    .where(leases.c.name == bindparam("lease"), leases.c.member == bindparam("holder"))
    .values(writes=leases.c.writes + 1)
)


def require_lease() -> None:
    """Call it before each request that changes an outside system, as those know nothing of leases."""
    if (fence := current_fence.get()) and not fence.is_sure():
        raise LeaseLost(f"the lease {fence.lease} has lapsed")


def commit(connection: Connection) -> None:
    """The lease's row is written, not read: only so does Galera see a conflict with a takeover elsewhere."""
    fence = current_fence.get()
    if fence and not connection.execute(_TOUCH, {"lease": fence.lease, "holder": fence.member}).rowcount:
        raise LeaseLost(f"another orchestrator has taken over {fence.lease}")
    connection.commit()
