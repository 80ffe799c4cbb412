// The picture: eNB and MME, then each service's SPGW-C, its planes and their replicas.

import { h } from "../lib/dom.js";
import { count, kindName, percent, rates } from "../lib/format.js";
import { live, replicasOf, sessionsOf } from "../lib/live.js";
import { pathOf, placement, roundTrip } from "./edge.js";
import { badge, condition, icon, loadBar } from "./widgets.js";

const MOST_TILES = 9;
const CORE_ORDER = ["VBBUTenant", "VMMETenant", "NSSFTenant", "VHSSTenant", "DataNetworkTenant"];
const OF_ONE_SERVICE = ["BreakoutTenant", "ChainTenant"];

function core() {
  const rank = (each) => (CORE_ORDER.includes(each.kind) ? CORE_ORDER.indexOf(each.kind) : CORE_ORDER.length);
  const functions = live.status.functions.filter((each) => !OF_ONE_SERVICE.includes(each.kind)).sort((a, b) => rank(a) - rank(b));
  return h("ul.core", { "aria-label": "Core functions" }, functions.map((each) =>
    h("li.box", { key: `${each.kind} ${each.name}`, class: `${condition(each).tone} ${each.kind}`, title: each.reason || null },
      h("div.line", h("strong", kindName(each.kind)), badge(condition(each))),
      h("div.line.quiet", h("span", each.address ?? "no address"), h("span", each.site)))));
}

const tile = (replica, plane) =>
  h("a.box.replica", { key: replica.id, class: condition(replica).tone, href: `#/planes/${plane.id}`, title: replica.reason || null },
    h("div.line", h("strong", replica.name), badge(condition(replica))),
    loadBar(replica),
    h("div.line.quiet",
      h("span", count(replica.sessions, "UE"), " · ", h("span.figure", percent(replica.utilization))),
      h("span.where", replica.site, replica.round_trip_ms !== null && roundTrip(replica, plane))));

function cell(replica) {
  const { tone, label } = condition(replica);
  const text = `${replica.name}: ${label}, load ${percent(replica.utilization)}, ${count(replica.sessions, "UE")}`;
  const vars = { share: Math.min(replica.utilization ?? 0, 1) };
  return h("span.cell", { key: replica.id, class: tone, role: "img", title: text, "aria-label": text, vars }, icon(tone));
}

function crowd(replicas) {
  const groups = Map.groupBy(replicas, (replica) => condition(replica).label);
  return h("div.box.crowd",
    h("div.tally",
      [...groups].map(([label, group]) => badge({ tone: condition(group[0]).tone, label: `${group.length} ${label}` })),
      h("span.quiet", count(sessionsOf(replicas), "UE"))),
    h("div.cells", replicas.map(cell)));
}

function planeRow(service, plane) {
  const replicas = replicasOf(service, plane);
  return h("li.plane", { key: plane.id },
    h("div.label",
      h("a", { href: `#/planes/${plane.id}`, "aria-label": `Plane ${plane.name}` }, plane.name),
      h("div.quiet.rates", rates(plane)),
      placement(plane) && h("div.quiet.placement", placement(plane))),
    replicas.length > MOST_TILES ? crowd(replicas) : h("div.replicas", replicas.map((replica) => tile(replica, plane))));
}

const serviceRow = (service) =>
  h("li.service", { key: service.name },
    h("div.box.spgwc", { class: condition(service).tone, title: service.reason || null },
      h("div.line", h("strong", service.name), badge(condition(service))),
      h("div.quiet", `SPGW-C ${service.spgwc ?? ""}`),
      pathOf(service).map(({ name, standing, note }) =>
        h("div.line.step", { key: name, title: note || null }, h("span", name), badge(standing)))),
    h("ul.planes", service.planes.map((plane) => planeRow(service, plane))));

export const network = (services = live.status.services) =>
  h("div.network", { class: live.status.functions.length === 0 && "coreless" },
    core(),
    h("ul.services", { "aria-label": "Services" }, services.map(serviceRow)));
