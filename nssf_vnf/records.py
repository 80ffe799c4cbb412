"""Assignments as rows, and as a feed by which the NSSFs of one database follow each other.

Each write takes the next revision under a lock, so revisions commit in order and a reader misses none.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from operator import itemgetter

from nssf_vnf.journal import Change
from nssf_vnf.schema import advance_version, lock_version
from nssf_vnf.sql import Connection

# A process that is cut off for longer misses releases; those assignments then expire by themselves.
_KEEP_RELEASES_SECONDS = 3600


def write_changes(connection: Connection, changes: Sequence[Change], revision: int) -> None:
    """Store changes, at most one for each IMSI and service, as the next revision. Hold its lock."""
    changes = sorted(changes, key=itemgetter(0))  # In the index's order, each page is visited once.
    advance_version(connection, "assignments")
    connection.replace_rows(
        "nssf_assignments",
        ("imsi", "service", "plane", "replica", "changed_at", "revision"),
        [(*change[:5], revision) for change in changes if change.replica is not None],
    )
    releases = [(c.imsi, c.service, c.at, revision) for c in changes if c.replica is None]
    connection.replace_rows("nssf_releases", ("imsi", "service", "changed_at", "revision"), releases)
    released = defaultdict(list)
    for imsi, service, _, _ in releases:
        released[service].append(imsi)
    for service, imsis in released.items():
        connection.delete_imsis("nssf_assignments", imsis, service=service)


def read_changes(connection: Connection, after: int) -> Iterator[Change]:
    """What changed after a revision. Releases come first, as an assignment that exists is the later."""
    # With no condition, a start reads straight through the table and not row by row through the index.
    where, values = ("WHERE revision > ?", [after]) if after else ("", [])
    for source in (
        f"NULL, NULL, changed_at, NULL FROM nssf_releases {where}",
        # Expiry needs the oldest first, and a late revision may hold old assignments.
        f"plane, replica, changed_at, NULL FROM nssf_assignments {where} ORDER BY changed_at",
    ):
        yield from map(Change._make, connection.rows(f"SELECT imsi, service, {source}", values))


def forget_old_releases(connection: Connection, now: float) -> None:
    oldest = [now - _KEEP_RELEASES_SECONDS]
    # Look first, so that an idle NSSF takes no write lock.
    if list(connection.rows("SELECT 1 FROM nssf_releases WHERE changed_at < ? LIMIT 1", oldest)):
        with connection.transaction(write=True):
            lock_version(connection, "assignments")
            connection.run("DELETE FROM nssf_releases WHERE changed_at < ?", oldest)
