// Building elements. Text only ever becomes text nodes, and is never read as markup.

const SVG = "http://www.w3.org/2000/svg";
const ICONS = {
  call: "M12 21s-7-6.2-7-11.5a7 7 0 0 1 14 0C19 14.8 12 21 12 21zM12 7a2.5 2.5 0 1 0 0 5 2.5 2.5 0 0 0 0-5z",
  chat: "M4 5h16v11H10l-4 4v-4H4z",
  unit: "M2 7h12v9H2zM14 10h4l4 3v3h-8M6.5 16a1.8 1.8 0 1 0 .01 0M17.5 16a1.8 1.8 0 1 0 .01 0",
  warning: "M12 3 2 20h20zM12 10v4M12 17v.5",
  navigate: "M21 3 3 10.5l7.5 3 3 7.5z",
};
const shown = new WeakMap();

/** Return an element, such as `el("p.note", "words")`. Children that are empty are left out. */
export function el(name, ...children) {
  const [tag, ...classes] = name.split(".");
  const node = document.createElement(tag || "div");
  node.classList.add(...classes.filter(Boolean));
  node.append(...present(children));
  return node;
}

/** Set an element's attributes, and return it. */
export function set(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return node;
}

export function button(classes, onPress, ...children) {
  const node = set(el(`button.${classes}`, ...children), { type: "button" });
  node.addEventListener("click", onPress);
  return node;
}

export function icon(name) {
  const drawing = set(document.createElementNS(SVG, "svg"), {
    viewBox: "0 0 24 24", class: "icon", "aria-hidden": "true",
  });
  drawing.append(set(document.createElementNS(SVG, "path"), { d: ICONS[name] }));
  return drawing;
}

/**
 * Refill a region if what it shows has changed, and return whether it had.
 * Leaving the rest alone keeps a button from being replaced under a finger.
 */
export function fill(id, model, build) {
  const region = document.getElementById(id);
  const description = JSON.stringify(model);
  if (shown.get(region) === description) return false;
  shown.set(region, description);
  region.replaceChildren(...present([build()]));
  return true;
}

function present(children) {
  return children.flat(Infinity).filter(Boolean);
}
