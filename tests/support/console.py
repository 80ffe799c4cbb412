"""Drives the console as its user does: by what the page says."""

from playwright.sync_api import expect

expect.set_options(timeout=60_000)

# Of all text, those whose contrast with what lies behind is under WCAG's 4.5.
FAINT_TEXT = """() => {
  const pen = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  const luminance = (colours) => {
    for (pen.fillStyle of colours) pen.fillRect(0, 0, 1, 1);
    const [r, g, b] = [...pen.getImageData(0, 0, 1, 1).data].map((v) => ((v / 255 + 0.055) / 1.055) ** 2.4);
    return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
  };
  const behind = (e) => (e ? [...behind(e.parentElement), getComputedStyle(e).backgroundColor] : []);
  const hasText = (each) => [...each.childNodes].some((node) => node.data?.trim());
  return [...document.querySelectorAll("#app *")].filter(hasText).filter((each) => {
    const ratio = luminance(behind(each)) / luminance([getComputedStyle(each).color]);
    return each.checkVisibility() && Math.max(ratio, 1 / ratio) < 4.5;
  }).map((each) => each.textContent);
}"""


class Console:
    """`faults` are crashes on either side, breaches of the security policy, and requests to elsewhere."""

    def __init__(self, page, url):
        self.page, self.url, self.faults, self.loads = page, url, [], []
        self.main, self.dialog = page.get_by_role("main"), page.get_by_role("dialog")
        page.set_default_timeout(60_000)
        page.on("load", lambda _: self.loads.append(page.url))
        page.on("pageerror", lambda error: self.faults.append(error.stack))
        page.on("console", lambda said: "Content Security" in said.text and self.faults.append(said.text))
        page.on("request", lambda sent: sent.url.startswith(f"{url}/") or self.faults.append(sent.url))
        page.on("response", lambda reply: reply.status == 500 and self.faults.append(f"500: {reply.url}"))
        page.goto(url)

    def log_in(self, token):
        self.field("Token").fill(token)
        self.press("Log in")
        expect(self.card("Network")).to_be_visible()

    def open(self, tab):
        self.page.get_by_role("navigation").get_by_role("link", name=tab).click()

    def follow(self, link):
        self.main.get_by_role("link", name=link, exact=True).click()

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def press(self, name):
        self.button(name).click()

    def confirm(self, verb):
        self.dialog.get_by_role("button", name=verb, exact=True).click()
        expect(self.dialog).to_be_hidden()

    def field(self, label):
        return self.page.get_by_label(label, exact=True)

    def fill(self, values):
        for label, value in values.items():
            self.field(label).fill(value)

    def card(self, title):
        return self.page.get_by_role("region", name=title, exact=True)

    def row(self, name):
        return self.page.get_by_role("row").filter(has=self.page.get_by_text(name, exact=True))

    def box(self, name):
        """In the network's picture."""
        return self.page.locator(".box").filter(has=self.page.get_by_text(name, exact=True))

    def tab_to(self, target):
        """By the Tab key alone. The focus must show there."""
        expect(target).to_be_visible()
        for _ in range(80):
            if target.evaluate("each => each === document.activeElement"):
                expect(target).to_have_css("outline-style", "solid")
                return
            self.page.keyboard.press("Tab")
        raise AssertionError(f"Tab does not reach {target}")

    def enter(self, target):
        self.tab_to(target)
        self.page.keyboard.press("Enter")

    def assert_legible(self):
        expect(self.main.get_by_text("Loading…")).to_have_count(0)
        overflow = "document.documentElement.scrollWidth - document.documentElement.clientWidth"
        assert self.page.evaluate(overflow) == 0, self.page.url
        assert self.page.evaluate(FAINT_TEXT) == [], self.page.url
