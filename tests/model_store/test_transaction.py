import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from model_store import Invalid, ModelStore, StaleRevision, StoreError
from xproto.generated.models_pb2 import Service, VHSSService, VMMEService


def actions(commit):
    return [(change.action, change.name) for change in commit.changes]


def test_a_new_object_gets_defaults_and_none_of_the_feedback_given(store, shelf, Book):
    given = Book(name="Emma", shelf_id=shelf.id, id=77, loans=3, backend_code=1, deleted=True)
    commit = store.edit(lambda tx: tx.create(given))
    book = commit.result
    assert (book.id, book.revision, book.pages, book.deleted) == (2, commit.revision, 100, False)
    assert (book.loans, book.backend_code, book.backend_status) == (0, 0, "Provisioning in progress")
    assert commit.changes[0].fields.keys() == {"name", "shelf_id", "pages", "cover"}


def test_a_snapshot_never_changes_and_hands_out_copies(store, book, Book):
    view = store.snapshot()
    view.first(Book, pages=100).pages = 1
    store.edit(lambda tx: tx.update(Book(id=book.id, name="Emma", shelf_id=book.shelf_id, pages=7)))
    assert view.find(Book, pages=100) == [book]
    assert view.find(Book, pages=7) == store.snapshot().find(Book, pages=100) == []


def test_reads_match_the_exact_kind_unless_asked(store):
    mme, hss = store.edit(
        lambda tx: [tx.create(VMMEService(name="a")), tx.create(VHSSService(name="b"))]
    ).result
    view = store.snapshot()
    assert (view.all(Service), view.get(VHSSService, mme.id), view.by_id(mme.id)) == ([], None, mme)
    assert view.all_derived(Service) == [mme, hss]
    assert view.get(Service, mme.id) == mme
    with pytest.raises(TypeError, match="no field nmae"):
        view.find(Service, nmae="a")


def test_an_update_keeps_feedback_that_arrived_after_the_read(store, book):
    store.edit(lambda tx: tx.report(book.id, loans=4))
    book.pages = 200
    commit = store.edit(lambda tx: tx.update(book, expect_revision=book.revision))
    assert (commit.result.loans, commit.result.revision) == (4, commit.revision)
    assert commit.changes[0].fields == {"pages": (100, 200)}
    with pytest.raises(StaleRevision):
        store.edit(lambda tx: tx.update(book, expect_revision=book.revision))


def test_a_report_moves_the_store_but_not_the_object(store, book):
    commit = store.edit(lambda tx: tx.report(book.id, backend_status="\udcff" + "x" * 2000))
    (change,) = commit.changes
    assert (change.action, change.fields.keys()) == ("report", {"backend_status"})
    assert commit.revision == book.revision + 1
    assert (change.after.revision, change.after.updated) == (book.revision, book.updated)
    assert len(change.after.backend_status) == 1024


def test_an_edit_with_no_net_effect_takes_no_revision(store, book, Shelf, Book):
    def go_in_circles(tx):
        tx.update(Book(id=book.id, name="Other", shelf_id=book.shelf_id))
        tx.update(book)
        tx.report(book.id, backend_code=0)
        tx.report(999, state="ready")
        tx.delete(tx.create(Shelf(name="brief")))

    commit = store.edit(go_in_circles)
    assert (commit.changes, commit.revision, store.snapshot().revision) == ([], book.revision, book.revision)


@pytest.mark.parametrize("verb", ["delete", "purge"])
def test_removal_cascades_through_required_links_and_clears_the_rest(store, shelf, book, Shelf, Book, verb):
    def add_fan(tx):
        other = tx.create(Shelf(name="other"))
        return tx.create(Book(name="Fan", shelf_id=other.id, sequel_id=book.id, cites_ids=[book.id]))

    fan = store.edit(add_fan).result
    assert store.snapshot().referrers(book) == [fan]
    commit = store.edit(lambda tx: getattr(tx, verb)(shelf))
    assert actions(commit) == [(verb, "top"), ("delete", "Emma"), ("update", "Fan")]
    assert commit.changes[2].fields == {"sequel_id": (book.id, None), "cites_ids": ((book.id,), None)}
    view = store.snapshot()
    assert (view.get(Book, book.id).deleted, view.get(Book, book.id).revision) == (True, commit.revision)
    assert (len(view.all(Book)), len(view.all(Book, deleted=True))) == (1, 2)
    assert (view.referrers(shelf), len(view.referrers(shelf, deleted=True))) == ([], 1)
    assert store.edit(lambda tx: tx.create(Shelf(name="top"))).result.id > fan.id


def test_policies_edit_in_the_same_transaction_or_refuse_it(open_store, sqlite_url, Shelf, Book):
    def stock(tx):
        for change in tx.changes:
            tx.create(Book(name="Guide", shelf_id=change.object.id))

    def limit(tx):
        if len(tx.all(Book)) > 1:
            raise Invalid("Book", "", "", "one is enough")

    store = open_store(sqlite_url, policies=[stock, limit])
    dry = store.edit(lambda tx: tx.create(Shelf(name="a")), dry_run=True)
    assert (store.snapshot().revision, store.events()) == (0, [])
    real = store.edit(lambda tx: tx.create(Shelf(name="a")))
    assert actions(dry) == actions(real) == [("create", "a"), ("create", "Guide")]
    with pytest.raises(Invalid, match="one is enough"):
        store.edit(lambda tx: tx.create(Shelf(name="b")))
    assert (store.snapshot().revision, len(store.snapshot().all(Shelf))) == (1, 1)


def test_a_transaction_cannot_be_nested_or_kept(store, Shelf):
    with pytest.raises(StoreError, match="nested"):
        store.edit(lambda tx: store.edit(lambda inner: None))
    with pytest.raises(StoreError, match="ended"):
        store.edit(lambda tx: tx).result.create(Shelf(name="late"))


STEP = st.tuples(
    st.sampled_from(["create", "update", "delete", "purge"]), st.integers(0, 9), st.integers(1, 3)
)


@settings(max_examples=25)
@given(st.lists(st.lists(STEP, max_size=5), min_size=3, max_size=8))
def test_indexes_and_caches_agree_with_a_scan(tmp_path_factory, library, Shelf, Book, edits):
    url = f"sqlite:///{tmp_path_factory.mktemp('random') / 'models.db'}"
    stores = [ModelStore(url, library), ModelStore(url, library)]
    shelf = stores[0].edit(lambda tx: tx.create(Shelf(name="top"))).result
    history = []
    for turn, steps in enumerate(edits):

        def run(tx, turn=turn, steps=steps):
            for number, (verb, pick, pages) in enumerate(steps):
                books = tx.all(Book)
                chosen = books[pick % len(books)] if books else Book()
                if verb == "create" or not books:
                    tx.create(
                        Book(name=f"{turn}.{number}", shelf_id=shelf.id, pages=pages, sequel_id=chosen.id)
                    )
                else:
                    chosen.pages = pages
                    getattr(tx, verb)(chosen)

        stores[turn % 2].edit(run)
        views = [store.snapshot() for store in stores]
        assert views[0].all(Book, deleted=True) == views[1].all(Book, deleted=True)
        history += [(view, view.all(Book)) for view in views]
        for view, books in history:
            for pages in (1, 2, 3):
                assert view.find(Book, pages=pages) == [book for book in books if book.pages == pages]
            for target in books:
                assert view.referrers(target) == [book for book in books if book.sequel_id == target.id]
            assert {book.sequel_id for book in books} <= {0, *(book.id for book in books)}
    for store in stores:
        store.close()
