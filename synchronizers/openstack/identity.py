"""Which deployment this is. It is kept beside the models, so that all their orchestrators agree.

It is not a model: those are exported and shown, and a copy would claim this deployment's servers.
"""

import hmac
import secrets
from contextlib import closing
from dataclasses import dataclass, field
from typing import Any

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat, PublicFormat
from sqlalchemy import select

from model_store import StoreError
from model_store.database import Database, retrying_deadlocks
from model_store.tables import identity
from synchronizers.faults import PassingFault, PermanentFault

FORMAT = 1


@dataclass(frozen=True)
class KeyPair:
    public: str
    private: str = field(repr=False)


@dataclass(frozen=True)
class Identity:
    deployment: str = field(default_factory=lambda: secrets.token_hex(8))
    secret: str = field(default_factory=lambda: secrets.token_hex(32), repr=False)

    @property
    def mark(self) -> str:
        """On everything that we create."""
        return f"slicewright:{self.deployment}"

    def client_key(self) -> KeyPair:
        return self._derive("client")

    def host_key(self, server: str) -> KeyPair:
        return self._derive(f"host {server}")

    def _derive(self, purpose: str) -> KeyPair:
        seed = hmac.digest(self.secret.encode(), purpose.encode(), "sha256")
        key = Ed25519PrivateKey.from_private_bytes(seed)
        return KeyPair(
            key.public_key().public_bytes(Encoding.OpenSSH, PublicFormat.OpenSSH).decode(),
            key.private_bytes(Encoding.PEM, PrivateFormat.OpenSSH, NoEncryption()).decode(),
        )


def load_identity(database: str) -> Identity:
    """Made by whoever asks first."""
    try:
        with closing(Database(database)) as opened:
            row = _first_row(opened)
    except StoreError as error:
        raise PassingFault(f"cannot read the deployment's id: {error}") from None
    if row.format != FORMAT:
        raise PermanentFault("the table cloud_identity was written by a later release of Slicewright")
    return Identity(row.deployment, row.secret)


@retrying_deadlocks
def _first_row(database: Database) -> Any:
    insert = (
        identity.insert().prefix_with("OR IGNORE", dialect="sqlite").prefix_with("IGNORE", dialect="mysql")
    )
    with database.transaction(write=True) as sql:
        sql.execute(insert.values(id=1, format=FORMAT, **vars(Identity())))
        row = sql.execute(select(identity)).one()
        sql.commit()
    return row
