import { get } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { Feed } from "../lib/live.js";
import { eventList, isScaling, wording } from "../parts/event-list.js";
import { textField } from "../parts/fields.js";
import { button, choices, fed, heading } from "../parts/widgets.js";

const KEPT = 10_000, PAGE = 200;
const KINDS = { all: () => true, edits: (event) => "model" in event.figures, scaling: isScaling };

export function eventsPage() {
  const filter = { text: "", kind: "all", most: PAGE };
  // All that the store keeps is read once, so that a search finds old events too.
  const events = new Feed(async () => {
    const known = events.data ?? [];
    const news = await get("events", { after: known.at(-1)?.id, limit: KEPT });
    const searchable = (event) => ({ ...event, text: `${event.actor} ${wording(event)}`.toLowerCase() });
    return [...known, ...news.events.map(searchable)].slice(-KEPT);
  }, 3);

  function list(all) {
    const words = filter.text.toLowerCase().split(/\s+/);
    const found = all.filter((event) => KINDS[filter.kind](event) && words.every((word) => event.text.includes(word)));
    return [
      eventList(found.slice(-filter.most)),
      found.length > filter.most && h("p.empty", button("Show older", () => (filter.most += PAGE))),
    ];
  }

  const view = () => [
    heading("Events", "Who changed what, and what the provisioner decided. The newest come first."),
    h("section.card",
      h("div.toolbar",
        textField("Search", filter, "text", { type: "search", placeholder: "A user, a name, any word" }),
        choices("Kind", [["all", "All"], ["edits", "Edits"], ["scaling", "Scaling"]], filter.kind, (kind) => (filter.kind = kind))),
      fed(events, list)),
  ];
  return { title: "Events", view, feeds: [events] };
}
