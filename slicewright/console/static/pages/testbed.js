import { call, get, mayEdit } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { percent, rate } from "../lib/format.js";
import { Feed, allReplicas, live, sessionsOf, threshold } from "../lib/live.js";
import { attempt, busy, tell } from "../parts/dialog.js";
import { focusOn, selectField, textField, ueErrors } from "../parts/fields.js";
import { network } from "../parts/network.js";
import { badge, button, card, empty, fed, heading, notice, table } from "../parts/widgets.js";

const DURATIONS = [["30", "30 seconds"], ["120", "2 minutes"], ["600", "10 minutes"]];
// The last two digits may choose the service and the plane, and a twin takes several UEs on one plane.
const following = (imsi) => String(BigInt(imsi) + 100n).padStart(imsi.length, "0");

function advice(ues) {
  const last = ues?.at(-1);
  const plane = live.status.services.find((each) => each.name === last?.service)?.planes.find((each) => each.name === last.plane);
  if (!plane) return `Attach UEs and load them. At ${percent(threshold())} of a replica's capacity, its plane gets a twin.`;
  const needed = Math.ceil((threshold() * plane.capacity_bps) / plane.downrate_bps);
  return `A replica of ${plane.name} carries ${rate(plane.capacity_bps)}. Load ${needed} of its UEs to make a twin appear.`;
}

export function testbedPage() {
  const values = { imsi: "001010000000001", apn: "", seconds: "120", delay: null };
  let errors = {};
  const attached = new Feed(async () => ({ ...(await get("ues")), time: Date.now() }), 10, () => sessionsOf(allReplicas()));

  async function attach() {
    const ue = await call("POST", "ues", { json: { imsi: values.imsi.trim(), apn: values.apn.trim() || null } });
    [values.imsi, errors] = [following(ue.imsi), {}];
    await attached.reload();
  }

  function refuse(error) {
    errors = ueErrors(error);
  }

  function action(ue, label, method, path, json) {
    const name = `${path} ${ue.imsi}`;
    const act = async () => {
      await call(method, `ues/${ue.imsi}${path}`, { json });
      await attached.reload();
      if (!path) focusOn("#imsi");
    };
    return button(label, () => attempt(name, act), { ...busy(name), "aria-label": `${label} ${ue.imsi}` });
  }

  function row(ue, time) {
    const left = ue.load?.running ? Math.round(ue.load.seconds_left - (Date.now() - time) / 1000) : 0;
    const load = left > 0 ? badge({ tone: "wait", label: `${rate(ue.downrate_bps)}, ${left} s left` })
      : ue.load?.error ? h("span.error", ue.load.error) : h("span.quiet", "idle");
    const replica = allReplicas().find((each) => each.address === ue.spgwu);
    const actions = mayEdit() && h("div.actions",
      left > 0 ? action(ue, "Stop", "DELETE", "/load") : action(ue, "Load", "POST", "/load", { seconds: Number(values.seconds) }),
      action(ue, "Detach", "DELETE", ""));
    return { key: `${ue.imsi} ${ue.apn}`, cells: [h("code", ue.imsi), ue.address, ue.service, replica?.name ?? ue.spgwu, load, actions] };
  }

  function list({ ues, unavailable, time }) {
    if (unavailable) return notice("wait", unavailable);
    if (!ues.length) return empty("No UE is attached.");
    return table(["IMSI", "Address", "Service", "Replica", "Load", ""], ues.map((ue) => row(ue, time)));
  }

  function link() {
    values.delay ??= String(live.status.cloud.delay_ms);
    async function set() {
      await call("PUT", "testbed/delay", { json: { delay_ms: values.delay.trim() ? Number(values.delay) : null } });
      tell(`The link's delay is ${Number(values.delay)} ms.`);
      errors = {};
    }
    const fail = (error) => (errors = { delay: error.fields.delay_ms ?? error.message });
    return card("Link between edge and core", null,
      h("form.toolbar", { onsubmit: () => attempt("delay", set, fail) },
        textField("Delay in ms", values, "delay", { inputmode: "decimal", error: errors.delay, hint: "Raise it past a plane's budget, and watch" }),
        h("button", busy("delay"), "Set")));
  }

  const view = () => [
    heading("Testbed", advice(attached.data?.ues)),
    card("UEs", null,
      mayEdit() && h("form.toolbar", { onsubmit: () => attempt("attach", attach, refuse) },
        textField("IMSI", values, "imsi", { inputmode: "numeric", error: errors.imsi }),
        textField("APN (optional)", values, "apn", { error: errors.apn }),
        h("button.primary", busy("attach"), "Attach"),
        h("div.apart", selectField("A load lasts", values, "seconds", DURATIONS))),
      errors.other && notice("bad", errors.other),
      fed(attached, list)),
    mayEdit() && live.status.cloud.user_plane && link(),
    card("Network", null, network()),
  ];
  return { title: "Testbed", view, feeds: [attached] };
}
