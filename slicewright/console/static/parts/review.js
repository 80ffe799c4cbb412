// Shows a dry run's changes, and whether they fit the cloud, before they are made.

import { h } from "../lib/dom.js";
import { count, fieldChange, kindName, number, sentence } from "../lib/format.js";
import { ask } from "./dialog.js";
import { notice } from "./widgets.js";

const MOST_SHOWN = 200;
const VERBS = { create: "+ create", update: "~ change", delete: "− delete" };
// Of a new object, what its line or its plane says already.
const OBVIOUS = new Set(["name", "owner", "contract", "service", "spare", "surplus", "draining"]);

function details({ action, kind, fields }) {
  const telling = ([name, [, value]]) =>
    action !== "create" ||
    (kind === "VSPGWUTenant" ? ["plane", "vspgwu_vendor"].includes(name) : !OBVIOUS.has(name) && value !== true && value !== 0);
  return Object.entries(fields).filter(telling).map((field) => fieldChange(action, ...field)).join(" · ");
}

function verdict({ fits, reason, slots_left }) {
  if (fits === null) return notice("wait", h("strong", "Not known whether it fits. "), reason);
  if (!fits) return notice("bad", h("strong", "Does not fit. "), sentence(reason), " The rest would wait for room.");
  return notice("good", h("strong", "Fits. "), sentence(reason), ` That leaves ${count(slots_left, "slot")} for twins.`);
}

export function review({ title, verb = "Apply", dryRun: { changes, fit }, warning, act }) {
  const body = () => [
    fit && changes.length > 0 && verdict(fit),
    warning && notice("busy", warning),
    changes.length === 0 && h("p", "Nothing would change."),
    h("ul.changes", changes.slice(0, MOST_SHOWN).map((change) =>
      h("li",
        h("span.verb", { class: change.action }, VERBS[change.action]),
        h("div", `${kindName(change.kind)} `, h("strong", change.name), h("p.quiet", details(change)))))),
    changes.length > MOST_SHOWN && h("p.quiet", `And ${number(changes.length - MOST_SHOWN)} more.`),
  ];
  const misfit = fit?.fits === false;
  const danger = misfit || changes.some((change) => change.action === "delete");
  ask({ title, body, verb: misfit ? `${verb} anyway` : verb, danger, act: changes.length > 0 && act });
}
