// The address holds all that the reader has chosen, and everything shown follows from it. So Back,
// a reload and a copied link cannot part the controls from the results.

const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const painters = [];

function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function address() {
  const [place, query] = location.hash.slice(1).split(/\?(.*)/s);
  return { place: decoded(place), raw: place, choices: new URLSearchParams(query) };
}

function hashOf(raw, choices) {
  const query = choices.toString();
  return `#${raw}${query && "?"}${query}`;
}

// What the address says for a control, unless that is none of its options.
function chosen(name) {
  const control = document.querySelector(`[name="${name}"]`);
  const value = address().choices.get(name);
  const known = !control?.options || [...control.options].some((own) => own.value === value);
  return value !== null && known ? value : (control?.dataset.usual ?? "");
}

function choose(changes) {
  const { raw, choices } = address();
  for (const [name, value] of Object.entries(changes)) {
    const usual = document.querySelector(`[name="${name}"]`)?.dataset.usual ?? "";
    value === usual ? choices.delete(name) : choices.set(name, value);
  }
  history.replaceState(null, "", hashOf(raw, choices));
  paint();
}

function go(raw, changes = {}) {
  const { choices } = address();
  for (const [name, value] of Object.entries(changes)) value ? choices.set(name, value) : choices.delete(name);
  history.pushState(null, "", hashOf(raw, choices));
  paint(true);
}

const openSection = (name) => go(`section/${encodeURIComponent(name)}`, { at: name });

// A control with a zero shows a level as it is read on a staff.
const shifted = (text, by) => (text === "" || !by ? text : String(+(+text + by).toFixed(3)));

let typing = null;

function paint(arrived = false) {
  for (const control of all("[data-usual]")) {
    const value = chosen(control.name);
    if (control.type === "checkbox") control.checked = value === "on";
    else if (control !== typing) control.value = shifted(value, -control.dataset.zero);
  }
  for (const painter of painters) painter(arrived);
}

for (const kind of ["input", "change"]) {
  document.addEventListener(kind, ({ target }) => {
    if (!("usual" in target.dataset)) return;
    const value = target.type === "checkbox" ? (target.checked ? "on" : "off") : target.value;
    const changed = shifted(value, +target.dataset.zero);
    typing = target;
    if (changed !== chosen(target.name)) choose({ [target.name]: changed });
    typing = null;
  });
}

document.addEventListener("click", (event) => {
  if (event.ctrlKey || event.metaKey || event.shiftKey) return;
  const shape = event.target.closest("[data-opens]");
  const link = event.target.closest('a[href^="#"]')?.getAttribute("href").slice(1);
  if (shape) openSection(shape.dataset.opens);
  if (link === undefined) return;
  event.preventDefault();
  link.startsWith("section/") ? openSection(decoded(link.slice(8))) : go(link);
});

addEventListener("popstate", () => paint());

function add(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

const inSight = (element) => !element.closest("[hidden]");

// Runs the function only if what it depends on has changed since it last ran.
function whenChanged(redraw) {
  let last;
  return (...state) => {
    if (JSON.stringify(state) !== last) redraw(...state);
    last = JSON.stringify(state);
  };
}
