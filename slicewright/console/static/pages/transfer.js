// Import and export of contract files, TOSCA recipes and subscriber lists.

import { call, get, mayEdit, url } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { number } from "../lib/format.js";
import { Feed } from "../lib/live.js";
import { attempt, tell } from "../parts/dialog.js";
import { checkbox } from "../parts/fields.js";
import { review } from "../parts/review.js";
import { card, notice } from "../parts/widgets.js";

const MAX_BYTES = 128 * 2 ** 20;

export function transfer() {
  const options = { prune: false };
  const subscribers = new Feed(() => get("subscribers/count"), 60);
  let faults = [];

  async function take(file) {
    faults = file.size > MAX_BYTES ? [`${file.name} is larger than 128 MiB`] : [];
    if (faults.length) return;
    // The bytes as they are: the server knows the encodings, and what is applied is what was reviewed.
    const body = await file.arrayBuffer(), { name } = file, { prune } = options;
    const isCsv = /\.(csv|tsv|txt|xlsx?)$/i.test(name);
    const send = (dry_run) => isCsv
      ? call("POST", "subscribers", { body, query: { name, dry_run, replace: prune } })
      : call("POST", dry_run ? "preview" : "apply", { body, query: { name, prune } });
    review({ title: `Import ${name}`, dryRun: await send(true), act: () => send(false).then(() => tell(`${name} is applied.`)) });
  }

  function refuse(error) {
    const placed = ({ file, line, message }) => `${file}${line ? `:${line}` : ""}: ${message}`;
    faults = error.problems.length ? error.problems.map(placed) : [error.message];
  }

  async function onchange({ target }) {
    if (target.files.length) await attempt("import", () => take(target.files[0]), refuse);
    target.value = "";
  }

  const download = (text, name, path, query) => h("a.button", { href: url(path, query), download: name }, text);
  const view = () =>
    h("div.columns.even",
      mayEdit() && card("Import", null, h("div.stack",
        h("p.quiet", "Contracts as YAML or JSON, a TOSCA recipe, or subscribers as CSV. You see the changes first."),
        checkbox("Delete the contracts (for CSV, the subscribers) that the file leaves out", options, "prune"),
        h("input", { type: "file", "aria-label": "File to import", onchange }),
        faults.length > 0 && notice("bad", h("strong", "Nothing was changed."), h("ul", faults.map((text) => h("li", text)))))),
      card("Export", null, h("div.stack",
        h("p.quiet", "Each file can be imported again.",
          subscribers.data && ` Subscriber entries: ${number(subscribers.data.entries)}.`,
          subscribers.data?.in_export === false && " Only the CSV holds so many."),
        h("div.downloads",
          download("Contracts (YAML)", "contracts.yaml", "export"),
          download("Recipe (TOSCA)", "slicewright.tosca.yaml", "export", { format: "tosca" }),
          download("Subscribers (CSV)", "subscribers.csv", "subscribers")))));
  return { view, subscribers };
}
