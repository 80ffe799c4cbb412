import asyncio
import gzip
import json
import re
import signal
import threading
import uuid
from datetime import UTC, datetime, timedelta

import pytest

from nssf_vnf.database import write_table
from nssf_vnf.nnssf import availability, notifier
from nssf_vnf.nnssf.amfs import Amf
from nssf_vnf.nnssf.config import Sbi
from nssf_vnf.nnssf.peers import Peers
from nssf_vnf.nnssf.problems import Problem
from nssf_vnf.nnssf.slices import slices_of
from nssf_vnf.nnssf.store import Store
from tests.support.nnssf import (
    AMF_ID,
    AVAILABILITY,
    CAMPUS,
    DOWN,
    SELECTION,
    SUBSCRIPTIONS,
    VIDEO,
    WEB,
    query,
    running_nnssf,
    table,
    tai,
)
from tests.support.system import eventually

RECORD = f"{AVAILABILITY}/{AMF_ID}"
DATA = "authorizedNssaiAvailabilityData"


@pytest.fixture(autouse=True)
def left_as_found(nnssf):
    created = []
    nnssf.http.event_hooks["response"] = [lambda reply: created.append(reply.headers.get("location"))]
    yield
    for location in [RECORD, *filter(None, created)]:
        nnssf.http.delete(location)
    nnssf.set_video(ready=True)


def record(*snssais, place=None, **others):
    entry = {"tai": place or tai(), "supportedSnssaiList": list(snssais), **others}
    return {"supportedNssaiAvailabilityData": [entry]}


def subscription(peer, **others):
    event = "SNSSAI_STATUS_CHANGE_REPORT"
    return {"nfNssaiAvailabilityUri": f"{peer.url}/notify", "event": event, "taiList": [tai()]} | others


def ranges(*tacs):
    return [{"plmnId": tai()["plmnId"], "tacRangeList": list(tacs)}]


def by_tac(document):
    return {entry["tai"]["tac"]: entry["supportedSnssaiList"] for entry in document[DATA]}


def test_a_record_is_put_patched_and_deleted(nnssf):
    reply = nnssf.http.put(RECORD, json=record(WEB, CAMPUS, DOWN, {"sst": 9}, taiList=[tai("00001A")]))
    assert by_tac(reply.json()) == {"000001": [WEB], "00001a": [WEB, CAMPUS]}
    path = "/supportedNssaiAvailabilityData/0/supportedSnssaiList/0"
    reply = nnssf.patch(RECORD, {"op": "replace", "path": path, "value": {"sst": 1, "sd": "00AB1F"}})
    assert by_tac(reply.json())["000001"] == [VIDEO]
    assert nnssf.http.delete(RECORD).status_code == 204
    assert nnssf.http.delete(RECORD).json()["cause"] == "RESOURCE_NOT_FOUND"
    assert nnssf.patch(RECORD, {"op": "remove", "path": path}).status_code == 404


@pytest.mark.parametrize(("one", "other"), [("001a", "00001a"), ("00001a", "001a")])
def test_a_tac_of_four_digits_is_the_one_of_six(nnssf, one, other):
    around = ranges({"start": "000010", "end": "00001a"})
    document = record(WEB, CAMPUS, place=tai(one), taiList=[tai(other)], taiRangeList=around)
    assert list(by_tac(nnssf.http.put(RECORD, json=document).json())) == [one, "000010"]
    assert Amf.read(record({"sst": 1}, place=tai(one))).serves([(1, None)], (("001", "08"), other))


def test_slices_that_are_down_and_slices_that_are_unknown(nnssf):
    assert nnssf.http.put(RECORD, json=record(DOWN)).status_code == 204
    assert nnssf.http.put(RECORD, json=record({"sst": 9})).json()["cause"] == "SNSSAI_NOT_SUPPORTED"
    assert nnssf.http.put(RECORD, json=record(CAMPUS, place=tai(mnc="008"))).status_code == 403


@pytest.mark.parametrize(
    ("extension", "expected"),
    [({"wildcardSd": True}, [WEB, VIDEO]), ({"sdRanges": [{"start": "00AB00", "end": "00abff"}]}, [VIDEO])],
)
def test_sd_wildcards_and_ranges(nnssf, extension, expected):
    reply = nnssf.http.put(RECORD, json=record({"sst": 1, "sd": "00ab00", **extension}))
    assert by_tac(reply.json()) == {"000001": expected}


@pytest.mark.parametrize("tacs", [{"start": "000010", "end": "00001a"}, {"pattern": "^0{4}1[0-9A]$"}])
def test_a_tac_range_is_answered_whole_with_its_exceptions(nnssf, tacs):
    reply = nnssf.http.put(RECORD, json=record(WEB, CAMPUS, taiRangeList=ranges(tacs))).json()
    assert by_tac(reply) == {"000001": [WEB], "00001a": [WEB, CAMPUS], "000010": [WEB]}
    assert reply[DATA][-1]["taiRangeList"] == ranges(tacs)


@pytest.mark.parametrize(
    ("document", "detail"),
    [
        ([], "must be a JSON object"),
        ({}, "supportedNssaiAvailabilityData is missing"),
        (record(), "supportedSnssaiList is missing"),
        (record(WEB, place=tai(mnc="8")), "MNC '8'"),
        (record(WEB) | {"amfSetId": "1"}, "amfSetId"),
        (record(WEB, taiRangeList=ranges({"start": "000002", "end": "000001"})), "ends before it starts"),
        (record(WEB, taiRangeList=ranges({"pattern": "(0*)*"})), "must give six"),
        (record(WEB, taiRangeList=ranges({"pattern": "[9-0]{6}"})), "must give six"),
        (record(WEB, taiRangeList=ranges(*[{"pattern": ".{6}"}] * 65)), "more than 64"),
    ],
)
def test_bad_records(nnssf, document, detail):
    problem = nnssf.http.put(RECORD, json=document).json()
    assert problem["status"] == 400
    assert detail in problem["detail"]


@pytest.mark.parametrize(
    ("operations", "status"),
    [
        ([{"op": "remove", "path": "/absent"}], 400),
        ([{"op": "remove", "path": "/supportedNssaiAvailabilityData/0"}], 400),
        ([{"op": "replace", "path": "", "value": 1}, {"op": "add", "path": "/a", "value": 1}], 400),
        ([{"op": "move", "path": 1, "from": None}], 400),
        (["remove"], 400),
        ([{"op": "copy", "from": "/copies", "path": "/copies/-"}] * 40, 413),
    ],
)
def test_a_bad_patch_changes_nothing(nnssf, operations, status):
    document = record(WEB) | {"copies": []}
    nnssf.http.put(RECORD, json=document)
    first = {"op": "add", "path": "/supportedFeatures", "value": "0"}
    assert nnssf.patch(RECORD, first, *operations).status_code == status
    assert nnssf.patch(RECORD, {"op": "test", "path": "", "value": document}).is_success


def test_bodies(nnssf):
    def put(content, **headers):
        headers = {"content-type": "application/json; charset=utf-8"} | headers
        return nnssf.http.put(RECORD, content=content, headers=headers).status_code

    body, zipped = json.dumps(record(WEB)).encode(), {"content-encoding": "gzip"}
    assert nnssf.http.options(AVAILABILITY).headers["accept-encoding"] == "gzip"
    assert put(gzip.compress(body), **zipped) == 200
    assert put(body, **zipped) == put(b"{") == put(b"") == put(b"[" * 500 + b"]" * 500) == 400
    assert put(body, **{"content-encoding": "br"}) == put(body, **{"content-type": "text/plain"}) == 415
    assert put(gzip.compress(body + b" " * 200_000), **zipped) == put(body + b" " * 140_000) == 413
    assert nnssf.http.put(f"{AVAILABILITY}/amf-1", json=record(WEB)).status_code == 400


def test_an_amf_that_lacks_the_slice_is_told_which_has_it(nnssf):
    def register(snssai):
        parameters = query("registration", {"requestedNssai": [snssai]}, tai())
        return nnssf.http.get(SELECTION, params=parameters).json()

    other = str(uuid.uuid4())
    nnssf.http.put(RECORD, json=record(WEB))
    nnssf.http.put(f"{AVAILABILITY}/{other}", json=record(WEB, VIDEO) | {"amfSetId": "001-08-ca-3f8"})
    assert (register(VIDEO)["candidateAmfList"], register(VIDEO)["targetAmfSet"]) == (
        [other],
        "001-08-ca-3f8",
    )
    assert list(register(WEB)) == ["allowedNssaiList"]
    nnssf.http.delete(f"{AVAILABILITY}/{other}")


def delivered(nnssf):
    return re.findall(r'notifications_total{result="delivered"} .*', nnssf.http.get("/metrics").text)


def test_a_subscriber_hears_of_each_change_until_it_leaves(nnssf, peer):
    reply = nnssf.http.post(SUBSCRIPTIONS, json=subscription(peer))
    key, location = reply.json()["subscriptionId"], reply.headers["location"]
    assert (reply.status_code, location) == (201, f"http://{nnssf.address}{SUBSCRIPTIONS}/{key}")
    assert by_tac(reply.json()) == {"000001": [WEB, VIDEO]}
    before = delivered(nnssf)
    nnssf.set_video(ready=False)
    notification = {"subscriptionId": key, DATA: [{"tai": tai(), "supportedSnssaiList": [WEB]}]}
    assert peer.received(1) == ("POST", "/notify", "application/json", notification)
    eventually(lambda: delivered(nnssf) != before)  # An edit before the reply is rightly told again.
    reply = nnssf.patch(location, {"op": "replace", "path": "/taiList/0/tac", "value": "00001a"})
    assert by_tac(reply.json()) == {"00001a": [WEB, CAMPUS]}
    peer.hang_up()
    nnssf.set_video(ready=True)
    assert by_tac(peer.received(2).json) == {"00001a": [WEB, VIDEO, CAMPUS]}
    assert nnssf.http.delete(location).status_code == 204
    assert nnssf.http.delete(location).json()["cause"] == "SUBSCRIPTION_NOT_FOUND"
    witness = nnssf.http.post(SUBSCRIPTIONS, json=subscription(peer)).json()["subscriptionId"]
    nnssf.set_video(ready=False)
    assert peer.received(3).json["subscriptionId"] == witness


def test_a_subscription_follows_the_areas_of_its_amf(nnssf, peer):
    assert (
        DATA not in nnssf.http.post(SUBSCRIPTIONS, json=subscription(peer, taiList=[], amfId=AMF_ID)).json()
    )
    nnssf.http.put(RECORD, json=record(WEB, place=tai("000007")))
    assert by_tac(peer.received(1).json) == {"000007": [WEB, VIDEO]}


def test_an_unavailable_instance_is_reported(nnssf, peer):
    wish = {"event": "NSI_UNAVAILABILITY_REPORT", "nsiunSubscribeInfo": {"snssaiToSubscribe": [VIDEO]}}
    key = nnssf.http.post(SUBSCRIPTIONS, json=subscription(peer, **wish)).json()["subscriptionId"]
    nnssf.set_video(ready=False)
    assert peer.received(1).json == {"subscriptionId": key, "unavailableNsiList": ["22"]}


def test_a_notification_is_retried_and_redirected(nnssf, peer):
    answers = [503, (307, None, {"location": "/moved"}), 204]
    peer.answer = lambda request: answers.pop(0)
    nnssf.http.post(SUBSCRIPTIONS, json=subscription(peer))
    nnssf.set_video(ready=False)
    assert peer.received(3)._replace(path="/notify") == peer.received(1)
    assert peer.received(3).path == "/moved"


def test_a_slow_subscriber_delays_no_answer_and_gets_only_the_last_state(nnssf, peer):
    entered, released = threading.Event(), threading.Event()
    peer.answer = lambda request: (entered.set(), released.wait(60), 204)[-1]
    nnssf.http.post(SUBSCRIPTIONS, json=subscription(peer))
    nnssf.set_video(ready=False)
    assert entered.wait(30)
    for ready in (True, False, True):
        nnssf.set_video(ready)
    released.set()
    eventually(lambda: peer.requests and by_tac(peer.requests[-1].json) == {"000001": [WEB, VIDEO]})
    assert len(peer.requests) < 4


def test_a_subscription_that_its_callback_disowns_is_dropped(nnssf, peer):
    peer.answer = lambda request: 404
    nnssf.http.post(SUBSCRIPTIONS, json=subscription(peer))
    nnssf.set_video(ready=False)
    eventually(lambda: "nnssf_subscriptions 0\n" in nnssf.http.get("/metrics").text)


def test_expiry(nnssf, peer):
    reply = nnssf.http.post(SUBSCRIPTIONS, json=subscription(peer, expiry="9999-12-31T23:59:59-01:00"))
    assert datetime.fromisoformat(reply.json()["expiry"]) <= datetime.now(UTC) + timedelta(days=30)
    location = reply.headers["location"]

    def expires_soon():
        soon = (datetime.now(UTC) + timedelta(seconds=0.3)).isoformat()
        return nnssf.patch(location, {"op": "replace", "path": "/expiry", "value": soon}).is_success

    eventually(expires_soon)
    eventually(lambda: nnssf.patch(location, {"op": "add", "path": "/x", "value": 1}).status_code == 404)


@pytest.mark.parametrize(
    ("change", "status"),
    [
        ({"nfNssaiAvailabilityUri": "notify"}, 400),
        ({"event": None}, 400),
        ({"event": "SNSSAI_REPLACEMENT_REPORT"}, 501),
        ({"taiList": []}, 400),
        ({"expiry": "2001-01-01T00:00:00Z"}, 400),
        ({"expiry": "tomorrow"}, 400),
    ],
)
def test_bad_subscriptions(nnssf, peer, change, status):
    assert nnssf.http.post(SUBSCRIPTIONS, json=subscription(peer, **change)).json()["status"] == status


def test_all_outlives_a_kill_and_a_change_meanwhile_is_told(tmp_path, peer):
    with running_nnssf(tmp_path, table()) as nnssf:
        nnssf.http.put(RECORD, json=record(WEB))
        unaffected = subscription(peer, event="NSI_UNAVAILABILITY_REPORT")
        nnssf.http.post(SUBSCRIPTIONS, json=unaffected | {"nsiunSubscribeInfo": {"nsiToSubscribe": ["web"]}})
        key = nnssf.http.post(SUBSCRIPTIONS, json=subscription(peer)).json()["subscriptionId"]
        nnssf.stop(signal.SIGKILL)
        write_table(nnssf.database, table(video_ready=False))
        nnssf.start()
        assert by_tac(peer.received(1).json) == {"000001": [WEB]}
        assert nnssf.http.delete(f"{SUBSCRIPTIONS}/{key}").status_code == 204
        assert nnssf.http.delete(RECORD).status_code == 204
        assert len(peer.requests) == 1


def test_records_subscriptions_and_retries_are_bounded(tmp_path, peer, monkeypatch, caplog):
    monkeypatch.setattr(availability, "MAX_AMFS", 1)
    monkeypatch.setattr(availability, "MAX_SUBSCRIPTIONS", 1)
    monkeypatch.setattr(notifier, "_RETRY_SECONDS", (0, 0))
    peer.answer = lambda request: 500

    async def fill():
        store, peers = Store(tmp_path), Peers(Sbi())
        kept = availability.Availability(store, peers)
        kept.install(slices_of(table(), peer.url))
        kept.put_amf(AMF_ID, record(WEB))
        kept.put_amf(AMF_ID, record(VIDEO))
        with pytest.raises(Problem, match="at most 1 availability records"):
            kept.put_amf(str(uuid.uuid4()), record(WEB))
        kept.subscribe(subscription(peer))
        with pytest.raises(Problem, match="at most 1 subscriptions"):
            kept.subscribe(subscription(peer))
        kept.install(slices_of(table(video_ready=False), peer.url))
        await asyncio.to_thread(eventually, lambda: "not notified until the next change" in caplog.text)
        await peers.close()
        store.close()

    asyncio.run(fill())
    assert len(peer.requests) == 3
