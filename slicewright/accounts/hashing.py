"""What is stored in place of a password or a token."""

import hashlib
import secrets
import unicodedata

# N, r and p: of the equally strong settings that OWASP lists, one that needs only 16 MiB.
_COST = (2**14, 8, 5)


def hash_password(password: str) -> str:
    """The result names its method and cost, so that either can change."""
    salt = secrets.token_bytes(16)
    return "$".join(["scrypt", *map(str, _COST), salt.hex(), _scrypt(password, salt, *_COST)])


def password_matches(password: str, stored: str | None) -> bool:
    """With nothing stored it takes as long, so that the time does not tell which users exist."""
    if stored is None:
        hash_password(password)
        return False
    _, n, r, p, salt, expected = stored.split("$")
    return secrets.compare_digest(_scrypt(password, bytes.fromhex(salt), int(n), int(r), int(p)), expected)


def digest(secret: str) -> str:
    """For random secrets, which are too long to guess and so need neither salt nor slowness."""
    return hashlib.sha256(secret.encode(errors="surrogatepass")).hexdigest()


def _scrypt(password: str, salt: bytes, n: int, r: int, p: int) -> str:
    # Keyboards differ in how they compose an accent.
    text = unicodedata.normalize("NFKC", password).encode(errors="surrogatepass")
    return hashlib.scrypt(text, salt=salt, n=n, r=r, p=p, maxmem=256 * n * r, dklen=32).hex()
