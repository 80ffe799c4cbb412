"""Rates in the tables of OAI's HSS, on a real MariaDB."""

import pytest

from nssf_vnf.table import Plane, Replica, Service, SliceTable, Subscriber
from synchronizers.faults import PassingFault, PermanentFault
from synchronizers.oai.rates import write_rates
from tests.support.oai import HssDatabase

pytestmark = pytest.mark.integration

UNTOUCHED = (50, 100)


def plane(name, number, up, down, ready=True):
    replica = Replica(name, "10.0.9.2", ready=ready)
    return Plane(name, number, round(up * 1e6), round(down * 1e6), 10**10, (replica,))


def table(top=30, ready=True, **rule):
    video = plane("video1", 1, 10, 20), plane("video2", 2, 15, top, ready)
    web = (plane("web1", 3, 5, 10),)
    return SliceTable(
        (Service("video", 1, "10.0.8.2", video, apn="video"), Service("web", 2, "10.0.8.3", web, apn="web")),
        **rule,
    )


@pytest.fixture
def hss(mariadb):
    return HssDatabase(mariadb)


def test_each_subscriber_gets_what_the_selection_rule_gives(hss):
    subscribers = [
        Subscriber("001010000000001", ("video",), "video2"),
        Subscriber("001010000001000-001010000001999", ("web", "video")),
        Subscriber("00102*", ("web",)),
    ]
    expected = {
        "001010000000001": {"user": (15, 30), "oai.ipv4": (15, 30)},
        "001010000001500": {"user": (10, 20), "web": (5, 10), "VIDEO": (10, 20)},
        "001020000000011": {"user": (5, 10), "video": UNTOUCHED},
        "001030000000012": {"user": (15, 30), "oai.ipv4": (15, 30)},
        "001030000000099": {"user": UNTOUCHED, "oai.ipv4": UNTOUCHED},
        "no'imsi%s": {"user": UNTOUCHED, "web": UNTOUCHED},
    }
    for imsi, rates in expected.items():
        hss.add(imsi, *list(rates)[1:])
    write_rates(hss.url, table(imsi_digits=2), subscribers)
    assert {imsi: hss.rates(imsi) for imsi in expected} == expected
    assert write_rates(hss.url, table(imsi_digits=2), subscribers) == 0

    write_rates(hss.url, table(ready=False, imsi_digits=2), subscribers)
    assert hss.rates("001010000000001")["user"] == (10, 20)


def test_only_the_ambr_columns_change_in_any_number_of_rows(hss):
    def all_but_rates():
        users = [row[:6] + row[8:] for row in hss.query("SELECT * FROM users")]
        return users, [row[:5] + row[7:] for row in hss.query("SELECT * FROM pdn")]

    hss.add("001010000000001", "web")
    hss.add("001010000000001", mme=2)
    hss.query("INSERT INTO users (imsi, sqn, rand) SELECT 208930000000000 + seq, seq, seq FROM seq_1_to_4500")
    before = all_but_rates()
    write_rates(hss.url, table(default="web"), [Subscriber("001019999999999", ("web",))])
    assert all_but_rates() == before
    assert hss.query("SELECT DISTINCT ue_ambr_ul, ue_ambr_dl FROM users") == [(5_000_000, 10_000_000)]


def test_a_rate_that_the_hss_would_misread_changes_nothing(hss):
    hss.add("001010000000011", "video")
    hss.add("001010000000012", "video")
    with pytest.raises(PermanentFault, match=r"plane video2 .* 2147483648 bit/s"):
        write_rates(hss.url, table(top=2147.483648, imsi_digits=2), [])
    assert hss.rates("001010000000011") == {"user": UNTOUCHED, "video": UNTOUCHED}
    assert write_rates(hss.url, table(top=2147.483647, imsi_digits=2), []) == 4


def test_a_database_that_is_not_oais(mariadb, tmp_path):
    with pytest.raises(PassingFault, match="import oai_db first"):
        write_rates(mariadb.new_database(), table(), [])
    with pytest.raises(PermanentFault, match="MySQL or MariaDB"):
        write_rates(f"sqlite:///{tmp_path}/hss.db", table(), [])
