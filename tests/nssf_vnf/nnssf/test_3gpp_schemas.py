"""Every kind of document that we send, against 3GPP's OpenAPI files."""

from pathlib import Path

import pytest

from nssf_vnf.nnssf.config import Config, Sbi
from nssf_vnf.nnssf.nrf import profile
from tests.support.nnssf import (
    AMF_ID,
    AVAILABILITY,
    CAMPUS,
    DOWN,
    SELECTION,
    SUBSCRIPTIONS,
    VIDEO,
    WEB,
    openapi_checker,
    pdu_query,
    query,
    tai,
)

NSSELECTION, NSSAI = "TS29531_Nnssf_NSSelection", "TS29531_Nnssf_NSSAIAvailability"
RANGES = [
    {"plmnId": tai()["plmnId"], "tacRangeList": [{"start": "0010", "end": "00ff"}, {"pattern": ".{6}"}]}
]


@pytest.fixture(scope="session")
def check():
    return openapi_checker()


def put(nnssf, nf_id, *snssais, **others):
    entry = {"tai": tai(), "supportedSnssaiList": snssais, "taiRangeList": RANGES}
    return nnssf.http.put(
        f"{AVAILABILITY}/{nf_id}", json={"supportedNssaiAvailabilityData": [entry], **others}
    )


def test_the_check_can_fail(check):
    from jsonschema import ValidationError

    with pytest.raises(ValidationError, match="does not match"):
        check({"rejectedNssaiInTa": [{"sst": 1, "sd": "1"}]}, NSSELECTION, "AuthorizedNetworkSliceInfo")


def test_selections(check, nnssf):
    put(nnssf, AMF_ID, CAMPUS)
    put(nnssf, AMF_ID.replace("3", "4"), WEB, VIDEO, amfSetId="001-08-ca-3f8")
    info = {
        "subscribedNssai": [{"subscribedSnssai": snssai} for snssai in (WEB, CAMPUS, DOWN, {"sst": 7})],
        "requestedNssai": [WEB, VIDEO, CAMPUS, {"sst": 9}],
        "mappingOfNssai": [{"servingSnssai": VIDEO, "homeSnssai": {"sst": 7}}],
        "rejectedNssaiRa": [CAMPUS],
    }
    for parameters in (pdu_query(VIDEO, tai()), query("registration", info), query("ue-cu", info, tai())):
        reply = nnssf.http.get(SELECTION, params=parameters).raise_for_status().json()
        check(reply, NSSELECTION, "AuthorizedNetworkSliceInfo")
    assert len(reply) == 7, "the last reply has every member that we send"


def test_problems(check, nnssf):
    replies = [nnssf.pdu_session(DOWN), nnssf.pdu_session({}), nnssf.http.get("/"), nnssf.http.put(SELECTION)]
    for reply, status in zip(replies, (403, 400, 404, 405), strict=True):
        assert reply.json()["status"] == status
        check(reply.json(), "TS29571_CommonData", "ProblemDetails")


def test_availability(check, nnssf, peer):
    check(put(nnssf, AMF_ID, WEB, CAMPUS).json(), NSSAI, "AuthorizedNssaiAvailabilityInfo")
    subscription = {
        "nfNssaiAvailabilityUri": peer.url,
        "event": "SNSSAI_STATUS_CHANGE_REPORT",
        "additionalEvents": ["NSI_UNAVAILABILITY_REPORT"],
        "taiRangeList": RANGES,
    }
    check(nnssf.http.post(SUBSCRIPTIONS, json=subscription).json(), NSSAI, "NssfEventSubscriptionCreatedData")
    assert peer.received(1).json["unavailableNsiList"] == ["down"]
    check(peer.received(1).json, NSSAI, "NssfEventNotification")


@pytest.mark.parametrize("host", ["127.0.0.1", "::1", "nssf.example"])
def test_the_nf_profile(check, host):
    check(profile(Config("", Path(), (host, 7777), Sbi()), AMF_ID), "TS29510_Nnrf_NFManagement", "NFProfile")
