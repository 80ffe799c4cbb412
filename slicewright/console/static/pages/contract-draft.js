// Between a contract as a file states it and the form's text fields. The server alone judges the values.
// Keys for which the form has no control are kept in `unshown`, and go back as they came.

/** The first six are Table 2 of Diaz Rivera's thesis. Each is a name, an uprate, a downrate and a capacity. */
export const PRESETS = [
  ["Video", "10 Mbps", "20 Mbps", ""],
  ["Video plus", "15 Mbps", "30 Mbps", ""],
  ["Web", "5 Mbps", "10 Mbps", ""],
  ["Web light", "2 Mbps", "4 Mbps", ""],
  ["Web basic", "1 Mbps", "2 Mbps", ""],
  ["Stress test", "100 Mbps", "100 Mbps", ""],
  ["IoT", "64 kbps", "128 kbps", "10 Mbps"],
  ["Low latency", "5 Mbps", "5 Mbps", "100 Mbps", { latency: "30 ms", spare: "1" }], // Headroom keeps queues short.
].map(([name, uprate, downrate, capacity, more]) => ({ name, values: { uprate, downrate, capacity, ...more } }));

export const presetOf = (plane) =>
  PRESETS.find(({ values }) => ["uprate", "downrate", "capacity"].every((key) => values[key] === plane[key]));

/** What the preset being left had set goes with it. */
export function choosePreset(plane, name) {
  const chosen = PRESETS.find((each) => each.name === name);
  if (!chosen) return;
  for (const key of Object.keys(presetOf(plane)?.values ?? {})) plane[key] = "";
  Object.assign(plane, chosen.values);
}

const CONTRACT_KEYS = ["description", "number", "apn", "nrf", "nsi_id", "max_sessions", "vendor"];
const PLANE_KEYS = ["description", "number", "uprate", "downrate", "capacity", "scaling", "site", "latency"];
const REPLICA_KEYS = ["min", "max", "spare"];

const texts = (data, keys) => Object.fromEntries(keys.map((key) => [key, String(data?.[key] ?? "")]));
const filled = (values, keys) => Object.fromEntries(keys.map((key) => [key, values[key].trim()]).filter(([, text]) => text));
const without = (data, keys) => Object.fromEntries(Object.entries(data).filter(([key]) => !keys.includes(key)));
const words = (text) => text.split(/[\s,;]+/).filter(Boolean);

export const snssaiText = ({ sst, sd }) => (sd ? `${sst}-${sd}` : String(sst));

let planesMade = 0;

export const planeDraft = (name, data, stored = false) => ({
  ...texts({ scaling: "reactive", ...data }, PLANE_KEYS),
  ...texts(data.replicas, REPLICA_KEYS),
  unshown: without(data, [...PLANE_KEYS, ...REPLICA_KEYS, "replicas", "selectable"]),
  key: ++planesMade,
  name,
  stored,
  selectable: data.selectable ?? true,
});

export const draftOf = ({ name, contract, default: isDefault }) => ({
  ...texts(contract, CONTRACT_KEYS),
  name,
  unshown: without(contract, [...CONTRACT_KEYS, "snssai", "plmns", "tacs", "breakout", "planes"]),
  default: isDefault,
  snssai: contract.snssai ? snssaiText(contract.snssai) : "",
  plmns: (contract.plmns ?? []).map(({ mcc, mnc }) => `${mcc}-${mnc}`).join(", "),
  tacs: (contract.tacs ?? []).join(", "),
  breakout: contract.breakout?.when ?? "",
  destinations: (contract.breakout?.destinations ?? []).join(", "),
  planes: Object.entries(contract.planes).map(([planeName, data]) => planeDraft(planeName, data, true)),
});

/** A plane with no name is called after its contract: video1, video2. */
export const planeName = (draft, plane) =>
  plane.name.trim().normalize() || `${draft.name.trim().normalize() || "plane"}${draft.planes.indexOf(plane) + 1}`;

export function contractOf(draft) {
  const planeData = (plane) => ({
    ...plane.unshown,
    ...filled(plane, PLANE_KEYS),
    selectable: plane.selectable,
    replicas: filled(plane, REPLICA_KEYS),
  });
  return {
    ...draft.unshown,
    ...filled(draft, [...CONTRACT_KEYS, "snssai"]),
    plmns: words(draft.plmns),
    tacs: words(draft.tacs),
    ...(draft.breakout && { breakout: { when: draft.breakout, destinations: words(draft.destinations) } }),
    planes: Object.fromEntries(draft.planes.map((plane) => [planeName(draft, plane), planeData(plane)])),
  };
}

/** What the server could not see: an object holds each key once. */
export function repeatedPlanes(draft) {
  const names = draft.planes.map((plane) => planeName(draft, plane));
  const repeated = draft.planes.filter((_, index) => names.indexOf(names[index]) < index);
  return Object.fromEntries(repeated.map((plane) => [`plane-${plane.key}-name`, "another plane has this name"]));
}

/** The id of the control that a problem's dotted path means. Names may hold dots themselves. */
export function controlOf(draft, path) {
  const within = (text, prefix) => (`${text}.`.startsWith(`${prefix}.`) ? text.slice(prefix.length + 1) : null);
  const rest = within(path ?? "", `contracts.${draft.name.trim().normalize()}`);
  if (rest === null) return "other";
  for (const plane of draft.planes.toSorted((a, b) => planeName(draft, b).length - planeName(draft, a).length)) {
    const key = within(rest, `planes.${planeName(draft, plane)}`)?.split(".").at(-1).replace(/_(bps|ms)$/, "");
    if (key === undefined) continue;
    const control = { "": "name", replicas: "max" }[key] ?? key;
    if (["name", ...PLANE_KEYS, ...REPLICA_KEYS].includes(control)) return `plane-${plane.key}-${control}`;
  }
  const key = rest.split(".")[0] || "name";
  if (key === "breakout") return "destinations";
  return ["name", "snssai", "plmns", "tacs", ...CONTRACT_KEYS].includes(key) ? key : "other";
}
