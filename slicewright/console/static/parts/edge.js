// Sites, round trips, and the functions in the path of a contract's packets.

import { get } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { count, milliseconds } from "../lib/format.js";
import { allReplicas, live } from "../lib/live.js";
import { badge, condition } from "./widgets.js";

/** The status knows only the sites where something runs. */
export async function siteNames() {
  const zones = (await get("nodes")).nodes.map((node) => node.zone).filter(Boolean);
  return [...new Set([...zones, ...live.status.sites.map((site) => site.name)])].sort();
}

export const isOverBudget = (replica, plane) => plane.latency_ms !== null && replica.round_trip_ms > plane.latency_ms;

/** Late is no fault where the traffic that matters is broken out. */
export function roundTrip(replica, plane) {
  const text = milliseconds(replica.round_trip_ms);
  if (!isOverBudget(replica, plane) || plane.broken_out) return h("span.figure", text);
  return h("span.figure", { title: "Over the budget" }, badge({ tone: "busy", label: text }));
}

export const placement = (plane) =>
  [plane.site && `at ${plane.site}`, plane.latency_ms && `budget ${milliseconds(plane.latency_ms)}`, plane.broken_out && "broken out"]
    .filter(Boolean).join(", ");

function breakoutStep({ planes, breakout }) {
  const inUse = breakout.when === "always" || planes.some((plane) => plane.broken_out);
  return {
    name: "breakout",
    standing: breakout.state === "ready" && !inUse ? { tone: "off", label: "standby" } : condition(breakout),
    when: breakout.when === "always" ? "Always" : "While over the budget",
    note: breakout.reason || `For ${[...breakout.destinations, "UE to UE"].join(", ")}`,
  };
}

const chainStep = (each) => ({
  name: each.function,
  standing: condition(each),
  when: each.start === "always" ? "Always" : "On demand",
  note: each.reason,
  onDemand: each.start !== "always",
  running: each.state !== "off",
});

/** In the order in which an uplink packet meets them. */
export const pathOf = (service) => [...(service.breakout ? [breakoutStep(service)] : []), ...service.chain.map(chainStep)];

export function siteList() {
  const row = ({ name, edge, round_trip_ms }) =>
    h("li.line", { key: name },
      h("span", h("strong", name),
        h("span.quiet.small", edge && " beside the RAN,", ` ${count(allReplicas().filter((each) => each.site === name).length, "replica")}`)),
      h("span.figure", milliseconds(round_trip_ms)));
  return h("ul.sites", live.status.sites.map(row));
}
