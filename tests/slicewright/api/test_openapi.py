import json
import subprocess
import sys
from string import Template
from unittest.mock import AsyncMock

import jsonschema

from slicewright.api.openapi import as_text, built_in
from tests.support.api import FLAVORS, TENANTS, served
from tests.support.cli import EXAMPLES, ROOT

CONFIG = """
seed = 1
headers = {Authorization = "Bearer ${TOKEN}"}
generation = {max-examples = 3, database = "none"}
phases.stateful.enabled = false

[checks]
# A schema cannot say that a link must exist, a name be unused, or a text be a contract file.
positive_data_acceptance.expected-statuses = ["2xx", "400", "403", "404", "409", "429", "503"]
# With no orchestrator, /readyz and the NSSF's routes rightly answer 503.
not_a_server_error.expected-statuses = ["2xx", "4xx", "503"]

# The models share all their code, so two stand for the rest, and a small one has every boundary tried.
[[operations]]
include-path-regex = "^/xosapi/v1/(?!utility/|core/flavors|vspgwu/vspgwutenants)[^/]+/"
enabled = false

[[operations]]
include-path-regex = "^/xosapi/v1/vspgwu/"
phases.coverage.enabled = false
parameters = {"path.id" = ${TENANT}}

[[operations]]
include-name = ["GET /xosapi/v1/core/flavors/{id}", "PUT /xosapi/v1/core/flavors/{id}"]
parameters = {"path.id" = ${FLAVOR}}
"""


def test_the_committed_document_is_fresh():
    advice = "run: python -m slicewright.api.openapi > docs/openapi.json"
    document = built_in()
    assert json.loads(as_text(document)) == document
    fresh = (ROOT / "docs/openapi.json").read_text() == as_text(document)
    assert fresh, advice


def test_schemathesis_finds_nothing(tmp_path):
    with served(tmp_path, {"api": {"requests_per_second": 1e6}}) as api:
        api.admin.post("/api/v1/apply", content=(EXAMPLES / "thesis.yaml").read_text()).raise_for_status()
        # There are no users. The real gate would soon answer 429 to the wrong passwords that are tried.
        api.context.passwords.check = AsyncMock(return_value=None)
        ids = {
            "TENANT": api.admin.get(TENANTS).json()["items"][0]["id"],
            "FLAVOR": api.admin.post(FLAVORS, json={"name": "small"}).json()["id"],
        }
        (tmp_path / "schemathesis.toml").write_text(Template(CONFIG).safe_substitute(ids))
        done = subprocess.run(
            [sys.executable, "-m", "schemathesis.cli", "run", f"{api.url}/api/v1/openapi.json", "--no-color"],
            cwd=tmp_path,
            env={"TOKEN": api.cli.home.token()},
            capture_output=True,
            text=True,
        )
    assert done.returncode == 0, done.stdout + done.stderr
    print(done.stdout)
    assert "Tested:" in done.stdout


def test_every_models_replies_fit_their_schema(api):
    document = api.app.openapi()
    for definition in api.admin.get("/xosapi/v1/modeldefs").json()["items"]:
        for item in api.admin.get(definition["path"]).json()["items"]:
            jsonschema.validate(item, document["components"]["schemas"][f"xos.{definition['name']}"])
