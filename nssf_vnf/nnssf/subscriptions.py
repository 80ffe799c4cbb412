"""A subscription to NSSAI availability, and the report that it asks for."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from nssf_vnf.identifiers import quoted
from nssf_vnf.nnssf.amfs import Amf, read_amf_set_id
from nssf_vnf.nnssf.areas import Area
from nssf_vnf.nnssf.config import is_http_url
from nssf_vnf.nnssf.problems import Problem
from nssf_vnf.nnssf.slices import Slices
from nssf_vnf.nnssf.values import Json, Snssai, each, json_object, read_snssai, text

STATUS_CHANGE = "SNSSAI_STATUS_CHANGE_REPORT"
NSI_UNAVAILABILITY = "NSI_UNAVAILABILITY_REPORT"
_LONGEST_LIFE = timedelta(days=30)


@dataclass(frozen=True)
class Subscription:
    callback: str
    events: frozenset[str]
    expiry: datetime
    area: Area
    amf_id: str | None
    amf_set_id: str | None  # Only if the areas of the whole set are wanted.
    nsi_ids: frozenset[str]
    nsi_snssais: frozenset[Snssai]

    @classmethod
    def read(cls, document: object, now: datetime) -> "Subscription":
        """Read an NssfEventSubscriptionCreateData. Raises ValueError or Problem."""
        fields = json_object(document, "the body")
        callback, event = text(fields, "nfNssaiAvailabilityUri"), text(fields, "event")
        if not (callback and is_http_url(callback)):
            raise ValueError("nfNssaiAvailabilityUri must be an http or https URL, with no password")
        if not event:
            raise ValueError("event is missing")
        events = {event, *each(fields, "additionalEvents", str)} & {STATUS_CHANGE, NSI_UNAVAILABILITY}
        if not events:
            detail = f"event {quoted(event)} is never sent; {STATUS_CHANGE} and {NSI_UNAVAILABILITY} are"
            raise Problem(501, "UNSUPPORTED_EVENT_TYPE", detail)
        area, set_id = Area.read(fields), read_amf_set_id(fields)
        amf_id = (text(fields, "amfId") or "").lower() or None
        if fields.get("allAmfSetTaiInd") is not True and (area or amf_id):
            set_id = None
        if STATUS_CHANGE in events and not (area or amf_id or set_id):
            raise ValueError("one of taiList, taiRangeList, amfId and amfSetId is needed")
        nsis = json_object(fields.get("nsiunSubscribeInfo") or {}, "nsiunSubscribeInfo")
        return cls(
            callback,
            frozenset(events),
            _granted_expiry(text(fields, "expiry"), now),
            area,
            None if area else amf_id,
            set_id,
            frozenset(each(nsis, "nsiToSubscribe", str)),
            frozenset(each(nsis, "snssaiToSubscribe", read_snssai)),
        )

    def report(self, slices: Slices, amfs: Mapping[str, Amf]) -> Json:
        """An NssfEventNotification without its id. It holds the whole state, so a lost one does no harm."""
        report: Json = {}
        if STATUS_CHANGE in self.events:
            report["authorizedNssaiAvailabilityData"] = self._whole_area(amfs).authorize(slices.values())
        if NSI_UNAVAILABILITY in self.events and (unavailable := self._unavailable_nsis(slices)):
            report["unavailableNsiList"] = unavailable
        return report

    def _whole_area(self, amfs: Mapping[str, Amf]) -> Area:
        areas = [self.area]
        for nf_id, amf in amfs.items():
            if nf_id == self.amf_id or (self.amf_set_id and amf.set_id == self.amf_set_id):
                areas += [support.area for support in amf.supports]
        ranges = dict.fromkeys(tacs for area in areas for tacs in area.ranges)
        return Area(tuple(tai for area in areas for tai in area.tais), tuple(ranges))

    def _unavailable_nsis(self, slices: Slices) -> list[str]:
        """An instance that was named, and that no contract has, is unavailable too."""
        nsi_of = {snssai: found.nsi_information["nsiId"] for snssai, found in slices.items()}
        watched = set(nsi_of.values())
        if self.nsi_ids or self.nsi_snssais:
            watched = {*self.nsi_ids, *(nsi_of[snssai] for snssai in self.nsi_snssais if snssai in nsi_of)}
        return sorted(watched - {nsi_of[snssai] for snssai, found in slices.items() if found.is_ready})


def _granted_expiry(wish: str | None, now: datetime) -> datetime:
    latest = (now + _LONGEST_LIFE).replace(microsecond=0)
    if wish is None:
        return latest
    try:
        expiry = datetime.fromisoformat(wish.upper())
        if expiry.tzinfo is not None:
            return min(expiry, latest).astimezone(UTC)
    except (ValueError, OverflowError):
        pass
    raise ValueError(f"expiry {quoted(wish)} must be a time with its zone, such as 2030-01-31T12:00:00Z")
