"""Model objects in SQL: validation, transactions, revisions, watch and events."""

from model_store.changes import Change
from model_store.errors import Invalid, LeaseLost, StaleRevision, StoreError, StoreUnavailable
from model_store.events import Event
from model_store.fence import require_lease
from model_store.store import Commit, ModelStore, Policy
from model_store.transaction import Transaction
from model_store.view import View

__all__ = [
    "Change",
    "Commit",
    "Event",
    "Invalid",
    "LeaseLost",
    "ModelStore",
    "Policy",
    "StaleRevision",
    "StoreError",
    "StoreUnavailable",
    "Transaction",
    "View",
    "require_lease",
]
