"""Compiles and runs the files that the patch creates, with a double for OAI's log."""

import re
import subprocess
from pathlib import Path

import pytest

from tests.support.bridge import compile_caller
from tests.support.system import require

ROOT = Path(__file__).parents[2]
PATCH = ROOT / "mme_bridge" / "oai" / "mme-nssf.patch"
MANUAL = ROOT / "docs" / "mme.md"
CONFIGURED = "192.0.2.1 0.0.0.0"

LOG = """#include <stdio.h>
#define OAILOG_INFO(part, ...) fprintf(stderr, __VA_ARGS__)
#define OAILOG_WARNING OAILOG_INFO
#define OAILOG_ERROR OAILOG_INFO
"""
MME = """#include <arpa/inet.h>
#include "SRC/MME_APP/mme_app_nssf.c"
int main(int count, char **arguments)
{
    struct in_addr spgwc = {inet_addr("192.0.2.1")}, spgwu = {0};
    if (!mme_app_nssf_start())
        return 1;
    mme_app_nssf_select_sgw(arguments[1], "oai.ipv4", &spgwc, &spgwu);
    printf("%s ", inet_ntoa(spgwc));
    printf("%s", inet_ntoa(spgwu));
    if (count > 2)
        mme_app_nssf_release(arguments[1]);
    return 0;
}
"""


@pytest.fixture(scope="module")
def mme(bridge_library, tmp_path_factory):
    folder = tmp_path_factory.mktemp("oai")
    apply = [require("git"), "apply", "--unidiff-zero", "--include=*/mme_app_nssf.?", PATCH]
    subprocess.run(apply, cwd=folder, env={"GIT_CEILING_DIRECTORIES": str(folder.parent)}, check=True)
    for name, text in {"SRC/MME_APP/log.h": LOG, "SRC/MME_APP/bstrlib.h": "", "mme.c": MME}.items():
        (folder / name).write_text(text)
    program = compile_caller(bridge_library, folder / "mme.c")

    def run(*arguments, target="", deadline="15000"):
        environment = {"SLICEWRIGHT_NSSF": target, "SLICEWRIGHT_NSSF_DEADLINE_MS": deadline}
        return subprocess.run([program, *arguments], env=environment, capture_output=True, text=True)

    return run


def test_the_patch_holds_no_upstream_line_and_names_the_manuals_commit():
    introduction, _, changes = PATCH.read_text().partition("diff ")
    ours = r"(diff )?--git .*|index .*|new file mode \d+|--- (a/\S+|/dev/null)|@@ -\d+,0 \+[\d,]+ @@|\+.*"
    assert [line for line in changes.splitlines() if not re.fullmatch(ours, line)] == []
    assert re.search(r"Commit: ([0-9a-f]{40})", introduction)[1] in MANUAL.read_text()


@pytest.mark.integration
def test_the_mme_takes_the_nssfs_gateways_and_releases_them(mme, nssf):
    with nssf.client() as client:
        assert mme("001010000000012", target=nssf.target).stdout == "10.1.0.1 10.0.2.1"
        assert client.state().sessions["video2-1"] == 1
        mme("001010000000012", "detach", target=nssf.target)
        assert client.state().sessions["video2-1"] == 0


@pytest.mark.integration
def test_the_mme_keeps_its_configured_gateway_and_says_why(mme, nssf, closed_target):
    for target, cause in [("", "is not set"), (closed_target, "cannot reach"), (nssf.target, "configured")]:
        result = mme("001010000000099", "detach", target=target)
        assert (result.returncode, result.stdout) == (0, CONFIGURED)
        assert cause in result.stderr


@pytest.mark.integration
def test_bad_settings_stop_the_mme(mme, closed_target):
    assert mme("001010000000012", target=closed_target, deadline="50 ms").returncode == 1
    assert mme("001010000000012", target="127.0.0.1").returncode == 1
