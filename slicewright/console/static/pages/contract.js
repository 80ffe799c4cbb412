// Creates or edits one contract.

import { call, get, mayEdit } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { Feed } from "../lib/live.js";
import { attempt, busy, tell } from "../parts/dialog.js";
import { siteNames } from "../parts/edge.js";
import { focusOn } from "../parts/fields.js";
import { review } from "../parts/review.js";
import { button, empty, fed, heading, notice } from "../parts/widgets.js";
import { PRESETS, contractOf, controlOf, draftOf, planeDraft, repeatedPlanes } from "./contract-draft.js";
import { planeFields, serviceFields } from "./contract-fields.js";

export const contractAddress = (name) => `#/contracts/edit?${new URLSearchParams({ name })}`;

const newPlane = () => planeDraft("", PRESETS[0].values);

/** `name` is null for a new contract. */
export function contractPage(name) {
  let draft = null, pristine, version, errors = {};
  const stored = () => contracts.data?.find((each) => each.name === name);
  const catalog = new Feed(() => get("catalog"), 30, () => null);
  const sites = new Feed(siteNames, 60, () => null);
  const contracts = new Feed(async () => {
    const all = (await get("contracts")).contracts;
    if (!draft) start(all);
    return all;
  }, 60);

  function start(all) {
    const blank = { name: "", contract: { planes: {} }, default: !all.some((each) => each.default), version: null };
    const from = name === null ? blank : all.find((each) => each.name === name);
    if (!from) return;
    draft = draftOf(from);
    if (!draft.planes.length) draft.planes.push(newPlane());
    [pristine, version, errors] = [JSON.stringify(draft), from.version, {}];
  }

  function showErrors(found) {
    errors = found;
    focusOn("[aria-invalid]");
  }

  async function submit() {
    const faults = { ...repeatedPlanes(draft), ...(!draft.name.trim() && { name: "a contract needs a name" }) };
    showErrors(faults);
    if (Object.keys(faults).length) return;
    const json = { name: draft.name.trim(), contract: contractOf(draft), default: draft.default, version };
    const save = (dry_run) => call("POST", "contracts", { json, query: { dry_run } });
    const act = async () => {
      await save(false);
      pristine = JSON.stringify(draft);
      tell(`${json.name} is saved.`);
      location.hash = name === null ? "#/" : "#/contracts";
    };
    review({ title: name === null ? `Create ${json.name}` : `Change ${name}`, dryRun: await save(true), act });
  }

  function refuse(error) {
    const found = error.problems.length ? {} : { [error.status === 409 && name === null ? "name" : "other"]: error.message };
    for (const { field, message } of error.problems) {
      const id = controlOf(draft, field);
      const cause = id === "other" ? message : message.replace(/^\w+: /, "");
      found[id] = found[id] ? `${found[id]}; ${cause}` : cause;
    }
    showErrors(found);
  }

  function addPlane() {
    draft.planes.push(newPlane());
    focusOn(`#plane-${draft.planes.at(-1).key}-name`);
  }

  function conflict() {
    if (name === null || stored()?.version === version) return null;
    if (!stored()) return notice("bad", `${name} has been deleted since you opened it.`);
    return notice("busy", h("strong", `${name} has been edited since you opened it. `), "Saving is refused, so that the other edit is not lost. ",
      button("Load the new version", () => start(contracts.data)));
  }

  const form = () => !draft ? empty("There is no such contract.") :
    h("form.stack", { onsubmit: () => attempt("review", submit, refuse) },
      conflict(),
      h("fieldset.stack", { disabled: !mayEdit() },
        serviceFields(draft, errors, name !== null, catalog.data?.architectures ?? []),
        draft.planes.map((plane) => planeFields(draft, plane, errors, sites.data ?? []))),
      errors.other && notice("bad", errors.other),
      mayEdit() && h("div.form-end",
        button("Add a plane", addPlane, { id: "add-plane" }),
        h("div.actions", h("a.button", { href: "#/contracts" }, "Cancel"), h("button.primary", busy("review"), "Review changes"))));

  const title = name === null ? "New contract" : `Contract ${name}`;
  return {
    title,
    view: () => [heading(title, mayEdit() ? "Nothing is applied until you have seen the changes." : "You may only read."), fed(contracts, form)],
    feeds: [contracts, catalog, sites],
    unsaved: () => draft !== null && JSON.stringify(draft) !== pristine,
  };
}
