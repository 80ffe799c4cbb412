import { call } from "../lib/api.js";
import { h, redraw } from "../lib/dom.js";
import { clock, rates } from "../lib/format.js";
import { live } from "../lib/live.js";
import { attempt, busy } from "../parts/dialog.js";
import { textField, ueErrors } from "../parts/fields.js";
import { card, facts, heading, notice } from "../parts/widgets.js";

function route(selection) {
  const service = live.status.services.find((each) => each.name === selection.service);
  const plane = service?.planes.find((each) => each.name === selection.plane);
  return facts([
    ["Service", [selection.service, h("div.quiet", `SPGW-C ${selection.spgwc}`)]],
    ["Plane", [plane ? h("a", { href: `#/planes/${plane.id}` }, plane.name) : selection.plane, h("div.quiet.rates", rates(selection))]],
    ["Replica", [selection.replica, h("div.quiet", `SPGW-U ${selection.spgwu}`)]],
  ]);
}

export function lookupPage(imsi) {
  const values = { imsi: imsi ?? "", apn: "" };
  let answer = null, errors = {};

  async function explain() {
    const json = { imsi: values.imsi.trim(), apn: values.apn.trim() || null };
    answer = { ...(await call("POST", "explain", { json })), time: Date.now() / 1000 };
    errors = {};
  }

  function fail(error) {
    answer = null;
    errors = ueErrors(error);
  }

  if (imsi) attempt("explain", explain, fail).then(redraw);

  const view = () => [
    heading("Where would this IMSI go?", "The NSSF answers as it would for a real attach, and records nothing."),
    h("form.card.toolbar", { onsubmit: () => attempt("explain", explain, fail) },
      textField("IMSI", values, "imsi", { inputmode: "numeric", placeholder: "001010000000001", error: errors.imsi }),
      textField("APN (optional)", values, "apn", { error: errors.apn }),
      h("button.primary", busy("explain"), "Explain")),
    h("div", { "aria-live": "polite" },
      errors.other && notice("bad", errors.other),
      answer && card(`IMSI ${answer.imsi}`, h("span.quiet", `as of ${clock(answer.time)}`),
        answer.selection && route(answer.selection),
        notice(answer.refused ? "bad" : "good", h("strong", answer.refused ? "Refused: " : "Why: "), answer.reason))),
  ];
  return { title: "IMSI lookup", view };
}
