import pytest

from nssf_vnf.cache import TableCache
from nssf_vnf.schema import Version, Versions
from nssf_vnf.table import Subscriber
from tests.support.nssf import two_services

URL, IMSI = "mysql://nssf:secret@db.invalid/hss", "001010000000001"
FIRST, SECOND = (Versions(Version(number, 0.5), Version(number, 0.25)) for number in (1, 2))


@pytest.fixture
def cache(tmp_path):
    cache = TableCache(tmp_path, URL)
    list(cache.copying(FIRST, [Subscriber("00101*", ("video",))]))
    cache.save(FIRST, two_services("a"))
    return cache


def test_the_table_and_its_subscribers_are_replaced_together(cache, tmp_path):
    list(cache.copying(SECOND, [Subscriber(IMSI, ("web",))]))
    versions, table, subscribers = cache.load()
    assert (versions, table, subscribers.find(IMSI).services) == (FIRST, two_services("a"), ("video",))
    cache.save(SECOND, two_services("b"))
    versions, table, subscribers = cache.load()
    assert (versions, table, subscribers.find(IMSI).services) == (SECOND, two_services("b"), ("web",))
    assert [file.stat().st_mode & 0o777 for file in tmp_path.iterdir()] == [0o600, 0o600]


def test_it_is_one_databases_whatever_the_password(cache, tmp_path):
    assert TableCache(tmp_path, URL.replace("secret", "new")).table() == two_services("a")
    assert TableCache(tmp_path, f"{URL}2").load() is None


@pytest.mark.parametrize("part", ["*table*", "*subscribers*"])
def test_a_damaged_cache_is_no_cache(cache, tmp_path, part):
    [file] = tmp_path.glob(part)
    file.write_bytes(file.read_bytes()[:-5])
    assert cache.load() is None


def test_a_full_disk_loses_no_subscriber(cache, tmp_path):
    (tmp_path / "cache-v1.subscribers.draft").symlink_to("/dev/full")
    subscribers = [Subscriber(f"00101{number:010}", ("web",)) for number in range(2500)]
    assert list(cache.copying(SECOND, subscribers)) == subscribers
