// The frame around the pages. A page is a function that returns { title, view, feeds, unsaved }.

import { logOut, mayEdit, resume, session } from "./lib/api.js";
import { h, mount, redraw } from "./lib/dom.js";
import { clock } from "./lib/format.js";
import { follow, live } from "./lib/live.js";
import { catalogPage } from "./pages/catalog.js";
import { contractPage } from "./pages/contract.js";
import { contractsPage } from "./pages/contracts.js";
import { eventsPage } from "./pages/events.js";
import { loginPage } from "./pages/login.js";
import { lookupPage } from "./pages/lookup.js";
import { overviewPage } from "./pages/overview.js";
import { planePage } from "./pages/plane.js";
import { testbedPage } from "./pages/testbed.js";
import { attempt, closeDialog, dialog, toasts } from "./parts/dialog.js";
import { focusOn } from "./parts/fields.js";
import { problems } from "./parts/problems.js";
import { themeButton } from "./parts/theme.js";
import { badge, button, empty, notice } from "./parts/widgets.js";

const TABS = { "": "Overview", contracts: "Contracts", catalog: "Catalog", lookup: "IMSI lookup", events: "Events", testbed: "Testbed" };
const PAGES = new Map([
  ["", overviewPage],
  ["planes", (query, id) => planePage(Number(id))],
  ["contracts", (query, action) => (action ? contractPage(query.get("name")) : contractsPage())],
  ["catalog", catalogPage],
  ["lookup", (query) => lookupPage(query.get("imsi"))],
  ["events", eventsPage],
  ["testbed", testbedPage],
]);

const login = loginPage();
let page, section, address;

function open() {
  address = location.hash;
  const [path, query] = address.slice(2).split("?");
  const [first, rest] = path.split("/");
  section = PAGES.has(first) ? first : "";
  page = PAGES.get(section)(new URLSearchParams(query), rest);
  refresh();
}

function navigate() {
  if (page.unsaved?.() && !confirm("Leave this page and lose your changes?")) {
    history.pushState(null, "", address);
    return;
  }
  closeDialog();
  open();
  focusOn("main");
  scrollTo(0, 0);
}

function refresh() {
  if (live.status && session.user) page.feeds?.forEach((feed) => feed.refresh());
}

function topBar() {
  const current = section === "planes" ? "" : section;
  const tabs = Object.entries(TABS).filter(([path]) => path !== "testbed" || live.status?.cloud.kind === "local");
  const leave = () => attempt("log out", () => logOut().then(() => location.reload()));
  return h("header.top",
    button("Skip to content", () => focusOn("main"), { class: "skip" }),
    h("a.brand", { href: "#/" }, h("img", { src: "console/icon.svg", alt: "", width: 22, height: 22 }), "Slicewright"),
    h("nav", { "aria-label": "Pages" },
      tabs.map(([path, name]) => h("a", { key: path, href: `#/${path}`, "aria-current": path === current && "page" }, name))),
    h("div.account",
      badge(live.lost ? { tone: "bad", label: "offline" } : { tone: "good", label: "live" }),
      h("span.user", session.user, !mayEdit() && " (read-only)"),
      themeButton(),
      button("Log out", leave, { class: "plain" })));
}

function view() {
  const alarms = session.user && live.status ? problems().filter((each) => each.tone !== "wait").length : 0;
  const mark = live.lost ? "(offline) " : alarms ? `(${alarms}) ` : "";
  document.title = session.user ? `${mark}${page.title} · Slicewright` : "Log in · Slicewright";
  if (!session.user) return login.view();
  return [
    topBar(),
    live.lost && h("div.lost", notice("bad", h("strong", "Connection lost: "), `${live.lost}. `,
      live.time && `This is how things stood at ${clock(live.time)}. `, "Trying again…")),
    h("main", { key: address, tabindex: -1, class: live.lost && "stale" }, live.status ? page.view() : empty("Loading…")),
    dialog(),
    toasts(),
  ];
}

await resume();
open();
mount(document.getElementById("app"), view);
addEventListener("hashchange", navigate);
addEventListener("beforeunload", (event) => page.unsaved?.() && event.preventDefault());
addEventListener("focus", () => resume().then(redraw)); // Another tab may have logged in anew.
follow(refresh);
