// Form controls that read and write one key of an object, with their hint and their error beside them.

import { drawNow, h } from "../lib/dom.js";

function labelled(label, { id, hint, error, wide }, control) {
  const note = error ?? hint;
  const aria = { id, "aria-invalid": error && "true", "aria-describedby": note && `${id}-note` };
  return h("div.field", { class: wide && "wide" },
    h("label", { for: id }, label),
    control(aria),
    note && h("p", { id: `${id}-note`, class: error ? "error" : "hint" }, note));
}

export function textField(label, values, key, { id = key, hint, error, wide, ...props } = {}) {
  const oninput = (event) => (values[key] = event.target.value);
  return labelled(label, { id, hint, error, wide }, (aria) =>
    h("input", { autocomplete: "off", spellcheck: "false", ...aria, ...props, value: values[key], oninput }));
}

/** `options` are [value, text]. */
export function selectField(label, values, key, options, { id = key, hint, error, wide, ...props } = {}) {
  const onchange = (event) => (values[key] = event.target.value);
  return labelled(label, { id, hint, error, wide }, (aria) =>
    h("select", { ...aria, onchange, ...props, value: values[key] },
      options.map(([value, text]) => h("option", { key: value, value }, text))));
}

export const checkbox = (label, values, key) =>
  h("label.check",
    h("input", { type: "checkbox", checked: values[key], onchange: (event) => (values[key] = event.target.checked) }),
    label);

export function focusOn(selector) {
  drawNow();
  const element = document.querySelector(selector);
  element?.closest("details")?.setAttribute("open", "");
  element?.focus();
}

/** The API's faults by field, without the validator's preamble. */
export const fieldErrors = (error) =>
  Object.fromEntries(Object.entries(error.fields).map(([name, cause]) => [name, cause.replace("Value error, ", "")]));

/** For a form of an IMSI and an APN: a fault of neither goes under `other`. */
export const ueErrors = (error) => (error.fields.imsi || error.fields.apn ? fieldErrors(error) : { other: error.message });
