"""A UE's allowed, rejected and configured NSSAI, at registration and at a configuration update.

TS 23.501, 5.15.5.2.1 gives the rules.
"""

from dataclasses import dataclass

from nssf_vnf.nnssf.problems import not_supported
from nssf_vnf.nnssf.slices import Slices, is_available, is_in_plmn, why_unavailable
from nssf_vnf.nnssf.values import (
    Json,
    Snssai,
    Tai,
    each,
    json_object,
    present,
    read_snssai,
    snssai_json,
    snssai_text,
)

# What NAS can carry (TS 24.501, 9.11.3.37).
_MAX_ALLOWED = 8
_MAX_CONFIGURED = 16
_ACCESS_TYPES = ("3GPP_ACCESS", "NON_3GPP_ACCESS")


@dataclass(frozen=True)
class _Access:
    type: str
    allowed: dict[Snssai, Snssai | None]  # With the home network's S-NSSAI, for a roaming UE.


@dataclass(frozen=True)
class Ue:
    """A SliceInfoForRegistration or SliceInfoForUEConfigurationUpdate."""

    subscribed: dict[Snssai, bool]  # True for a default.
    requested: list[Snssai]
    home_of: dict[Snssai, Snssai]
    access: _Access
    other_access: _Access | None
    rejected_in_area: list[Snssai]
    wants_configured: bool

    @classmethod
    def read(cls, value: object, *, is_update: bool) -> "Ue":
        fields = json_object(value, "the slice information")
        access = _read_access(fields, "allowedNssaiCurrentAccess") or _Access(_ACCESS_TYPES[0], {})
        other_access = _read_access(fields, "allowedNssaiOtherAccess")
        earlier = (other_access.allowed if other_access else {}) | access.allowed
        home_of = {serving: home for serving, home in earlier.items() if home}
        home_of.update(each(fields, "mappingOfNssai", _read_mapping))
        requested = each(fields, "requestedNssai", read_snssai)
        if fields.get("requestMapping") is True:
            serving_of = {home: serving for serving, home in home_of.items()}
            for home in each(fields, "sNssaiForMapping", read_snssai):
                requested.append(serving_of.get(home, home))
                home_of[requested[-1]] = home
        return cls(
            dict(each(fields, "subscribedNssai", _read_subscribed)),
            list(dict.fromkeys(requested)),
            home_of,
            access,
            other_access,
            each(fields, "rejectedNssaiRa", read_snssai),
            is_update or not requested or fields.get("defaultConfiguredSnssaiInd") is True,
        )

    def may_use(self, snssai: Snssai) -> bool:
        """An AMF that sends no subscription, as in a handover from EPS, leaves that check to itself."""
        return not self.subscribed or self.home_of.get(snssai, snssai) in self.subscribed


def authorize(slices: Slices, ue: Ue, tai: Tai | None) -> tuple[Json, list[Snssai]]:
    """The AuthorizedNetworkSliceInfo, and the S-NSSAIs that it allows over the current access."""

    def usable(snssais: list[Snssai], place: Tai | None = tai) -> list[Snssai]:
        return [s for s in snssais if ue.may_use(s) and is_available(slices, s, place)][:_MAX_ALLOWED]

    def valid(snssais: list[Snssai]) -> list[Snssai]:
        return [s for s in snssais if ue.may_use(s) and is_in_plmn(slices, s, tai)]

    serving_of = {home: serving for serving, home in ue.home_of.items()}
    subscribed = {serving_of.get(home, home): is_default for home, is_default in ue.subscribed.items()}
    wanted = ue.requested or list(ue.access.allowed)
    defaults = [snssai for snssai, is_default in subscribed.items() if is_default]
    allowed = usable(wanted) or usable(defaults)
    if not allowed:
        raise not_supported(_why_none(slices, ue, [*wanted, *defaults], tai))
    by_access = {ue.access.type: allowed}
    if ue.other_access:
        # The UE is in another tracking area over its other access, so only the PLMN counts there.
        by_access.setdefault(ue.other_access.type, usable(valid(list(ue.other_access.allowed)), None))
    in_plmn = valid(wanted)
    rejected_in_plmn = [snssai for snssai in wanted if snssai not in in_plmn]
    configured = valid(list(subscribed)) if ue.wants_configured or rejected_in_plmn else []
    reply = present(
        allowedNssaiList=[
            {"allowedSnssaiList": [_allowed(slices, ue, s) for s in snssais], "accessType": access_type}
            for access_type, snssais in by_access.items()
            if snssais
        ],
        configuredNssai=[_mapped(ue, "configuredSnssai", s) for s in configured[:_MAX_CONFIGURED]],
        rejectedNssaiInPlmn=[snssai_json(s) for s in rejected_in_plmn],
        rejectedNssaiInTa=[snssai_json(s) for s in in_plmn if not is_available(slices, s, tai)],
        targetNssai=[snssai_json(s) for s in usable(valid(ue.rejected_in_area), None)],
    )
    return reply, allowed


def _why_none(slices: Slices, ue: Ue, tried: list[Snssai], tai: Tai | None) -> str:
    reasons = [
        why_unavailable(slices, snssai, tai)
        if ue.may_use(snssai) or snssai not in slices
        else f"the {snssai_text(snssai)} is not subscribed"
        for snssai in list(dict.fromkeys(tried))[:_MAX_CONFIGURED]
    ]
    return "; ".join(reasons) or "the UE requests no S-NSSAI, and its subscription has no default"


def _allowed(slices: Slices, ue: Ue, snssai: Snssai) -> Json:
    return _mapped(ue, "allowedSnssai", snssai) | {"nsiInformationList": [slices[snssai].nsi_information]}


def _mapped(ue: Ue, key: str, snssai: Snssai) -> Json:
    if home := ue.home_of.get(snssai):
        return {key: snssai_json(snssai), "mappedHomeSnssai": snssai_json(home)}
    return {key: snssai_json(snssai)}


def _read_subscribed(value: object) -> tuple[Snssai, bool]:
    fields = json_object(value, "the entry")
    return read_snssai(fields.get("subscribedSnssai")), fields.get("defaultIndication") is True


def _read_mapping(value: object) -> tuple[Snssai, Snssai]:
    fields = json_object(value, "the entry")
    return read_snssai(fields.get("servingSnssai")), read_snssai(fields.get("homeSnssai"))


def _read_allowed(value: object) -> tuple[Snssai, Snssai | None]:
    fields = json_object(value, "the entry")
    home = fields.get("mappedHomeSnssai")
    return read_snssai(fields.get("allowedSnssai")), None if home is None else read_snssai(home)


def _read_access(holder: Json, key: str) -> _Access | None:
    if holder.get(key) is None:
        return None
    fields = json_object(holder[key], key)
    if fields.get("accessType") not in _ACCESS_TYPES:
        raise ValueError(f"the accessType of {key} must be {' or '.join(_ACCESS_TYPES)}")
    return _Access(fields["accessType"], dict(each(fields, "allowedSnssaiList", _read_allowed)))
