import { get, mayEdit } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { eventLog } from "../lib/event-log.js";
import { milliseconds, number, percent, rate } from "../lib/format.js";
import { Feed, live, replicasOf, sessionsOf } from "../lib/live.js";
import { chart } from "../parts/chart.js";
import { busy } from "../parts/dialog.js";
import { pathOf, roundTrip } from "../parts/edge.js";
import { eventList } from "../parts/event-list.js";
import { selectField } from "../parts/fields.js";
import { badge, button, card, choices, condition, empty, fed, heading, loadBar, notice, table } from "../parts/widgets.js";
import { contractAddress } from "./contract.js";
import { addReplica, move, toggleDrain, toggleFunction, togglePlane, toggleReplica } from "./plane-actions.js";

const SPANS = [[300, "5 min"], [900, "15 min"], [3600, "1 h"], [21600, "6 h"]];
const MORE = 25, MORE_UES = 100, MOST_UES = 10_000;

function find(id) {
  const service = live.status.services.find((each) => each.planes.some((plane) => plane.id === id));
  const plane = service?.planes.find((each) => each.id === id);
  return { service, plane, replicas: plane ? replicasOf(service, plane) : [] };
}

function eventsOf(service, plane, replicas) {
  const names = new Set([service, plane, ...replicas].map((each) => each.name));
  return (eventLog.data ?? []).filter((event) => names.has(event.subject) && (event.figures.service ?? service.name) === service.name);
}

function replicaRow(replica, plane, replicas) {
  const action = (label, act) => button(label, act, { "aria-label": `${label} ${replica.name}` });
  const cells = [
    h("strong", replica.name),
    [badge(condition(replica)), replica.reason && h("div.quiet.small", replica.reason)],
    h("div.load", { title: `up ${percent(replica.up_utilization)}, down ${percent(replica.down_utilization)}` },
      loadBar(replica), h("span.figure", percent(replica.utilization))),
    number(replica.sessions),
    replica.address ?? "–",
    [replica.site ?? "–", replica.node !== replica.site && h("span.quiet.small", ` ${replica.node ?? ""}`)],
    roundTrip(replica, plane),
    mayEdit() && h("div.actions",
      replica.site && action("Move", () => move(replica)),
      action(replica.selectable ? "Disable" : "Enable", () => toggleReplica(replica)),
      action(replica.draining ? "Keep" : "Drain", () => toggleDrain(replica, plane, replicas))),
  ];
  return { key: replica.id, cells };
}

function stepRow(step, service) {
  const verb = step.running ? "Stop" : "Start";
  const toggle = button(verb, () => toggleFunction(service, step), { "aria-label": `${verb} ${step.name}` });
  const cells = [h("strong", step.name), badge(step.standing), step.when, step.note || "–", mayEdit() && step.onDemand && h("div.actions", toggle)];
  return { key: step.name, cells };
}

export function planePage(id) {
  const shown = { seconds: 300, replicas: MORE, ues: MORE_UES, replica: "" }, pointer = {};
  const chosen = () => find(id).replicas.find((each) => String(each.id) === shown.replica) ?? find(id).replicas[0];
  const whileThere = (read) => async () => (find(id).plane ? read(find(id)) : null);

  const load = new Feed(whileThere(async () => {
    const { seconds } = shown;
    return { seconds, series: await get(`planes/${id}/load`, { seconds }) };
  }), 1, () => shown.seconds);
  const ues = new Feed(
    whileThere(() => (chosen().sessions ? get(`replicas/${chosen().id}/ues`, { limit: shown.ues }) : { ues: [], total: 0 })),
    30,
    // A replica's list is costly when it is long, so then it is not read again for every UE that comes.
    () => `${chosen()?.id} ${Math.min(chosen()?.sessions, MORE_UES)} ${shown.ues}`);
  const show = (change) => [Object.assign(shown, change), load.refresh(), ues.refresh()];

  const ueList = (data) => !data.total ? empty(chosen().sessions === null ? "The NSSF does not answer." : "This replica has no UEs.") : [
    h("ul.imsis", data.ues.map((ue) => h("li", h("a", { href: `#/lookup?imsi=${ue.imsi}` }, h("code", ue.imsi))))),
    data.total > data.ues.length && h("p.empty", `${number(data.ues.length)} of ${number(data.total)} `,
      shown.ues < MOST_UES && button("Show more", () => show({ ues: shown.ues * 10 }))),
  ];

  function view() {
    const { service, plane, replicas } = find(id);
    if (!plane) return [heading("No such plane"), empty("It may have been deleted. ", h("a", { href: "#/" }, "Back to the overview"))];
    page.title = plane.name;
    const events = eventsOf(service, plane, replicas);
    const trips = replicas.map((each) => each.round_trip_ms).filter((ms) => ms !== null), path = pathOf(service);
    const figures = [
      ["Each UE, up", rate(plane.uprate_bps)],
      ["Each UE, down", rate(plane.downrate_bps)],
      ["Each replica", rate(plane.capacity_bps)],
      ["Replicas", [replicas.length, h("small", ` min ${plane.min_replicas}, max ${plane.max_replicas}`)]],
      ["UEs", number(sessionsOf(replicas))],
      ["Round trip", [milliseconds(trips.length ? Math.max(...trips) : null), plane.latency_ms && h("small", ` of ${milliseconds(plane.latency_ms)}`)]],
    ];
    return [
      heading(plane.name, ["Plane ", plane.number, " of the contract ", h("a", { href: contractAddress(service.name) }, service.name)],
        mayEdit() && button(plane.selectable ? "Disable plane" : "Enable plane", () => togglePlane(plane)),
        mayEdit() && button("Add a replica", () => addReplica(plane), { class: "primary", ...busy("add replica") })),
      plane.shortage && notice("bad", h("strong", "It needs another replica: "), plane.shortage),
      plane.latency_fault && notice("bad", h("strong", "Over its latency budget: "), plane.latency_fault),
      !plane.selectable && notice("off", h("strong", "Disabled. "), "It takes no new UEs."),
      h("dl.figures", figures.map(([name, value]) => h("div", h("dt", name), h("dd", value)))),
      card("Utilization", choices("Time shown", SPANS, shown.seconds, (seconds) => show({ seconds })),
        fed(load, ({ series, seconds }) => chart(series, seconds, events, pointer))),
      card("Replicas", null,
        table(["Name", "State", "Load", "UEs", "Address", "Site, node", "Round trip", ""],
          replicas.slice(0, shown.replicas).map((replica) => replicaRow(replica, plane, replicas))),
        replicas.length > shown.replicas && h("p.empty", button(`Show all ${replicas.length}`, () => (shown.replicas = Infinity)))),
      path.length > 0 && card("Breakout and chain", h("span.quiet.small", `For all of ${service.name}`),
        table(["Function", "State", "In the path", "Details", ""], path.map((step) => stepRow(step, service)))),
      h("div.columns",
        card("UEs", null,
          selectField("On replica", { replica: String(chosen()?.id) }, "replica",
            replicas.map((each) => [String(each.id), `${each.name} (${number(each.sessions)})`]),
            { onchange: (event) => show({ replica: event.target.value, ues: MORE_UES }) }),
          fed(ues, ueList)),
        card("Events", null, fed(eventLog, () => eventList(events.slice(-12))))),
    ];
  }

  const page = { title: "Plane", view, feeds: [load, eventLog, ues] };
  return page;
}
