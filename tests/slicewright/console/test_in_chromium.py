"""The console in a real browser, against one running system."""

import os
import re
import signal

import pytest
from playwright.sync_api import expect

from tests.support.api import PASSWORD
from tests.support.system import eventually

pytestmark = pytest.mark.integration

IMSI = "001010000000001"
MARKUP = "<img src=x onerror=alert(1)><b>bold</b>"
TABS = ("Overview", "Contracts", "Catalog", "IMSI lookup", "Events", "Testbed")
CHAINED = """\
contracts:
  web:
    chain: [{function: firewall, start: on-demand, idle: 600 s, settings: {block: tcp/23}}]
    planes: {web1: {uprate: 5 Mbps, downrate: 10 Mbps}}
"""


def stored(network, name):
    return next(
        each["contract"] for each in network.api.get("contracts")["contracts"] if each["name"] == name
    )


def test_a_contract_from_its_form_to_a_twin_and_away(console, network):
    network.require_user_plane()
    console.open("Contracts")
    console.follow("New contract")
    console.field("QoS preset").select_option("Low latency")
    expect(console.field("Latency budget")).to_have_value("30 ms")
    console.field("QoS preset").select_option("Web light")
    expect(console.field("Latency budget")).to_have_value("")
    expect(console.field("Warm spares")).to_have_value("")
    console.fill({"Name": "video", "Capacity": "4 Mbps"})
    console.page.get_by_label("Default: subscribers").check()
    console.press("Review changes")
    expect(console.dialog).to_contain_text(re.compile("Fits.*Plane video1.*downrate 4 Mbps"))
    assert "video1" not in network.replicas()
    console.confirm("Apply")
    expect(console.box("video")).to_contain_text("ready")
    expect(console.box("video1")).to_contain_text("ready")

    console.open("Testbed")
    console.press("Attach")
    console.press(f"Load {IMSI}")
    console.open("Overview")
    expect(console.box("video1-2")).to_contain_text("ready")
    expect(console.box("video1")).to_contain_text("1 UE")
    expect(console.card("Problems")).to_contain_text("video1 is saturated")
    console.follow("Plane video1")
    expect(console.card("Utilization").locator(".mark").last).to_contain_text("gets a twin")
    expect(console.card("Utilization").get_by_role("img")).to_have_accessible_name(
        re.compile(r"([89]|1\d)\d%")
    )
    console.follow(IMSI)
    expect(console.main).to_contain_text("replica video1 kept")

    console.open("Testbed")
    console.press(f"Detach {IMSI}")
    expect(console.main).to_contain_text("No UE is attached")
    console.open("Contracts")
    console.press("Delete video")
    expect(console.dialog).to_contain_text("SPGW-U video1-2")
    console.confirm("Delete")
    expect(console.row("video")).to_have_count(0)
    assert list(network.replicas()) == ["web1"]
    console.open("Events")
    console.field("Search").fill("deleted contract")
    expect(console.main.get_by_role("listitem")).to_contain_text(["admindeleted Contract video"])


def test_errors_stand_beside_their_fields_and_another_edit_is_not_lost(console, network):
    console.open("Contracts")
    console.follow("Edit web")
    console.fill({"APN": "no spaces", "Downrate": "12"})
    console.press("Review changes")
    expect(console.field("Downrate")).to_have_accessible_description(re.compile("unit"))
    expect(console.field("APN")).to_have_attribute("aria-invalid", "true")
    expect(console.field("APN")).to_be_focused()

    console.fill({"APN": "", "Downrate": "10 Mbps", "Description": "mine"})
    network.apply("contracts: {web: {apn: theirs, planes: {web1: {uprate: 5 Mbps, downrate: 10 Mbps}}}}")
    console.press("Review changes")
    expect(console.main.get_by_role("alert")).to_contain_text("edited since")
    console.press("Load the new version")
    console.fill({"Description": "mine"})
    console.press("Review changes")
    console.confirm("Apply")
    assert stored(network, "web").items() >= {"apn": "theirs", "description": "mine"}.items()


def test_replicas_are_added_disabled_and_drained(console, network):
    console.follow("Plane web1")
    console.press("Add a replica")
    console.confirm("Add")
    expect(console.row("web1-2")).to_contain_text("ready")
    console.press("Disable web1-2")
    expect(console.row("web1-2")).to_contain_text("disabled")
    assert not network.replicas()["web1-2"]["selectable"]
    expect(console.card("Events")).to_contain_text("adminupdated SPGW-U web1-2: selectable true → false")
    console.press("Drain web1-2")
    console.field("Lower the minimum to 1 instead").check()
    console.confirm("Drain")
    expect(console.row("web1-2")).to_have_count(0)
    assert list(network.replicas()) == ["web1"]


def test_sites_round_trips_and_chains_are_shown_and_the_form_keeps_the_chain(console, network):
    network.require_user_plane()
    network.apply(CHAINED)
    chain = stored(network, "web")["chain"]
    expect(console.box("web")).to_contain_text("firewalloff")
    console.open("Testbed")
    console.fill({"Delay in ms": "100"})
    console.press("Set")
    expect(console.box("web1")).to_contain_text(re.compile(r"core[12]\d\d ms"))

    console.open("Contracts")
    console.follow("Edit web")
    console.fill({"Latency budget": "80 ms"})
    console.press("Review changes")
    console.confirm("Apply")
    assert stored(network, "web")["chain"] == chain
    console.open("Overview")
    expect(console.box("web1")).to_contain_text(re.compile(r"edge\d\d?(\.\d)? ms"))
    expect(console.card("Sites")).to_contain_text(re.compile(r"core 0 replicas[12]\d\d ms.*edge.*1 replica"))

    console.follow("Plane web1")
    console.press("Start firewall")
    expect(console.row("firewall")).to_contain_text("ready")
    console.press("Stop firewall")
    expect(console.row("firewall")).to_contain_text("off")
    console.press("Move web1")
    console.confirm("Move")
    expect(console.main.get_by_role("alert")).to_contain_text("the operator keeps web1 at core")
    console.assert_legible()
    console.open("Testbed")
    console.fill({"Delay in ms": "0"})
    console.press("Set")
    expect(console.box("web1")).to_contain_text(re.compile(r"core\d\d?(\.\d)? ms"))


def test_a_lookup_gives_its_reason_and_records_nothing(console, network):
    console.open("IMSI lookup")
    console.fill({"IMSI": "12"})
    console.press("Explain")
    expect(console.field("IMSI")).to_have_accessible_description(re.compile("digits"))
    console.fill({"IMSI": IMSI})
    console.press("Explain")
    expect(console.card(f"IMSI {IMSI}")).to_contain_text(re.compile("web1.*Why: .*default"))
    assert network.replicas()["web1"]["sessions"] == 0


def test_files_go_in_and_come_out(console, network):
    def upload(name, text):
        file = {"name": name, "mimeType": "text/plain", "buffer": text.encode()}
        console.field("File to import").set_input_files(file)

    def download(link):
        with console.page.expect_download() as started:
            console.follow(link)
        return started.value.path().read_text()

    console.open("Contracts")
    upload("bad.csv", f"imsi,service\n{IMSI},web\n12x,web\n")
    expect(console.card("Import")).to_contain_text("bad.csv:3:")
    upload("good.csv", "imsi,service\n001019999999999,web\n")
    console.confirm("Apply")
    assert "001019999999999,web" in download("Subscribers (CSV)")
    for link, before, after in (
        ("Contracts (YAML)", "5 Mbps", "6 Mbps"),
        ("Recipe (TOSCA)", "uprate: 6", "uprate: 7"),
    ):
        upload("edited.yaml", download(link).replace(before, after))
        expect(console.dialog).to_contain_text("→")
        console.confirm("Apply")
    expect(console.row("web")).to_contain_text("↑ 7 Mbps")


def test_a_read_only_user_can_change_nothing(stranger, network):
    network.run("users", "add", "viewer", stdin=PASSWORD)
    stranger.press("Name and password")
    stranger.fill({"User name": "viewer", "Password": "not the one"})
    stranger.press("Log in")
    expect(stranger.field("Password")).to_have_accessible_description("wrong credentials")
    stranger.fill({"Password": PASSWORD})
    stranger.press("Log in")

    def buttons():
        expect(stranger.main.get_by_text("Loading…")).to_have_count(0)
        return stranger.main.get_by_role("button").all_inner_texts()

    stranger.follow("Plane web1")
    expect(stranger.row("web1")).to_be_visible()
    assert buttons() == ["5 min", "15 min", "1 h", "6 h"]
    for tab in "Catalog", "Testbed", "Contracts":
        stranger.open(tab)
        expect(stranger.main.get_by_role("heading", level=1)).to_have_text(tab)
        assert buttons() == []
    stranger.follow("View web")
    expect(stranger.field("Downrate")).to_be_disabled()
    api, requests = f"{stranger.url}/api/v1", stranger.page.request
    csrf = {"X-CSRF-Token": requests.get(f"{api}/session").json()["csrf_token"]}
    assert "may only read" in requests.delete(f"{api}/contracts?name=web", headers=csrf).text()

    network.run("users", "remove", "viewer")
    expect(stranger.main).to_contain_text("Your session has ended")


def test_the_cookie_is_safe_and_alone_changes_nothing(console):
    (cookie,) = console.page.context.cookies()
    assert (cookie["httpOnly"], cookie["sameSite"]) == (True, "Strict")
    refusal = console.page.request.delete(f"{console.url}/api/v1/contracts?name=web")
    assert (refusal.status, "X-CSRF-Token" in refusal.text()) == (403, True)


def test_markup_shows_as_text(console):
    def shows_it(where):
        expect(where).to_contain_text(MARKUP)
        expect(console.page.locator("b, img[src=x]")).to_have_count(0)

    console.open("Catalog")
    console.fill({"Vendor name": MARKUP})
    console.press("Review changes")
    shows_it(console.dialog)
    expect(console.dialog).not_to_contain_text("standin")  # The software was left as it is.
    console.confirm("Apply")
    shows_it(console.main.get_by_role("table"))
    console.open("Events")
    shows_it(console.main)

    console.open("Contracts")
    console.follow("Edit web")
    console.field("Vendor").select_option(MARKUP)
    console.press("Add a plane")
    console.page.keyboard.insert_text(MARKUP)
    console.press("Review changes")
    expect(console.field("Plane name").last).to_have_accessible_description(re.compile("<img src.*use only"))
    shows_it(console.card(f"Plane {MARKUP}"))
    console.press(f"Remove {MARKUP}")
    console.field("Vendor").select_option("Default")
    console.fill({"Description": MARKUP})
    console.press("Review changes")
    console.confirm("Apply")
    shows_it(console.row("web"))


def test_the_keyboard_is_enough(stranger, network):
    keys, link = stranger.page.keyboard, lambda name: stranger.page.get_by_role("link", name=name, exact=True)
    stranger.tab_to(stranger.field("Token"))
    keys.insert_text(network.home.token())
    keys.press("Enter")
    stranger.enter(link("Contracts"))
    stranger.enter(link("New contract"))
    stranger.tab_to(stranger.field("Name"))
    keys.type("io")
    for _ in range(2):  # Live updates must not take the focus or the text.
        stranger.page.wait_for_event("response", lambda reply: "/status" in reply.url)
    keys.type("t")
    stranger.tab_to(stranger.field("QoS preset"))
    keys.type("IoT")
    stranger.enter(stranger.button("Review changes"))
    expect(stranger.dialog).to_contain_text("downrate 128 kbps")
    keys.press("Escape")
    expect(stranger.button("Review changes")).to_be_focused()
    keys.press("Enter")
    stranger.enter(stranger.button("Apply"))
    stranger.enter(link("Plane iot1"))
    stranger.enter(stranger.button("Disable iot1"))
    expect(stranger.button("Enable iot1")).to_be_focused()
    stranger.enter(link("Contracts"))
    stranger.enter(stranger.button("Delete iot"))
    stranger.enter(stranger.button("Delete"))
    expect(stranger.row("iot")).to_have_count(0)


def test_every_page_is_legible_in_light_and_dark_wide_and_narrow(console):
    def look(title):
        expect(console.page).to_have_title(re.compile(title))
        for scheme in "light", "dark":
            console.page.emulate_media(color_scheme=scheme)
            for width in 400, 1280:
                console.page.set_viewport_size({"width": width, "height": 800})
                console.assert_legible()

    console.follow("Plane web1")
    look("web1")
    console.follow("web")
    look("Contract web")
    for tab in TABS:
        console.open(tab)
        look(tab)
    body = console.page.locator("body")
    expect(body).to_have_css("background-color", "rgb(16, 19, 24)")
    console.press("Switch between light and dark")
    expect(body).to_have_css("background-color", "rgb(244, 245, 247)")


def test_a_lost_connection_is_shown_and_recovered(console, network):
    os.kill(network.home.pid(), signal.SIGKILL)
    eventually(lambda: network.home.pid() is None)
    lost = console.page.get_by_role("alert").filter(has_text="Connection lost")
    try:
        expect(lost).to_be_visible()
        expect(console.box("web1")).to_be_visible()
    finally:
        network.run(
            "up",
            "--detach",
            network.file("contracts: {web: {planes: {web1: {uprate: 3 Mbps, downrate: 10 Mbps}}}}"),
        )
    expect(lost).to_be_hidden()
    expect(console.card("Network")).to_contain_text("↑ 3 Mbps")
    expect(console.card("Problems")).to_contain_text("All is well")


def test_200_replicas_on_a_cloud_with_room_for_six(console):
    console.open("Contracts")
    console.follow("Edit web")
    console.fill({"Minimum replicas": "200", "Maximum replicas": "200"})
    console.press("Review changes")
    expect(console.dialog).to_contain_text("It needs room for 199 instances, and the cloud has room for 5")
    console.confirm("Apply anyway")
    console.open("Overview")
    expect(console.card("Network").get_by_role("img", name="web1")).to_have_count(200)
    expect(console.card("Network")).to_contain_text("6 ready")
    expect(console.card("Problems")).to_contain_text(re.compile("193 more like it.*room"))
    expect(console.card("Compute nodes")).to_contain_text("full")
    console.assert_legible()
    console.page.set_viewport_size({"width": 400, "height": 800})
    console.assert_legible()
    console.follow("Plane web1")
    console.press("Show all 200")
    expect(console.card("Replicas").get_by_role("row")).to_have_count(200)
    console.assert_legible()
