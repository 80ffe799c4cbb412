// A plane's utilization over time. Shapes stretch with the page; text and marks are placed by percentages.

import { h } from "../lib/dom.js";
import { wording } from "../lib/event-log.js";
import { clock, count, percent } from "../lib/format.js";
import { threshold } from "../lib/live.js";

const LONGEST_GAP = 5; // Steps. Beyond it nothing was measured, and the line breaks.
const MARKS = { add: "+", "add-spare": "+", promote: "+", recall: "+", take: "+", drain: "↓", remove: "−", blocked: "!",
  relocate: "→", return: "←", "break-out": "→", rejoin: "←", "over-budget": "!" };

/** The provisioner announces its decisions. An operator's are plain edits. */
function markOf({ kind, actor, figures }) {
  if (figures.model !== "VSPGWUTenant" || actor === "provisioner") return MARKS[kind];
  return kind === "create" ? MARKS.add : figures.fields.draining?.[1] === true ? MARKS.drain : undefined;
}

function runs(points, step) {
  const found = [];
  points.forEach((point, index) => {
    if (index === 0 || point.time - points[index - 1].time > LONGEST_GAP * step) found.push([]);
    found.at(-1).push(point);
  });
  return found;
}

/** `pointer` is an object of the page's, in which the chart keeps where the mouse is. */
export function chart({ now, step, points }, seconds, events, pointer) {
  const start = now - seconds, top = Math.max(1.1, ...points.map((point) => point.peak));
  const x = (time) => Math.max(0, ((time - start) / seconds) * 100);
  const y = (share) => 100 - (share / top) * 100;
  const path = (run, key) => `M${run.map((point) => `${x(point.time).toFixed(2)} ${y(point[key]).toFixed(2)}`).join("L")}`;
  const parts = runs(points, step);
  const lines = (key) => parts.map((run) => path(run, key)).join("");
  const area = parts.map((run) => `${path(run, "mean")}V100H${x(run[0].time).toFixed(2)}Z`).join("");
  const level = (share, name, text) =>
    h("g", { class: name }, h("line", { x1: 0, x2: "100%", y1: `${y(share)}%`, y2: `${y(share)}%` }),
      h("text", { x: -8, y: `${y(share)}%`, dy: 4, "text-anchor": "end" }, text));

  const tickEvery = seconds / (seconds > 900 ? 6 : 5);
  const ticks = Array.from({ length: 7 }, (_, n) => (Math.ceil(start / tickEvery) + n) * tickEvery).filter((time) => x(time) < 97);
  const distance = (point) => Math.abs(point.time - (start + (pointer.at ?? 1) * seconds));
  const read = points.reduce((best, point) => (distance(point) < distance(best) ? point : best), points[0]);
  const onpointermove = (event) => {
    const box = event.currentTarget.getBoundingClientRect();
    pointer.at = (event.clientX - box.left) / box.width;
  };
  const marked = events.filter((event) => event.time >= start && markOf(event));
  const marks = Map.groupBy(marked, (event) => `${markOf(event)} ${Math.floor((event.time / seconds) * 100)}`);
  const summary = points.length ? `Utilization; the highest was ${percent(Math.max(...points.map((point) => point.peak)))}` : "No readings";

  return h("figure.chart",
    h("figcaption",
      h("span.key.peak", "Busiest replica ", h("strong", percent(read?.peak))),
      h("span.key.mean", "Mean ", h("strong", percent(read?.mean))),
      h("span.key.limit", "Threshold ", h("strong", percent(threshold()))),
      h("span.quiet", read ? `${count(read.replicas, "replica")} at ${clock(read.time)}` : "No readings yet")),
    h("div.plot", { onpointermove, onpointerleave: () => (pointer.at = null) },
      h("svg", { role: "img", "aria-label": summary },
        [0, 0.5, 1].map((share) => level(share, "grid", percent(share))),
        ticks.map((time) => h("text", { x: `${x(time)}%`, y: "100%", dy: 18, "text-anchor": "middle" }, clock(time).slice(0, 5))),
        h("svg", { viewBox: "0 0 100 100", preserveAspectRatio: "none", "aria-hidden": "true" },
          h("path.area", { d: area }), h("path.mean", { d: lines("mean") }), h("path.peak", { d: lines("peak") })),
        level(threshold(), "limit", ""),
        read && pointer.at != null && h("line.cursor", { x1: `${x(read.time)}%`, x2: `${x(read.time)}%`, y1: 0, y2: "100%" }),
        [...marks.values()].map((together) => {
          const event = together.at(-1);
          const at = `${Math.min(100, x(event.time))}%`;
          return h("g.mark", { key: event.id, class: event.kind },
            h("title", `${clock(event.time)} ${wording(event)}`, together.length > 1 && `, and ${together.length - 1} more`),
            h("line", { x1: at, x2: at, y1: 0, y2: "100%" }),
            h("circle", { cx: at, cy: -8, r: 8 }),
            h("text", { x: at, y: -4, "text-anchor": "middle" }, markOf(event)));
        }))),
    h("p.quiet.small", "Marks: + a replica joins, ↓ one drains, − one is removed, → to the edge, ← back, ! a need cannot be met."));
}
