import { h } from "../lib/dom.js";
import { percent } from "../lib/format.js";
import { threshold } from "../lib/live.js";

// Each tone has a shape of its own, so that colour is never the only signal.
const SHAPES = {
  good: "M2.5 6.5 5 9l4.5-6",
  busy: "M6 1.8 10.8 10H1.2Z",
  bad: "M2.5 2.5l7 7m0-7-7 7",
  wait: "M6 1.3a4.7 4.7 0 1 0 .01 0M6 3.8V6l1.6 1",
  off: "M4 2.5v7m4-7v7",
  leaving: "M6 2v8M2.5 6.5 6 10l3.5-3.5",
};

export const icon = (tone) =>
  h("svg.icon", { class: tone, viewBox: "0 0 12 12", "aria-hidden": "true" }, h("path", { d: SHAPES[tone] }));

export const badge = ({ tone, label }) => h("span.badge", { class: tone }, icon(tone), label);

/** One word for how an instance stands. */
export function condition(each) {
  if (each.state === "error" || each.state === "retrying") return { tone: "bad", label: each.state };
  if (each.state === "waiting") return { tone: "wait", label: each.reason === "booting" ? "booting" : "waiting" };
  if (each.state !== "ready") return { tone: "off", label: each.state };
  if (each.draining) return { tone: "leaving", label: "draining" };
  if (each.selectable === false) return { tone: "off", label: "disabled" };
  if (each.saturated) return { tone: "busy", label: "saturated" };
  if (each.spare) return { tone: "off", label: "spare" };
  return { tone: "good", label: "ready" };
}

export function bar(share, label, tone, mark) {
  const shown = Math.min(share ?? 0, 1);
  const aria = { role: "meter", "aria-label": label, "aria-valuenow": Math.round(shown * 100), "aria-valuetext": percent(share) };
  return h("span.bar", { ...aria, class: `${tone} ${mark ? "marked" : ""}`, vars: { share: shown, mark: mark ?? 0 } });
}

export const loadBar = (replica) =>
  bar(replica.utilization, `Load of ${replica.name}`, replica.saturated ? "busy" : "", threshold());

export const heading = (title, note, ...actions) =>
  h("div.heading", h("div", h("h1", { tabindex: -1 }, title), note && h("p.quiet", note)), h("div.actions", actions));

export const card = (title, actions, ...content) =>
  h("section.card", { "aria-label": title }, h("header", h("h2", title), h("div.actions", actions)), content);

export const empty = (...content) => h("p.empty", content);

export const notice = (tone, ...content) =>
  h("div.notice", { class: tone, role: tone === "bad" ? "alert" : "status" }, icon(tone), h("div", content));

/** What a feed holds, or why it holds nothing. */
export const fed = (feed, view) =>
  h("div", feed.error && notice("bad", feed.error), feed.data ? view(feed.data) : !feed.error && empty("Loading…"));

export const button = (label, onclick, props = {}) => h("button", { type: "button", onclick, ...props }, label);

/** Rows are { key, cells }. On a narrow screen each row stacks, with the column's name before each cell. */
export function table(columns, rows) {
  const cell = (content, index) => h("td", { "data-label": columns[index] }, h("div", content));
  return h("table",
    h("thead", h("tr", columns.map((name) => h("th", { scope: "col" }, name || h("span.unseen", "Actions"))))),
    h("tbody", rows.map(({ key, cells }) => h("tr", { key }, cells.map(cell)))));
}

export const facts = (pairs) => h("dl.facts", pairs.map(([name, value]) => h("div", h("dt", name), h("dd", value))));

export const choices = (label, options, chosen, choose) =>
  h("div.choices", { role: "group", "aria-label": label },
    options.map(([value, text]) => button(text, () => choose(value), { "aria-pressed": String(value === chosen) })));
