// All the events that the store keeps. They are read once for all pages, and then only the new ones.

import { get } from "./api.js";
import { fieldChange, kindName } from "./format.js";
import { Feed } from "./live.js";

const KEPT = 10_000;

export const eventLog = new Feed(async () => {
  const known = eventLog.data ?? [];
  const news = await get("events", { after: known.at(-1)?.id, limit: KEPT });
  const searchable = (event) => ({ ...event, text: `${event.actor} ${wording(event)}`.toLowerCase() });
  return [...known, ...news.events.map(searchable)].slice(-KEPT);
}, 3);

export function wording({ kind, subject, message, figures }) {
  if (!figures.model) return message.replace(/^\w+Tenant(?= )/, kindName);
  const changes = kind === "update" ? Object.entries(figures.fields).map((field) => fieldChange(kind, ...field)) : [];
  return `${kind}d ${kindName(figures.model)} ${subject}${changes.length ? `: ${changes.join(", ")}` : ""}`;
}
