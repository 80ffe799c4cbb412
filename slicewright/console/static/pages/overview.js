import { get, mayEdit } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { number, percent } from "../lib/format.js";
import { Feed, allReplicas, live, sessionsOf } from "../lib/live.js";
import { siteList } from "../parts/edge.js";
import { eventList } from "../parts/event-list.js";
import { network } from "../parts/network.js";
import { problemList } from "../parts/problems.js";
import { bar, card, empty, fed } from "../parts/widgets.js";

const gigabytes = (size) => number(Math.round(size.ram_mb / 1024));

function figures(nodes) {
  const { services } = live.status, replicas = allReplicas();
  const ready = (all) => [number(all.filter((each) => each.state === "ready").length), h("small", ` of ${number(all.length)}`)];
  const loads = replicas.map((replica) => replica.utilization).filter((load) => load !== null);
  const slots = nodes?.unavailable === null ? nodes.nodes.reduce((sum, node) => sum + node.free_slots, 0) : null;
  const all = [
    ["Services ready", ready(services)],
    ["Replicas ready", ready(replicas)],
    ["UEs", number(sessionsOf(replicas))],
    ["Highest load", percent(loads.length ? Math.max(...loads) : null)],
    ["Free slots", number(slots)],
  ];
  return h("dl.figures", all.map(([name, value]) => h("div", h("dt", name), h("dd", value))));
}

function nodeList({ nodes, flavor, unavailable }) {
  if (unavailable) return empty(`The cloud cannot be asked: ${unavailable}.`);
  const row = ({ name, zone, used, limit, slots, free_slots }) =>
    h("li", { key: name },
      h("div.line", h("strong", name, zone && zone !== name && h("span.quiet.small", ` at ${zone}`)),
        h("span", free_slots ? `${number(free_slots)} of ${number(slots)} slots free` : "full")),
      bar(Math.max(used.vcpus / limit.vcpus, used.ram_mb / limit.ram_mb) || 0, `Use of ${name}`, free_slots ? "" : "busy"),
      h("div.quiet.small", `${number(used.vcpus)} of ${number(limit.vcpus)} vCPUs · ${gigabytes(used)} of ${gigabytes(limit)} GB`));
  return [h("ul.nodes", nodes.map(row)), h("p.quiet.small", `A slot holds one ${flavor} replica. One on each node stays in reserve.`)];
}

export function overviewPage() {
  const nodes = new Feed(() => get("nodes"), 15, () => allReplicas().map((replica) => replica.node).join());
  const events = new Feed(() => get("events", { limit: 9 }), 5);
  const view = () => [
    h("h1.unseen", "Overview"),
    problemList(),
    figures(nodes.data),
    card("Network", null, network(),
      !live.status.services.length &&
        empty("No slice is on offer yet. ", mayEdit() && h("a", { href: "#/contracts/new" }, "Write the first contract"))),
    h("div.columns",
      h("div.stack",
        live.status.sites.length > 0 && card("Sites", h("span.quiet.small", "Round trip from the RAN"), siteList()),
        card("Compute nodes", null, fed(nodes, nodeList))),
      card("Latest events", h("a", { href: "#/events" }, "All events"), fed(events, (data) => eventList(data.events)))),
  ];
  return { title: "Overview", view, feeds: [nodes, events] };
}
