import { h } from "../lib/dom.js";
import { eventLog } from "../lib/event-log.js";
import { eventList } from "../parts/event-list.js";
import { textField } from "../parts/fields.js";
import { button, choices, fed, heading } from "../parts/widgets.js";

const PAGE = 200;
const KINDS = { all: () => true, edits: (event) => "model" in event.figures, scaling: (event) => "threshold" in event.figures };

export function eventsPage() {
  const filter = { text: "", kind: "all", most: PAGE };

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
      fed(eventLog, list)),
  ];
  return { title: "Events", view, feeds: [eventLog] };
}
