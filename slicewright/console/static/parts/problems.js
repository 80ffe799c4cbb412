// Whatever is wrong, worst first, each with its cause.

import { h } from "../lib/dom.js";
import { kindName, milliseconds, percent } from "../lib/format.js";
import { allReplicas, live, replicasOf } from "../lib/live.js";
import { isOverBudget } from "./edge.js";
import { icon } from "./widgets.js";

const MOST_SHOWN = 4;
const TONES = ["bad", "busy", "wait"];

function* ofPlane(service, plane) {
  const href = `#/planes/${plane.id}`, replicas = replicasOf(service, plane);
  if (plane.shortage) yield { tone: "bad", href, what: `${plane.name} needs another replica`, cause: plane.shortage };
  const late = replicas.find((each) => isOverBudget(each, plane)), what = `${plane.name} is over its latency budget`;
  if (plane.latency_fault) yield { tone: "bad", href, what, cause: plane.latency_fault };
  else if (late && !plane.broken_out && service.breakout?.when !== "always") {
    yield { tone: "busy", href, what, cause: `${late.name} is ${milliseconds(late.round_trip_ms)} away, and the budget ${milliseconds(plane.latency_ms)}` };
  }
  const relief = replicas.find((each) => each.state === "ready" && each.selectable && !each.saturated && !each.draining && !each.spare);
  for (const replica of replicas.filter((each) => each.saturated)) {
    const cause = `at ${percent(replica.utilization)} of its capacity; ${relief ? `${relief.name} has room for new UEs` : "no other replica has room"}`;
    yield { tone: "busy", href, what: `${replica.name} is saturated`, cause };
  }
}

/** One cause can strike a hundred gateways, and is told once. */
function* faults(pending) {
  const faulty = pending.filter((each) => each.state !== "waiting");
  const sameness = ({ kind, name, state, reason }) => `${kind} ${state} ${reason.replaceAll(name, "").replace(/\d+/g, "")}`;
  for (const [first, ...others] of Map.groupBy(faulty, sameness).values()) {
    const what = `${kindName(first.kind)} ${first.name} ${first.state === "error" ? "has failed" : "is being retried"}`;
    yield { tone: "bad", what: others.length ? `${what}, and ${others.length} more like it` : what, cause: first.reason };
  }
}

function* found() {
  const { running, pending, services, cloud } = live.status;
  if (!running) yield { tone: "bad", what: "The orchestrator is not running", cause: "edits are stored, and come into force at the next start" };
  yield* faults(pending);
  if (running && allReplicas().some((each) => each.state === "ready" && each.sessions === null)) {
    yield { tone: "bad", what: "The NSSF does not answer", cause: "no new UE can be given a slice" };
  }
  for (const service of services) {
    if (running && service.state === "waiting") yield { tone: "wait", what: `${service.name} is not serving yet`, cause: service.reason };
    if (service.planes.length && service.planes.every((plane) => !plane.selectable)) {
      yield { tone: "busy", href: `#/planes/${service.planes[0].id}`, what: `${service.name} takes no new UEs`, cause: "all its planes are disabled" };
    }
    for (const plane of service.planes) yield* ofPlane(service, plane);
  }
  if (cloud.user_plane === false) yield { tone: "wait", what: "The testbed carries signalling only", cause: cloud.missing.join("; ") };
}

export const problems = () => [...found()].sort((a, b) => TONES.indexOf(a.tone) - TONES.indexOf(b.tone));

const line = ({ tone, what, cause, href }) =>
  h("li", { key: what, class: tone }, icon(tone),
    h("div", href ? h("a", { href }, what) : h("strong", what), cause && h("span.cause", cause)));

/** It always has a line, so that the page below does not jump when the first problem comes. */
export function problemList() {
  const all = problems(), { pending } = live.status;
  const calm = pending.length
    ? { tone: "wait", what: "Changes are being made", cause: `${kindName(pending[0].kind)} ${pending[0].name}: ${pending[0].reason}` }
    : { tone: "good", what: "All is well", cause: "everything that the contracts ask for is in force" };
  return h("section.problems", { "aria-label": "Problems" },
    h("ul", (all.length ? all.slice(0, MOST_SHOWN) : [calm]).map(line)),
    all.length > MOST_SHOWN &&
      h("details", h("summary", `${all.length - MOST_SHOWN} more`), h("ul", all.slice(MOST_SHOWN).map(line))));
}
