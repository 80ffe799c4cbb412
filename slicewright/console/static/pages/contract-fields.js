// The contract form's controls. `errors` are by the control's id.

import { mayEdit } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { checkbox, focusOn, selectField, textField } from "../parts/fields.js";
import { button, card } from "../parts/widgets.js";
import { PRESETS, choosePreset, planeName, presetOf } from "./contract-draft.js";

const SCALING = [["reactive", "Reactive"], ["predictive", "Predictive"], ["fixed", "Fixed"]];

const BREAKOUT = [["", "Never"], ["always", "Always"], ["over-budget", "While over a latency budget"]];

function kept({ unshown }) {
  const keys = Object.keys(unshown);
  return keys.length > 0 && h("p.quiet.small", "Kept as it is, and edited by file: ", h("code", keys.join(", ")));
}

export function serviceFields(draft, errors, isStored, architectures) {
  const text = (label, key, props) => textField(label, draft, key, { error: errors[key], ...props });
  const usable = architectures.filter((each) => each.spgwc && each.spgwu);
  const build = usable.find((each) => (each.vendor ?? "") === draft.vendor)?.spgwu;
  return card("Service", null, h("div.stack",
    h("div.grid",
      text("Name", "name", { readonly: isStored }),
      text("APN", "apn", { hint: "Optional. What a 4G UE asks for" }),
      text("S-NSSAI", "snssai", { hint: "Optional. For 5G: 1, or 1-00ab1f" }),
      selectField("Vendor", draft, "vendor", usable.map(({ vendor }) => [vendor ?? "", vendor ?? "Default"]),
        { error: errors.vendor, hint: build && `${build.image} on ${build.flavor}` }),
      text("Description", "description", { wide: true }),
      selectField("Local breakout", draft, "breakout", BREAKOUT),
      draft.breakout && text("Destinations", "destinations", { hint: "Such as 10.0.10.0/24. UE to UE is included" })),
    checkbox("Default: subscribers that nothing else matches go here", draft, "default"),
    kept(draft),
    h("details", h("summary", "Limits and 5G"), h("div.grid",
      text("Number", "number", { placeholder: "next free", hint: "What an IMSI's digit selects" }),
      text("Most UEs", "max_sessions", { placeholder: "no limit" }),
      text("PLMNs", "plmns", { placeholder: "all", hint: "Such as 001-01, 208-93" }),
      text("Tracking areas", "tacs", { placeholder: "all", hint: "In hex, such as 00001a" }),
      text("NRF", "nrf", { hint: "Its URL" }),
      text("Slice instance", "nsi_id")))));
}

export function planeFields(draft, plane, errors, siteNames) {
  const id = (key) => `plane-${plane.key}-${key}`, name = planeName(draft, plane);
  const text = (label, key, props) => textField(label, plane, key, { id: id(key), error: errors[id(key)], ...props });
  const presets = PRESETS.map((each) => [each.name, `${each.name} (↑ ${each.values.uprate}, ↓ ${each.values.downrate})`]);
  const onchange = (event) => choosePreset(plane, event.target.value);
  const sites = [...new Set(["", ...siteNames, plane.site])];
  const remove = () => {
    draft.planes.splice(draft.planes.indexOf(plane), 1);
    focusOn("#add-plane");
  };
  return h("div", { key: plane.key },
    card(`Plane ${name}`, mayEdit() && draft.planes.length > 1 && button("Remove", remove, { "aria-label": `Remove ${name}` }),
      h("div.stack",
        h("div.grid",
          text("Plane name", "name", { placeholder: name, readonly: plane.stored }),
          selectField("QoS preset", { preset: presetOf(plane)?.name ?? "" }, "preset",
            presetOf(plane) ? presets : [["", "Custom"], ...presets], { id: id("preset"), onchange }),
          text("Uprate", "uprate", { hint: "For each UE" }),
          text("Downrate", "downrate", { hint: "For each UE" }),
          text("Capacity", "capacity", { placeholder: "twice the downrate", hint: "One replica's downlink" }),
          selectField("Scaling", plane, "scaling", SCALING, { id: id("scaling"), error: errors[id("scaling")] }),
          text("Minimum replicas", "min", { placeholder: "1", inputmode: "numeric" }),
          text("Maximum replicas", "max", { placeholder: "4", inputmode: "numeric" }),
          selectField("Site", plane, "site", sites.map((site) => [site, site || "Any"]), { id: id("site"), error: errors[id("site")] }),
          text("Latency budget", "latency", { placeholder: "none", hint: "Round trip from the RAN, such as 30 ms" })),
        kept(plane),
        h("details", h("summary", "Spares and more"), h("div.stack",
          h("div.grid",
            text("Warm spares", "spare", { placeholder: "0", inputmode: "numeric" }),
            text("Plane number", "number", { placeholder: "next free" }),
            text("Plane description", "description", { wide: true })),
          checkbox("Takes new UEs", plane, "selectable"))))));
}
