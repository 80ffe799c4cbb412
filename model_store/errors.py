"""What the store raises."""


class StoreError(Exception):
    """The root of the store's errors."""


class Invalid(StoreError):
    """An edit breaks a rule of the models. `name` and `field` may be empty."""

    owner = ""
    """For an object whose name is unique only within another's: that one's name."""

    def __init__(self, kind: str, name: str, field: str, message: str) -> None:
        super().__init__(kind, name, field, message)
        self.kind = kind
        self.name = name
        self.field = field
        self.message = message

    def __str__(self) -> str:
        subject = f"{self.kind} {self.name}".strip()
        return ": ".join(part for part in (subject, self.field, self.message) if part)


class StaleRevision(StoreError):
    """The object was edited after the caller read it."""


class StoreUnavailable(StoreError):
    """The database cannot be reached or written. If that was during a commit, the edit may have landed."""


class LeaseLost(StoreError):
    """The work was begun under a lease that this process may no longer have."""
