import json
from dataclasses import replace
from urllib.parse import quote, urlencode

import httpx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nssf_vnf.identifiers import Plmn
from nssf_vnf.nnssf.problems import Problem
from nssf_vnf.nnssf.selection import select
from nssf_vnf.nnssf.slices import slices_of
from nssf_vnf.table import SliceTable
from tests.support.nnssf import (
    AMF_ID,
    CAMPUS,
    DOWN,
    SELECTION,
    VIDEO,
    WEB,
    pdu_query,
    query,
    service,
    table,
    tai,
)

VIDEO_NSI = {"nrfId": "http://nrf.video.example:8000/nnrf-disc/v1/nf-instances", "nsiId": "22"}
WEB_NSI = {"nrfId": "http://nrf.example/nnrf-disc/v1/nf-instances", "nsiId": "web"}
UNKNOWN = {"sst": 9}


def ask(parameters, slices=None):
    """The reply or the ProblemDetails, without a server."""
    try:
        return json.loads(
            select(slices_of(slices or table(), "http://nrf.example"), {}, urlencode(parameters))
        )
    except Problem as problem:
        return json.loads(problem.body())


def subscribed(default, *others):
    first = {"subscribedSnssai": default, "defaultIndication": True}
    return {"subscribedNssai": [first, *({"subscribedSnssai": snssai} for snssai in others)]}


def register(info, place=None, slices=None):
    return ask(query("registration", info, place or tai()), slices)


def allowed(reply, access=0):
    return [entry["allowedSnssai"] for entry in reply["allowedNssaiList"][access]["allowedSnssaiList"]]


def test_open5gs_request(nnssf):
    parameters = (
        'slice-info-request-for-pdu-session={"sNssai":{"sst":1},"roamingIndication":"NON_ROAMING"}'
        f'&nf-id={AMF_ID}&tai={{"plmnId":{{"mcc":"999","mnc":"70"}},"tac":"000001"}}'
        '&snssai={"sst":1}&nf-type=AMF'
    )
    headers = {"accept": "application/json,application/problem+json", "3gpp-sbi-max-rsp-time": "10000"}
    reply = nnssf.http.get(f"{SELECTION}?{quote(parameters, safe='&=')}", headers=headers)
    assert (reply.http_version, reply.headers["content-type"]) == ("HTTP/2", "application/json")
    assert reply.json() == {"nsiInformation": WEB_NSI}


def test_free5gc_request(nnssf):
    info = subscribed(WEB, VIDEO) | {"requestedNssai": [VIDEO]}
    parameters = urlencode(sorted(query("registration", info, tai()).items()))
    assert "+" in parameters
    reply = nnssf.http.get(f"{SELECTION}?{parameters}", headers={"content-type": "application/json"})
    entry = {"allowedSnssai": VIDEO, "nsiInformationList": [VIDEO_NSI]}
    assert reply.json() == {"allowedNssaiList": [{"allowedSnssaiList": [entry], "accessType": "3GPP_ACCESS"}]}


def test_http_1_is_served_too(nnssf):
    reply = httpx.get(f"http://{nnssf.address}{SELECTION}", params=pdu_query(VIDEO), trust_env=False)
    assert (reply.http_version, reply.json()) == ("HTTP/1.1", {"nsiInformation": VIDEO_NSI})


def test_refusals_are_problem_details_and_are_counted(nnssf):
    reply = nnssf.pdu_session(UNKNOWN)
    assert (reply.status_code, reply.headers["content-type"]) == (403, "application/problem+json")
    assert reply.json()["cause"] == "SNSSAI_NOT_SUPPORTED"
    assert 'nnssf_selections_total{result="refused"} 1\n' in nnssf.http.get("/metrics").text
    assert nnssf.http.get(SELECTION.replace("v2", "v1")).json()["status"] == 404
    assert nnssf.http.post(SELECTION).headers["allow"] == "GET"
    assert nnssf.http.get(SELECTION, params={"x": "x" * 20_000}).json()["status"] == 414


@pytest.mark.parametrize(
    ("snssai", "nsi_id"),
    [
        ({"sst": 1, "sd": "00AB1F"}, "22"),
        ({"sst": 1, "sd": "ffffff"}, "web"),
        ({"sst": 1, "sd": "FFFFFF"}, "web"),
        ({"sst": 1, "sd": ""}, "web"),
        (CAMPUS, "campus"),
    ],
)
def test_spellings_of_one_slice(snssai, nsi_id):
    assert ask(pdu_query(snssai))["nsiInformation"]["nsiId"] == nsi_id


def test_an_absent_sd_is_sent_absent():
    slices = SliceTable((service("web", {"sst": 1, "sd": "FFFFFF"}),))
    assert allowed(register(subscribed({"sst": 1, "sd": "ffffff"}), slices=slices)) == [{"sst": 1}]


@pytest.mark.parametrize(
    ("snssai", "place", "detail"),
    [
        ({"sst": 1, "sd": "000000"}, None, "SST 1 and SD 000000 is not configured"),
        ({"sst": 2}, None, "SST 2 and no SD is not configured"),
        (DOWN, tai(), "SST 3 and no SD has no ready gateway"),
        (CAMPUS, tai("00001a", mnc="008"), "is not offered in PLMN 001-008"),
        (CAMPUS, tai("00001c"), "is not offered in tracking area 00001c"),
    ],
)
def test_a_refusal_says_what_was_asked_and_why(snssai, place, detail):
    problem = ask(pdu_query(snssai, place))
    assert problem["status"] == 403
    assert detail in problem["detail"]


@pytest.mark.parametrize("mnc", ["08", "008", "00", "000", "123"])
def test_an_mnc_matches_only_as_typed(mnc):
    slices = SliceTable((service("web", WEB, plmns=(Plmn("001", mnc),)),))
    codes = ["08", "008", "00", "000", "123", "12"]
    assert [code for code in codes if "status" not in ask(pdu_query(WEB, tai(mnc=code)), slices)] == [mnc]


@pytest.mark.parametrize("tac", ["00001A", "001a", "00001b"])
def test_a_tac_is_a_number(tac):
    assert "nsiInformation" in ask(pdu_query(CAMPUS, tai(tac)))


def test_a_visited_nssf_is_not_judged_by_its_area():
    assert "nsiInformation" in ask(pdu_query(CAMPUS, tai(mnc="99"), **{"nf-type": "NSSF"}))


@pytest.mark.parametrize("change", [{"draining": True}, {"selectable": False}, {"ready": False}, None])
def test_a_service_that_takes_no_new_ue_is_not_offered(change):
    web = service("web", WEB)
    [plane] = web.planes
    if change:
        web = replace(web, planes=(replace(plane, replicas=(replace(plane.replicas[0], **change),)),))
    else:
        web = replace(web, spgwc=None)
    assert "no ready gateway" in ask(pdu_query(WEB), SliceTable((web,)))["detail"]


@pytest.mark.parametrize(
    ("parameters", "cause", "detail"),
    [
        (pdu_query(WEB, **{"nf-id": ""}), "MANDATORY_QUERY_PARAM_MISSING", "nf-id"),
        ({"nf-id": AMF_ID, "nf-type": "AMF"}, "MANDATORY_QUERY_PARAM_MISSING", "one of these"),
        (pdu_query({"sst": 1, "sd": 10}), "MANDATORY_QUERY_PARAM_INCORRECT", "SD 10 must be six hex digits"),
        (pdu_query({"sst": 1, "sd": "10"}), "MANDATORY_QUERY_PARAM_INCORRECT", "six hex digits"),
        (pdu_query({"sst": True}), "MANDATORY_QUERY_PARAM_INCORRECT", "SST True"),
        (pdu_query({"sst": 256}), "MANDATORY_QUERY_PARAM_INCORRECT", "SST 256"),
        (query("pdu-session", {"sNssai": WEB}), "MANDATORY_QUERY_PARAM_INCORRECT", "roamingIndication"),
        (pdu_query(WEB, tai(mnc=8)), "OPTIONAL_QUERY_PARAM_INCORRECT", "tai: MNC 8"),
        (pdu_query(WEB, tai("1")), "OPTIONAL_QUERY_PARAM_INCORRECT", "tai: TAC '1'"),
        (pdu_query(WEB, tai="{"), "OPTIONAL_QUERY_PARAM_INCORRECT", "tai: not JSON"),
        (pdu_query(WEB, **{"home-plmn-id": "[]"}), "OPTIONAL_QUERY_PARAM_INCORRECT", "home-plmn-id"),
        (query("ue-cu", {"requestedNssai": [1]}), "MANDATORY_QUERY_PARAM_INCORRECT", "in requestedNssai"),
    ],
)
def test_bad_requests(parameters, cause, detail):
    problem = ask(parameters)
    assert (problem["status"], problem["cause"]) == (400, cause)
    assert detail in problem["detail"]


MEMBERS = st.sampled_from(
    "sst sd sNssai subscribedNssai subscribedSnssai requestedNssai mappingOfNssai servingSnssai "  # noqa: SIM905
    "allowedNssaiCurrentAccess accessType allowedSnssaiList roamingIndication plmnId mcc mnc tac".split()
)
LEAVES = st.sampled_from([None, True, 1, 1.5, "", "001", "é%=+", "3GPP_ACCESS", WEB])
DOCUMENTS = st.recursive(
    LEAVES, lambda inner: st.lists(inner) | st.dictionaries(MEMBERS, inner), max_leaves=8
)


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(st.sampled_from(["pdu-session", "registration", "ue-cu"]), DOCUMENTS, st.none() | DOCUMENTS)
def test_any_document_gets_an_answer_or_a_refusal(kind, info, place):
    assert ask(query(kind, info, place)).get("status") in (None, 400, 403)


def test_registration_sorts_the_requested_slices():
    info = subscribed(WEB, CAMPUS, DOWN, UNKNOWN) | {
        "requestedNssai": [WEB, VIDEO, CAMPUS, DOWN, UNKNOWN, WEB]
    }
    reply = register(info)
    assert allowed(reply) == [WEB]
    assert reply["rejectedNssaiInPlmn"] == [VIDEO, UNKNOWN]
    assert reply["rejectedNssaiInTa"] == [CAMPUS, DOWN]
    assert [entry["configuredSnssai"] for entry in reply["configuredNssai"]] == [WEB, CAMPUS, DOWN]
    assert allowed(register(info, tai("00001a"))) == [WEB, CAMPUS]
    assert CAMPUS in register(info, tai("00001a", mnc="01"))["rejectedNssaiInPlmn"]


def test_the_defaults_serve_when_nothing_requested_can():
    assert allowed(register(subscribed(WEB, VIDEO))) == [WEB]
    assert allowed(register(subscribed(WEB, DOWN) | {"requestedNssai": [DOWN]})) == [WEB]


def test_a_ue_with_no_usable_slice_is_refused():
    problem = register(subscribed(DOWN) | {"requestedNssai": [VIDEO]})
    assert problem["cause"] == "SNSSAI_NOT_SUPPORTED"
    assert "SD 00ab1f is not subscribed; the S-NSSAI with SST 3 and no SD has no ready" in problem["detail"]


def test_a_roaming_ue_is_judged_by_its_home_slice():
    mapping = {"mappingOfNssai": [{"servingSnssai": VIDEO, "homeSnssai": UNKNOWN}]}
    for wish in ({"requestedNssai": [VIDEO]}, {}, {"requestMapping": True, "sNssaiForMapping": [UNKNOWN]}):
        [entry] = register(subscribed(UNKNOWN) | mapping | wish)["allowedNssaiList"][0]["allowedSnssaiList"]
        assert (entry["allowedSnssai"], entry["mappedHomeSnssai"]) == (VIDEO, UNKNOWN)


def test_no_more_slices_than_nas_can_carry():
    many = [{"sst": sst} for sst in range(20)]
    slices = SliceTable(tuple(service(f"s{snssai['sst']}", snssai) for snssai in many))
    info = subscribed(*many) | {"requestedNssai": many, "defaultConfiguredSnssaiInd": True}
    reply = register(info, slices=slices)
    assert (allowed(reply), len(reply["configuredNssai"])) == (many[:8], 16)


def test_a_configuration_update_revises_both_accesses():
    def access(kind, *snssais):
        return {"accessType": kind, "allowedSnssaiList": [{"allowedSnssai": snssai} for snssai in snssais]}

    info = subscribed(WEB, VIDEO, CAMPUS, DOWN) | {
        "allowedNssaiCurrentAccess": access("NON_3GPP_ACCESS", VIDEO, DOWN),
        "allowedNssaiOtherAccess": access("3GPP_ACCESS", CAMPUS, UNKNOWN),
        "rejectedNssaiRa": [CAMPUS, DOWN],
    }
    reply = ask(query("ue-cu", info, tai()))
    assert [entry["accessType"] for entry in reply["allowedNssaiList"]] == ["NON_3GPP_ACCESS", "3GPP_ACCESS"]
    assert (allowed(reply), allowed(reply, 1)) == ([VIDEO], [CAMPUS])
    assert (reply["targetNssai"], len(reply["configuredNssai"])) == ([CAMPUS], 4)
