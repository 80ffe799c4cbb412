import { h } from "../lib/dom.js";
import { fieldChange, kindName, moment } from "../lib/format.js";
import { empty } from "./widgets.js";

export const isScaling = (event) => "threshold" in event.figures;

export function wording({ kind, subject, message, figures }) {
  if (!figures.model) return message;
  const changes = kind === "update" ? Object.entries(figures.fields).map((field) => fieldChange(kind, ...field)) : [];
  return `${kind}d ${kindName(figures.model)} ${subject}${changes.length ? `: ${changes.join(", ")}` : ""}`;
}

/** `events` are oldest first, as the API gives them. */
export function eventList(events) {
  if (!events.length) return empty("No events.");
  return h("ol.events", events.toReversed().map((event) =>
    h("li", { key: event.id },
      h("time.quiet", { datetime: new Date(event.time * 1000).toISOString() }, moment(event.time)),
      h("span.actor", event.actor || "slicewright"),
      h("span.what", wording(event)))));
}
