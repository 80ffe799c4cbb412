import contextlib

import pytest

from model_store import ModelStore
from tests.support.xproto_files import LIBRARY, write_xproto
from xproto import load_schema


@pytest.fixture(scope="session")
def library(tmp_path_factory):
    return load_schema([write_xproto(tmp_path_factory.mktemp("library"), LIBRARY)])


@pytest.fixture(scope="session")
def Shelf(library):
    return library.message_class("Shelf")


@pytest.fixture(scope="session")
def Book(library):
    return library.message_class("Book")


@pytest.fixture
def open_store(library):
    """Opens a store, each with a cache of its own as another process would have."""
    with contextlib.ExitStack() as stack:

        def open_store(url, schema=library, **options):
            return stack.enter_context(contextlib.closing(ModelStore(url, schema, **options)))

        yield open_store


@pytest.fixture
def sqlite_url(tmp_path):
    return f"sqlite:///{tmp_path / 'models.db'}"


@pytest.fixture
def store(open_store, sqlite_url):
    return open_store(sqlite_url)


@pytest.fixture
def shelf(store, Shelf):
    return store.edit(lambda tx: tx.create(Shelf(name="top"))).result


@pytest.fixture
def book(store, shelf, Book):
    return store.edit(lambda tx: tx.create(Book(name="Emma", shelf_id=shelf.id))).result
