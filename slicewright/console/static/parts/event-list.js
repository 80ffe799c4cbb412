import { h } from "../lib/dom.js";
import { wording } from "../lib/event-log.js";
import { moment } from "../lib/format.js";
import { empty } from "./widgets.js";

/** `events` are oldest first, as the API gives them. */
export function eventList(events) {
  if (!events.length) return empty("No events.");
  return h("ol.events", events.toReversed().map((event) =>
    h("li", { key: event.id },
      h("time.quiet", { datetime: new Date(event.time * 1000).toISOString() }, moment(event.time)),
      h("span.actor", event.actor || "slicewright"),
      h("span.what", wording(event)))));
}
