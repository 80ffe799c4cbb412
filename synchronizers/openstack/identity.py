"""Which deployment this is. It is kept beside the models, so that all their orchestrators agree."""

import hmac
import secrets
from dataclasses import dataclass, field

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat, PublicFormat
from sqlalchemy import Column, Integer, MetaData, String, Table, create_engine, select
from sqlalchemy.exc import DBAPIError
from sqlalchemy.schema import CreateTable

from synchronizers.faults import PassingFault, PermanentFault

FORMAT = 1

# Not a model: those are exported and shown, and a copy would claim this deployment's servers.
_table = Table(
    "cloud_identity",
    MetaData(),
    Column("id", Integer, primary_key=True, autoincrement=False),
    Column("format", Integer, nullable=False),
    Column("deployment", String(32), nullable=False),
    Column("secret", String(64), nullable=False),
)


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
    engine, new = create_engine(database, hide_parameters=True), Identity()
    insert = _table.insert().prefix_with("OR IGNORE", dialect="sqlite").prefix_with("IGNORE", dialect="mysql")
    try:
        with engine.begin() as connection:
            connection.execute(CreateTable(_table, if_not_exists=True))
            connection.execute(insert.values(id=1, format=FORMAT, **vars(new)))
            row = connection.execute(select(_table)).one()
    except DBAPIError as error:
        raise PassingFault(f"cannot read the deployment's id from the database: {error.orig}") from None
    finally:
        engine.dispose()
    if row.format != FORMAT:
        raise PermanentFault("the table cloud_identity was written by a later release of Slicewright")
    return Identity(row.deployment, row.secret)
