// The one dialog that asks before a change, and the line that reports how a change went.

import { ApiError } from "../lib/api.js";
import { drawNow, h, redraw } from "../lib/dom.js";
import { button, icon, notice } from "./widgets.js";

const TOAST_MS = 6000;

let asking = null, toast = null, toastTimer;
const underWay = new Set();

/** `body` is a view. The dialog stays, with the cause, if `act` fails. With no `act` it only informs. */
export function ask({ title, body, verb, danger, act }) {
  asking = { title, body, verb, danger, act, error: null, busy: false };
  drawNow();
  document.querySelector("dialog").showModal();
}

export function closeDialog() {
  document.querySelector("dialog")?.close();
  asking = null;
}

async function confirm() {
  const asked = asking;
  if (asked.busy) return;
  Object.assign(asked, { busy: true, error: null });
  try {
    await asked.act();
    if (asking === asked) closeDialog();
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    asked.error = error.message;
  } finally {
    asked.busy = false;
  }
}

export const dialog = () =>
  h("dialog", { "aria-labelledby": "dialog-title", onclose: (event) => event.target.open || (asking = null) },
    asking && h("form", { onsubmit: confirm },
      h("h2", { id: "dialog-title" }, asking.title),
      h("div.body", asking.body()),
      asking.error && notice("bad", asking.error),
      h("div.actions",
        button(asking.act ? "Cancel" : "Close", closeDialog),
        asking.act && h("button", { class: asking.danger ? "danger" : "primary", "aria-busy": String(asking.busy) }, asking.verb))));

/** A fault stays until it is dismissed. */
export function tell(text, tone = "good") {
  toast = { text, tone };
  clearTimeout(toastTimer);
  if (tone === "good") toastTimer = setTimeout(dismiss, TOAST_MS);
  redraw();
}

function dismiss() {
  toast = null;
  redraw();
}

export const toasts = () =>
  h("div.toasts", { role: "status" },
    toast && h("div.toast", icon(toast.tone), h("span", toast.text), button("Dismiss", dismiss, { class: "plain" })));

/** Runs `act` unless the action of that name is still running, and reports its failure. */
export async function attempt(name, act, onFailure = (error) => tell(error.message, "bad")) {
  if (underWay.has(name)) return;
  underWay.add(name);
  try {
    await act();
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    onFailure(error);
  } finally {
    underWay.delete(name);
  }
}

/** Not `disabled`, which would drop the keyboard's focus. */
export const busy = (name) => ({ "aria-busy": String(underWay.has(name)) });
