import json
import subprocess
import sys

from slicewright.api.openapi import as_text, built_in
from tests.support.api import served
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

# The models share their code, so only some have every boundary of every field tried.
[[operations]]
include-path-regex = "^/xosapi/v1/(?!utility|contracts/planes)[^/]+/"
phases.coverage.enabled = false
"""


def test_the_committed_document_is_fresh():
    advice = "run: python -m slicewright.api.openapi > docs/openapi.json"
    document = built_in()
    assert json.loads(as_text(document)) == document
    fresh = (ROOT / "docs/openapi.json").read_text() == as_text(document)
    assert fresh, advice


def test_schemathesis_finds_nothing(tmp_path):
    (tmp_path / "schemathesis.toml").write_text(CONFIG)
    with served(tmp_path, {"api": {"requests_per_second": 1e6}}) as api:
        api.admin.post("/api/v1/apply", content=(EXAMPLES / "thesis.yaml").read_text()).raise_for_status()
        done = subprocess.run(
            [sys.executable, "-m", "schemathesis.cli", "run", f"{api.url}/api/v1/openapi.json", "--no-color"],
            cwd=tmp_path,
            env={"TOKEN": api.cli.home.token()},
            capture_output=True,
            text=True,
        )
    assert done.returncode == 0, done.stdout + done.stderr
    assert "passed" in done.stdout
