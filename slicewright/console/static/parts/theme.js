// Light or dark: the system's choice, until the operator makes another.

import { h } from "../lib/dom.js";
import { button } from "./widgets.js";

const KEY = "slicewright.theme";
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const { dataset } = document.documentElement;

dataset.theme = localStorage.getItem(KEY) ?? "";

function toggle() {
  const opposite = systemIsDark.matches ? "light" : "dark";
  dataset.theme = dataset.theme === opposite ? "" : opposite;
  localStorage.setItem(KEY, dataset.theme);
}

export const themeButton = () =>
  button(
    h("svg.theme", { viewBox: "0 0 16 16", "aria-hidden": "true" },
      h("circle", { cx: 8, cy: 8, r: 6.5 }), h("path", { d: "M8 1.5a6.5 6.5 0 0 1 0 13Z" })),
    toggle,
    { class: "plain", "aria-label": "Switch between light and dark", title: "Light or dark" });
