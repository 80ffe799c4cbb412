import pytest
from playwright.sync_api import sync_playwright

from tests.support.cli import running
from tests.support.console import Console
from tests.support.system import free_port, require

CONTRACTS = """\
default: web
contracts:
  web: {planes: {web1: {uprate: 5 Mbps, downrate: 10 Mbps}}}
"""
NODES = {"room-for-six": {"cores": 8, "ram_gb": 8}, "edge": {"cores": 2, "ram_gb": 4, "site": "edge"}}


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=require("chromium"))


@pytest.fixture(scope="module")
def network(tmp_path_factory, browser):
    folder = tmp_path_factory.mktemp("console")
    (folder / "web.yaml").write_text(CONTRACTS)
    settings = {"api": {"port": free_port()}, "cloud": {"testbed": {"nodes": NODES}}}
    with running(folder, folder / "web.yaml", settings) as network:
        yield network


@pytest.fixture
def stranger(browser, network):
    """At the login page. What the test adds to the contracts goes afterwards."""
    with browser.new_context(viewport={"width": 1280, "height": 800}) as context:
        console = Console(context.new_page(), network.home.api_url())
        yield console
    network.api.request("POST", "apply", CONTRACTS, prune=True)
    assert console.faults == []
    assert len(console.loads) == 1, "the page was loaded again"


@pytest.fixture
def console(stranger, network):
    stranger.log_in(network.home.token())
    return stranger
