import pytest

from tests.support.api import WEB, served


@pytest.fixture
def api(tmp_path):
    with served(tmp_path) as api:
        api.admin.post("/api/v1/apply", content=WEB).raise_for_status()
        yield api
