"""Nnssf_NSSAIAvailability: the AMFs' records and the subscriptions, stored before they are answered."""

import uuid
from datetime import UTC, datetime

from nssf_vnf.identifiers import quoted
from nssf_vnf.nnssf.amfs import Amf
from nssf_vnf.nnssf.bodies import patched
from nssf_vnf.nnssf.config import is_uuid
from nssf_vnf.nnssf.notifier import Notifier
from nssf_vnf.nnssf.peers import Peers
from nssf_vnf.nnssf.problems import Problem, not_supported
from nssf_vnf.nnssf.slices import Slices
from nssf_vnf.nnssf.store import Store
from nssf_vnf.nnssf.subscriptions import Subscription
from nssf_vnf.nnssf.values import Json, present

MAX_AMFS = 256
MAX_SUBSCRIPTIONS = 512
_AMF, _SUBSCRIPTION = "amf", "subscription"


class Availability:
    """The operations raise Problem, or ValueError for a bad document, with nothing changed.

    Selections read `slices` and `amfs` from another thread, so both are replaced and never edited.
    """

    def __init__(self, store: Store, peers: Peers) -> None:
        self._store = store
        self._slices: Slices | None = None
        self.amfs = {nf_id: Amf.read(document) for nf_id, document in store.all(_AMF).items()}
        stored, now = store.all(_SUBSCRIPTION), datetime.now(UTC)
        self.subscriptions = {key: Subscription.read(document, now) for key, document in stored.items()}
        self.notifier = Notifier(store, peers, self._due, self._drop)

    @property
    def slices(self) -> Slices:
        if self._slices is None:
            detail = "the NSSF has not read a slice table yet"
            raise Problem(503, None, detail, header=("retry-after", "1"))
        return self._slices

    def install(self, slices: Slices) -> None:
        if slices != self._slices:  # Most new tables only add or remove a replica.
            self._slices = slices
            self.notifier.wake(self.subscriptions)

    def put_amf(self, nf_id: str, document: object) -> Json | None:
        """None if nothing is authorized at present."""
        if not is_uuid(nf_id):
            raise Problem(400, "MANDATORY_IE_INCORRECT", "nfId must be a UUID", param="{nfId}")
        amf = Amf.read(document)
        if not amf.shares_a_slice(self.slices):
            raise not_supported("none of these S-NSSAIs is configured in the PLMN that it is listed for")
        if nf_id not in self.amfs and len(self.amfs) >= MAX_AMFS:
            raise _full(f"{MAX_AMFS} availability records")
        self._store.put(_AMF, nf_id, document)
        self.amfs = self.amfs | {nf_id: amf}
        self._wake_those_that_follow_amfs()
        return present(authorizedNssaiAvailabilityData=amf.authorize(self.slices)) or None

    def patch_amf(self, nf_id: str, patch: object) -> Json | None:
        self._require_amf(nf_id)
        return self.put_amf(nf_id, patched(self._store.get(_AMF, nf_id), patch))

    def delete_amf(self, nf_id: str) -> None:
        self._require_amf(nf_id)
        self._store.delete(_AMF, nf_id)
        self.amfs = {other_id: amf for other_id, amf in self.amfs.items() if other_id != nf_id}
        self._wake_those_that_follow_amfs()

    def subscribe(self, document: Json) -> Json:
        self._drop_expired()
        if len(self.subscriptions) >= MAX_SUBSCRIPTIONS:
            raise _full(f"{MAX_SUBSCRIPTIONS} subscriptions")
        return self._put_subscription(str(uuid.uuid4()), document)

    def patch_subscription(self, key: str, patch: object) -> Json:
        self._require_subscription(key)
        return self._put_subscription(key, patched(self._store.get(_SUBSCRIPTION, key), patch))

    def unsubscribe(self, key: str) -> None:
        self._require_subscription(key)
        self._drop(key)

    def _put_subscription(self, key: str, document: Json) -> Json:
        now = datetime.now(UTC)
        subscription = Subscription.read(document, now)
        if subscription.expiry <= now:
            raise ValueError("expiry has passed")
        report = subscription.report(self.slices, self.amfs)
        expiry = subscription.expiry.isoformat().replace("+00:00", "Z")
        self._store.put(_SUBSCRIPTION, key, document | {"expiry": expiry})
        self.subscriptions[key] = subscription
        # The reply has no place for unavailable instances, so a notification follows if there are any.
        report.pop("unavailableNsiList", None)
        self.notifier.note_told(key, report)
        self.notifier.wake([key])
        return present(subscriptionId=key, expiry=expiry, **report)

    def _due(self, key: str) -> tuple[str, Json] | None:
        subscription = self.subscriptions.get(key)
        if subscription is None or subscription.expiry <= datetime.now(UTC):
            return None
        return subscription.callback, subscription.report(self.slices, self.amfs)

    def _wake_those_that_follow_amfs(self) -> None:
        if self._slices is not None:
            self.notifier.wake(key for key, one in self.subscriptions.items() if one.amf_id or one.amf_set_id)

    def _drop(self, key: str) -> None:
        self._store.delete(_SUBSCRIPTION, key)
        self.subscriptions.pop(key, None)
        self.notifier.forget(key)

    def _drop_expired(self) -> None:
        now = datetime.now(UTC)
        for key in [key for key, subscription in self.subscriptions.items() if subscription.expiry <= now]:
            self._drop(key)

    def _require_amf(self, nf_id: str) -> None:
        if nf_id not in self.amfs:
            raise Problem(404, "RESOURCE_NOT_FOUND", f"NF {quoted(nf_id)} has no availability record")

    def _require_subscription(self, key: str) -> None:
        self._drop_expired()
        if key not in self.subscriptions:
            raise Problem(404, "SUBSCRIPTION_NOT_FOUND", f"there is no subscription {quoted(key)}")


def _full(limit: str) -> Problem:
    return Problem(500, "INSUFFICIENT_RESOURCES", f"the NSSF keeps at most {limit}")
