// The architectures that a contract can choose by its vendor.

import { call, get, mayEdit } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { Feed } from "../lib/live.js";
import { attempt, busy, tell } from "../parts/dialog.js";
import { selectField, textField } from "../parts/fields.js";
import { review } from "../parts/review.js";
import { card, fed, heading, notice, table } from "../parts/widgets.js";
import { contractAddress } from "./contract.js";

const GATEWAYS = { VSPGWCVendor: "SPGW-C", VSPGWUVendor: "SPGW-U" };
const SOFTWARE = [["", "As now"], ["standin", "Stand-ins"], ["oai", "OpenAirInterface"]];
const BLANK = { name: "", software: "", "SPGW-C image": "", "SPGW-C flavor": "", "SPGW-U image": "", "SPGW-U flavor": "" };

/** A TOSCA recipe, so that the vendors, images and flavors are made in one transaction. */
function recipe(values) {
  const nodes = {};
  for (const [model, gateway] of Object.entries(GATEWAYS)) {
    const requirements = [];
    for (const [link, type] of [["image", "Image"], ["flavor", "Flavor"]]) {
      const name = values[`${gateway} ${link}`].trim();
      if (!name) continue;
      nodes[`${link} ${name}`] = { type: `tosca.nodes.${type}`, properties: { name } };
      requirements.push({ [link]: `${link} ${name}` });
    }
    const properties = { name: values.name.trim(), ...(values.software && { software: values.software }) };
    nodes[gateway] = { type: `tosca.nodes.${model}`, properties, requirements };
  }
  return JSON.stringify({ tosca_definitions_version: "tosca_simple_yaml_1_0", topology_template: { node_templates: nodes } });
}

const build = (each) => (each ? [each.image, h("div.quiet.small", `${each.flavor} · ${each.software}`)] : h("span.quiet", "none"));

const row = ({ vendor, spgwc, spgwu, contracts }) => ({
  key: `vendor ${vendor ?? ""}`,
  cells: [
    [h("strong", vendor ?? "Default"), !(spgwc && spgwu) && h("div.quiet.small", "A contract needs both gateways")],
    build(spgwc),
    build(spgwu),
    contracts.length ? contracts.map((name, index) => [index > 0 && ", ", h("a", { href: contractAddress(name) }, name)]) : "–",
  ],
});

export function catalogPage() {
  const catalog = new Feed(() => get("catalog"), 60), values = { ...BLANK };
  let error = null;

  async function submit() {
    const send = (path, body) => call("POST", path, { body, query: { name: "vendor" } }), body = recipe(values);
    error = null;
    review({
      title: `Save ${values.name.trim()}`,
      dryRun: await send("preview", body),
      act: async () => {
        await send("apply", body);
        tell(`${values.name.trim()} is in the catalog.`);
        Object.assign(values, BLANK);
      },
    });
  }

  const refuse = (failure) => (error = failure.problems.map((each) => each.message).join("; ") || failure.message);
  const view = () => [
    heading("Catalog", "Which image and flavor serve a contract. A contract chooses by its vendor."),
    h("section.card", fed(catalog, (data) => table(["Vendor", "SPGW-C", "SPGW-U", "Contracts"], data.architectures.map(row)))),
    mayEdit() && card("Add or change a vendor", null,
      h("form.stack", { onsubmit: () => attempt("vendor", submit, refuse) },
        h("div.grid", textField("Vendor name", values, "name", { required: true }), selectField("Software", values, "software", SOFTWARE)),
        h("div.grid", Object.keys(BLANK).filter((key) => key.startsWith("SPGW")).map((key) =>
          textField(key, values, key, { id: key.replace(" ", "-"), placeholder: "as now" }))),
        error && notice("bad", error),
        h("div.actions", h("button.primary", busy("vendor"), "Review changes")))),
  ];
  return { title: "Catalog", view, feeds: [catalog] };
}
