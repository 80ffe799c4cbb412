import http.client
import json
from contextlib import ExitStack, closing
from urllib.parse import urlsplit

from slicewright.api.throttle import Throttle, source_of
from tests.support.api import FLAVORS, served
from tests.support.system import eventually
from user_files import MAX_BYTES


def connection_to(api):
    return closing(http.client.HTTPConnection(urlsplit(api.url).netloc, timeout=60))


def test_a_throttle_allows_a_burst_and_then_its_rate():
    now = [0.0]
    throttle = Throttle(per_second=2, burst=3, clock=lambda: now[0])
    for _ in range(3):
        assert throttle.wait("a") == 0
        throttle.spend("a")
    assert (throttle.wait("a"), throttle.wait("b")) == (0.5, 0)
    now[0] = 0.5
    assert throttle.wait("a") == 0


def test_one_ipv6_network_is_one_source():
    hosts = ["2001:db8::1", "2001:db8::2", "::ffff:192.0.2.1", "192.0.2.1", "::ffff:192.0.2.2"]
    assert {source_of({"client": (host, 1)}) for host in hosts} == {"2001:db8::/64", "192.0.2.1", "192.0.2.2"}


def test_the_rate_is_limited_for_each_address_behind_a_trusted_proxy(tmp_path):
    with served(tmp_path, {"api": {"requests_per_second": 1, "trusted_proxies": ["127.0.0.1"]}}) as api:

        def ask(address):
            return api.admin.get(FLAVORS, headers={"X-Forwarded-For": address})

        refusal = eventually(lambda: (reply := ask("192.0.2.1")).status_code == 429 and reply)
        assert refusal.headers["retry-after"] == "1"
        assert ask("192.0.2.2").status_code == 200


def test_a_large_body_is_refused_before_it_is_sent(api):
    with connection_to(api) as connection:
        connection.request("POST", "/api/v1/apply", headers={"Content-Length": str(MAX_BYTES + 1)})
        assert connection.getresponse().status == 413


def test_a_chunked_body_is_counted(api):
    for path, size in (("/api/v1/session", 2**16), (FLAVORS, 4 * 2**20)):
        assert api.admin.post(path, content=iter([b" " * size, b" "])).status_code == 413


def test_files_may_be_larger_than_other_bodies(api):
    rows = "imsi,service\n" + "".join(f"00101{2 * n:010},web\n" for n in range(5000))
    assert api.admin.post("/api/v1/subscribers", content=rows).status_code == 200


def test_more_long_polls_than_threads_hold_up_nothing_and_all_wake(api):
    revision = api.store.snapshot().revision
    assert api.admin.get(f"/api/v1/status?after={revision}&timeout=0.01").json()["revision"] == revision
    with ExitStack() as stack:
        polls = [stack.enter_context(connection_to(api)) for _ in range(100)]
        for poll in polls:
            poll.request("GET", f"/api/v1/status?after={revision}&timeout=30", headers=api.admin.headers)
        api.admin.post(FLAVORS, json={"name": "small"}).raise_for_status()
        # Had the edit waited for a thread, some poll would have timed out with the old revision.
        assert {json.load(poll.getresponse())["revision"] for poll in polls} == {revision + 1}
