import pytest

from model_store import Invalid
from tests.support.xproto_files import write_xproto
from xproto import load_schema
from xproto.generated import models_pb2 as models


def create(store, obj):
    return store.edit(lambda tx: tx.create(obj)).result


@pytest.mark.parametrize(
    ("values", "field", "words"),
    [
        ({"name": None}, "name", "is required"),
        ({"name": ""}, "name", "is required"),
        ({"name": "Emma"}, "name", "already used by Book Emma with the same shelf"),
        ({"shelf_id": 0}, "shelf", "is required"),
        ({"shelf_id": 99}, "shelf", "no Shelf with id 99"),
        ({"cites_ids": [1]}, "cites", "must be a Book, not Shelf top"),
        ({"pages": 0}, "pages", "at least 1, not 0"),
        ({"pages": 2001}, "pages", "at most 2000"),
        ({"price": float("nan")}, "price", "finite"),
        ({"cover": "Hard"}, "cover", "one of soft, hard"),
        ({"server": "10.0.0.256"}, "server", "not an IP address"),
        ({"home_page": "example.org"}, "home_page", "not a URL"),
        ({"text": "x" * 2**21}, "", "larger than 2 MiB"),
    ],
)
def test_a_bad_value_is_refused_by_field(store, book, Book, values, field, words):
    with pytest.raises(Invalid, match=words) as raised:
        create(store, Book(**{"name": "New", "shelf_id": book.shelf_id, **values}))
    assert (raised.value.kind, raised.value.field) == ("Book", field)
    assert store.snapshot().all(Book) == [book]


def test_an_update_is_validated_too(store, book):
    book.pages = -1
    with pytest.raises(Invalid, match="Book Emma: pages: must be at least 1"):
        store.edit(lambda tx: tx.update(book))


def test_names_are_stripped_before_they_are_measured_and_compared(store, shelf, Shelf):
    assert create(store, Shelf(name=" " * 20 + "Top")).name == "Top"
    with pytest.raises(Invalid, match="already used"):
        create(store, Shelf(name="top "))
    with pytest.raises(Invalid, match="13 characters; the most is 12"):
        create(store, Shelf(name="é" * 13))


def test_a_name_may_repeat_under_another_partner(store, book, Shelf, Book):
    other = create(store, Shelf(name="other"))
    assert create(store, Book(name=book.name, shelf_id=other.id)).id != book.id


def test_uniqueness_spans_the_heirs_of_a_concrete_model_only(store):
    create(store, models.VMMEVendor(name="oai"))
    create(store, models.VHSSVendor(name="oai"))
    create(store, models.VMMEService(name="epc"))
    with pytest.raises(Invalid, match="already used by VMMEService epc"):
        create(store, models.VHSSService(name="epc"))


def test_the_owner_follows_owner_class_name(store):
    with pytest.raises(Invalid, match="owner: is required"):
        create(store, models.VMMETenant())
    mme, hss = create(store, models.VMMEService(name="mme")), create(store, models.VHSSService(name="hss"))
    assert create(store, models.VMMETenant()).owner_id == mme.id
    with pytest.raises(Invalid, match="must be a VMMEService"):
        create(store, models.VMMETenant(owner_id=hss.id))


def test_an_abstract_model_has_no_objects(store):
    with pytest.raises(Invalid, match="abstract"):
        create(store, models.XOSBase())


def test_a_deleted_object_takes_no_links_and_no_edits(store, shelf, Book):
    store.edit(lambda tx: tx.delete(shelf))
    with pytest.raises(Invalid, match="Shelf top is deleted"):
        create(store, Book(name="Late", shelf_id=shelf.id))
    with pytest.raises(Invalid, match="is deleted"):
        store.edit(lambda tx: tx.update(shelf))


@pytest.mark.parametrize("feedback", [{"pages": 3}, {"nonsense": 1}, {"loans": -1}, {"loans": "many"}])
def test_a_bad_report_is_refused(store, book, feedback):
    with pytest.raises(Invalid, match=next(iter(feedback))):
        store.edit(lambda tx: tx.report(book.id, **feedback))


def test_bytes_are_held_to_their_choices(open_store, sqlite_url, tmp_path):
    model = """message Seal (XOSBase) { optional bytes mark = 1 [choices = "(('a', 'A'), ('b', 'B'))"]; }"""
    schema = load_schema([write_xproto(tmp_path, model)])
    store, Seal = open_store(sqlite_url, schema), schema.message_class("Seal")
    assert create(store, Seal(mark=b"a")).mark == b"a"
    with pytest.raises(Invalid, match="one of a, b, not 'c'"):
        create(store, Seal(mark=b"c"))
