import { call, get, mayEdit } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { count, number, rates } from "../lib/format.js";
import { Feed, live, sessionsOf } from "../lib/live.js";
import { attempt, tell } from "../parts/dialog.js";
import { placement } from "../parts/edge.js";
import { review } from "../parts/review.js";
import { badge, button, condition, empty, fed, heading, table } from "../parts/widgets.js";
import { contractAddress } from "./contract.js";
import { snssaiText } from "./contract-draft.js";
import { transfer } from "./transfer.js";

const remove = (service) =>
  attempt("delete", async () => {
    const send = (dry_run) => call("DELETE", "contracts", { query: { name: service.name, dry_run } });
    const sessions = sessionsOf(service.replicas);
    review({
      title: `Delete ${service.name}?`,
      verb: "Delete",
      dryRun: await send(true),
      warning: sessions > 0 && `${count(sessions, "UE")} will be cut off.`,
      act: () => send(false).then(() => tell(`${service.name} is deleted.`)),
    });
  });

function row(service, stored) {
  const { description, apn, snssai, vendor } = stored?.contract ?? {};
  const selectors = [apn && `APN ${apn}`, snssai && `S-NSSAI ${snssaiText(snssai)}`, stored?.default && "default"].filter(Boolean);
  const verb = mayEdit() ? "Edit" : "View";
  const cells = [
    [h("strong", service.name), description && h("div.quiet.small", description)],
    badge(condition(service)),
    service.planes.map((plane) =>
      h("div.plane-line", h("a", { href: `#/planes/${plane.id}` }, plane.name), h("span.quiet.rates", rates(plane)),
        h("span.quiet.small", placement(plane)))),
    selectors.length ? selectors.map((text) => h("div", text)) : h("span.quiet", "IMSI only"),
    vendor ?? h("span.quiet", "default"),
    number(sessionsOf(service.replicas)),
    h("div.actions",
      h("a.button", { href: contractAddress(service.name), "aria-label": `${verb} ${service.name}` }, verb),
      mayEdit() && button("Delete", () => remove(service), { "aria-label": `Delete ${service.name}` })),
  ];
  return { key: service.name, cells };
}

function list({ contracts }) {
  const stored = new Map(contracts.map((each) => [each.name, each])), { services } = live.status;
  if (!services.length) return empty("There are no contracts. A contract sells one service, with one or more planes.");
  return table(["Contract", "State", "Planes", "Chosen by", "Vendor", "UEs", ""], services.map((each) => row(each, stored.get(each.name))));
}

export function contractsPage() {
  const contracts = new Feed(() => get("contracts"), 60), files = transfer();
  const view = () => [
    heading("Contracts", "The slices that the network offers.",
      mayEdit() && h("a.button.primary", { href: "#/contracts/new" }, "New contract")),
    h("section.card", { "aria-label": "Contracts" }, fed(contracts, list)),
    files.view(),
  ];
  return { title: "Contracts", view, feeds: [contracts, files.subscribers] };
}
