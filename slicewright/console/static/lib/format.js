const UNITS = [[1e9, "Gbps"], [1e6, "Mbps"], [1e3, "kbps"], [1, "bps"]];

export function rate(bps) {
  const [size, unit] = UNITS.find(([size]) => bps >= size) ?? UNITS.at(-1);
  return `${Number((bps / size).toPrecision(4))} ${unit}`;
}

export const rates = (each) => `↑ ${rate(each.uprate_bps)}  ↓ ${rate(each.downrate_bps)}`;
export const percent = (share) => (share == null ? "–" : `${Math.round(share * 100)}%`);
export const milliseconds = (ms) => (ms == null ? "–" : `${Number(ms.toFixed(ms < 100 ? 1 : 0))} ms`);
export const number = (value) => (value == null ? "–" : value.toLocaleString("en"));
export const count = (value, noun) => `${number(value)} ${noun}${value === 1 ? "" : "s"}`;
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** Only for the API's fixed phrases: a name at the start would lose its case. */
export const sentence = (text) => `${capital(text)}.`;

const CLOCK = new Intl.DateTimeFormat("en-GB", { timeStyle: "medium" });
const DAY = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short" });

export const clock = (seconds) => CLOCK.format(seconds * 1000);

export function moment(seconds) {
  const day = DAY.format(seconds * 1000);
  return day === DAY.format(Date.now()) ? clock(seconds) : `${day} ${clock(seconds)}`;
}

const KINDS = { VSPGWUTenant: "SPGW-U", VSPGWCTenant: "SPGW-C", VBBUTenant: "eNB", VMMETenant: "MME",
  VHSSTenant: "HSS", NSSFTenant: "NSSF", DataNetworkTenant: "Data network", SelectionRule: "Selection rule",
  VSPGWUVendor: "SPGW-U vendor", VSPGWCVendor: "SPGW-C vendor",
  ProbeTenant: "Probe", BreakoutTenant: "Breakout", ChainTenant: "Chained function" };

export const kindName = (kind) => KINDS[kind] ?? kind;

const IN_MBPS = new Set(["uprate", "downrate", "capacity"]);

/** One field of a change, such as "downrate 20 Mbps → 30 Mbps". */
export function fieldChange(action, name, [before, after]) {
  const shown = (value) =>
    value == null ? "unset" : IN_MBPS.has(name) ? rate(value * 1e6) : name.endsWith("_ms") ? milliseconds(value) : String(value);
  const label = name.replace(/_ms$/, "").replaceAll("_", " ");
  return action === "create" || before == null ? `${label} ${shown(after)}` : `${label} ${shown(before)} → ${shown(after)}`;
}
