// What an operator can do to a plane and its replicas. Each says beforehand what will follow.

import { call } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { ask, attempt, tell } from "../parts/dialog.js";
import { siteNames } from "../parts/edge.js";
import { checkbox, selectField } from "../parts/fields.js";
import { review } from "../parts/review.js";

const editPlane = (plane, json) => call("PUT", `xosapi/v1/contracts/planes/${plane.id}`, { json });
const editReplica = (replica, json) => call("PUT", `xosapi/v1/vspgwu/vspgwutenants/${replica.id}`, { json });

export const addReplica = (plane) =>
  attempt("add replica", async () => {
    const add = (dry_run) => call("POST", `planes/${plane.id}/replicas`, { query: { dry_run } });
    review({
      title: `Add a replica to ${plane.name}`,
      verb: "Add",
      dryRun: await add(true),
      warning: "The plane's minimum rises to include it, or it would be drained as soon as it is idle.",
      act: () => add(false).then(() => tell(`${plane.name} has a new replica.`)),
    });
  });

export function togglePlane(plane) {
  const act = () => editPlane(plane, { selectable: !plane.selectable });
  if (!plane.selectable) return attempt("enable plane", act);
  const body = () => h("p", "None of its replicas will take new UEs. Those that are attached stay.");
  return ask({ title: `Disable ${plane.name}?`, body, verb: "Disable", danger: true, act });
}

export const toggleReplica = (replica) =>
  attempt(`toggle ${replica.id}`, async () => {
    await editReplica(replica, { selectable: !replica.selectable });
    tell(replica.selectable ? `${replica.name} takes no new UEs, and keeps those it has.` : `${replica.name} is enabled.`);
  });

export const move = (replica) => attempt("move", async () => askWhere(replica, await siteNames()));

function askWhere(replica, sites) {
  const choice = { site: sites.find((name) => name !== replica.site) ?? "" };
  const body = () => [
    h("p", "It keeps its UEs, and stays at the site that you choose whatever its latency budget calls for."),
    selectField("Site", choice, "site", [...sites.map((name) => [name, name]), ["", "Leave it to the latency budget"]]),
  ];
  const act = () => call("POST", "move", { json: { replica: replica.name, site: choice.site || null } });
  return ask({ title: `Move ${replica.name}`, body, verb: "Move", act });
}

export function toggleFunction(service, step) {
  const which = { service: service.name, function: step.name };
  return attempt(`chain ${step.name}`, () => (step.running ? call("DELETE", "chain", { query: which }) : call("PUT", "chain", { json: which })));
}

export function toggleDrain(replica, plane, replicas) {
  if (replica.draining) {
    return attempt(`drain ${replica.id}`, () => editReplica(replica, { draining: false, surplus: false, drain_deadline: null }));
  }
  const left = replicas.filter((each) => !each.draining && !each.spare && each.id !== replica.id).length;
  const needed = left < plane.min_replicas, choice = { lower: false };
  const body = () => [
    h("p", `It has ${count(replica.sessions, "UE")} and will take no new ones. It is deleted once it is empty, or at the drain deadline.`),
    needed && h("p", `${plane.name} has a minimum of ${plane.min_replicas}, so a new replica will take its place.`),
    needed && left > 0 && checkbox(`Lower the minimum to ${left} instead`, choice, "lower"),
  ];
  async function act() {
    if (choice.lower) await editPlane(plane, { min_replicas: left });
    await editReplica(replica, { draining: true });
  }
  return ask({ title: `Drain ${replica.name}?`, body, verb: "Drain", danger: true, act });
}
