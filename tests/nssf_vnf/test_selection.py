from dataclasses import replace

import pytest

from nssf_vnf.identifiers import Snssai
from nssf_vnf.refusals import Code, Refused
from nssf_vnf.selection import Rule
from nssf_vnf.subscribers import Profile
from nssf_vnf.table import Replica, Service, SliceTable
from tests.support.nssf import plane, two_services

IMSI = "208930100001190"
VIDEO = Profile(("video",), None)
BOTH = Profile(("web", "video"), None)


def choose(table, profile=None, imsi=IMSI, apn=None, snssai=None, held=None, sessions=0, **busy):
    rule = Rule(table)
    wish = rule.choose_service(imsi, profile, apn, snssai)
    return rule.choose_replica(wish, held, sessions, lambda name: busy.get(name, (False, 0, 0)))


def refusal(*arguments, **options):
    with pytest.raises(Refused) as caught:
        choose(*arguments, **options)
    return caught.value


def with_video(table, **changes):
    return replace(table, services=(replace(table.services[0], **changes), *table.services[1:]))


@pytest.mark.parametrize(
    ("end", "expected"), [("11", "video1"), ("12", "video2"), ("21", "web1"), ("24", "web2")]
)
def test_two_digits_name_the_service_and_the_plane(end, expected):
    assert choose(two_services(imsi_digits=2), imsi=f"2089301000011{end}").plane.name == expected


@pytest.mark.parametrize(
    ("imsi", "expected"),
    [("208930100001111", "web"), ("208930100000403", "video"), ("208930100000407", "other")],
)
def test_one_digit_names_the_service_and_an_unknown_number_gets_the_default(imsi, expected):
    numbers = {"web": 1, "video": 3, "other": 2}
    services = tuple(
        Service(name, number, "10.1.0.1", (plane(name, number),)) for name, number in numbers.items()
    )
    assert choose(SliceTable(services, "other", imsi_digits=1), imsi=imsi).service.name == expected


def test_an_entry_wins_over_digits_and_default():
    choice = choose(two_services(default="web", imsi_digits=2), VIDEO, imsi="208930100001122")
    assert choice.plane.name == "video1"
    assert "by subscription" in choice.reason


def test_an_unmatched_subscriber_is_refused():
    refused = refusal(two_services(imsi_digits=2))
    assert refused.code is Code.UNKNOWN_SUBSCRIBER
    assert "no service has number 9" in refused.reason


def test_an_entry_whose_service_is_gone_does_not_get_the_default():
    assert refusal(two_services(default="web"), Profile(("gone",), None)).code is Code.UNKNOWN_SUBSCRIBER
    assert choose(two_services(), Profile(("gone", "video"), None)).service.name == "video"


@pytest.mark.parametrize(
    ("apn", "expected"),
    [(None, "web"), ("video", "video"), ("Video.mnc093.mcc208.gprs", "video"), ("internet", "web")],
)
def test_the_apn_picks_among_the_subscribed_services(apn, expected):
    assert choose(two_services(), BOTH, apn=apn).service.name == expected


@pytest.mark.parametrize("profile", [VIDEO, None])
def test_the_apn_of_another_contract_is_refused(profile):
    refused = refusal(two_services(default="video"), profile, apn="web")
    assert refused.code is Code.NOT_SUBSCRIBED
    assert refused.reason == f"APN web belongs to web, but IMSI {IMSI} may use video"


def test_the_snssai_picks_and_must_be_configured_and_subscribed():
    asked = Snssai(1, "00ab1f")
    table = with_video(two_services(), snssai=Snssai(1, "00AB1F"))
    assert choose(table, BOTH, snssai=asked).service.name == "video"
    assert refusal(table, Profile(("web",), None), snssai=asked).code is Code.NOT_SUBSCRIBED
    assert refusal(table, BOTH, snssai=asked, apn="web").code is Code.NOT_SUBSCRIBED
    unknown = refusal(table, BOTH, snssai=Snssai(1))
    assert (unknown.code, unknown.reason) == (
        Code.UNKNOWN_SLICE,
        "no service has S-NSSAI 1 (configured: 1-00ab1f)",
    )


@pytest.mark.parametrize(("named", "expected"), [("b", "b"), ("web1", "a"), (None, "a")])
def test_the_plane_is_the_named_one_else_the_lowest(named, expected):
    table = with_video(two_services(), planes=(plane("b", 8), plane("a", 7)))
    assert choose(table, Profile(("video",), named)).plane.name == expected


@pytest.mark.parametrize("flag", [{"ready": False}, {"selectable": False}, {"draining": True}])
def test_an_unusable_plane_is_passed_over(flag):
    choice = choose(two_services(Replica("a", "10.0.0.1", **flag)), Profile(("video",), "video1"))
    assert choice.plane.name == "video2"
    assert "no usable plane video1" in choice.reason


@pytest.mark.parametrize("lack", [{"spgwc": None}, {"planes": ()}])
def test_a_service_without_gateways_is_refused(lack):
    assert refusal(with_video(two_services(), **lack), VIDEO).code is Code.NO_GATEWAY


def test_a_new_ue_gets_the_least_loaded_that_is_not_saturated():
    busy = {"a": (True, 0.1, 1), "b": (False, 0.6, 1), "c": (False, 0.5, 9)}
    assert choose(two_services("a", "b", "c"), VIDEO, **busy).replica.name == "c"


def test_if_all_are_saturated_the_least_loaded_serves():
    choice = choose(two_services("a", "b"), VIDEO, a=(True, 1, 2), b=(True, 0.9, 2))
    assert choice.replica.name == "b"
    assert "all are saturated" in choice.reason


@pytest.mark.parametrize(
    ("flags", "expected"),
    [({}, "a"), ({"draining": True}, "a"), ({"ready": False}, "b"), ({"selectable": False}, "b")],
)
def test_a_ue_keeps_its_replica_while_that_may_serve(flags, expected):
    table = two_services(Replica("a", "10.0.0.1", **flags), "b")
    assert choose(table, VIDEO, held="a", a=(True, 1, 2)).replica.name == expected


def test_a_ue_follows_its_entry_to_another_plane():
    assert choose(two_services("a"), Profile(("video",), "video2"), held="a").plane.name == "video2"


def test_max_sessions_refuses_only_new_ues():
    table = with_video(two_services("a"), max_sessions=2)
    assert choose(table, VIDEO, sessions=1).replica.name == "a"
    assert refusal(table, VIDEO, sessions=2).code is Code.SERVICE_FULL
    assert choose(table, VIDEO, sessions=2, held="a").replica.name == "a"
