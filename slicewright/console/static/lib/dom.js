// Views describe the page as plain data, and `redraw` changes only what differs. So focus, selection and
// typing survive live updates, and text only ever becomes a text node.

const SVG = "http://www.w3.org/2000/svg";
const PROPERTIES = new Set(["value", "checked"]);

/** h("a.quiet", { href }, "text"). A `key` keeps an element's identity, and `vars` sets CSS variables. */
export function h(selector, ...rest) {
  const [tag, ...classes] = selector.split(".");
  const first = rest[0];
  const hasProps = first?.constructor === Object && !("tag" in first);
  const props = hasProps ? { ...rest.shift() } : {};
  props.class = [...classes, props.class].filter(Boolean).join(" ") || null;
  const children = rest.flat(Infinity).map((child) => (child?.tag ? child : { tag: "#text", text: textOf(child) }));
  return { tag, props, children };
}

// What is left out still takes a place, so that the elements after it keep theirs.
const textOf = (child) => (child == null || child === false ? "" : String(child));

let root, view, drawn = [], scheduled = false;

export function mount(element, describe) {
  [root, view] = [element, describe];
  drawNow();
}

export function redraw() {
  if (scheduled || !root) return;
  scheduled = true;
  queueMicrotask(() => scheduled && drawNow());
}

export function drawNow() {
  scheduled = false;
  const next = h("div", view()).children;
  patchChildren(root, drawn, next);
  drawn = next;
}

function patchChildren(parent, before, after) {
  const identity = (node, index) => `${node.tag} ${node.props?.key == null ? index : `=${node.props.key}`}`;
  const unused = new Map(before.map((node, index) => [identity(node, index), node]));
  const matches = after.map((node, index) => {
    const match = unused.get(identity(node, index));
    unused.delete(identity(node, index));
    return match;
  });
  const kept = new Set(matches);
  for (const node of before) if (!kept.has(node)) node.element.remove();
  let cursor = parent.firstChild;
  after.forEach((node, index) => {
    patch(parent, matches[index], node);
    if (node.element === cursor) cursor = cursor.nextSibling;
    else parent.insertBefore(node.element, cursor);
  });
}

function patch(parent, old, node) {
  if (node.tag === "#text") {
    node.element = old?.element ?? document.createTextNode(node.text);
    if (old && old.text !== node.text) node.element.data = node.text;
    return;
  }
  const isSvg = node.tag === "svg" || parent.namespaceURI === SVG;
  node.element = old?.element ?? (isSvg ? document.createElementNS(SVG, node.tag) : document.createElement(node.tag));
  patchChildren(node.element, old?.children ?? [], node.children);
  for (const name in { ...old?.props, ...node.props }) setProp(node.element, name, old?.props[name], node.props[name]);
}

function setProp(element, name, old, value) {
  if (name === "key") return;
  if (PROPERTIES.has(name)) {
    if (element[name] !== value) element[name] = value;
  } else if (name.startsWith("on")) {
    element[name] = value ? (event) => handle(value, event) : null;
  } else if (name === "vars") {
    for (const key in value) if (old?.[key] !== value[key]) element.style.setProperty(`--${key}`, value[key]);
  } else if (old !== value) {
    if (value == null || value === false) element.removeAttribute(name);
    else element.setAttribute(name, value === true ? "" : value);
  }
}

async function handle(handler, event) {
  if (event.type === "submit") event.preventDefault();
  const outcome = handler(event);
  redraw();
  await outcome;
  redraw();
}
