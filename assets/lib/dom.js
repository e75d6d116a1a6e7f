// Building elements. Strings become text nodes, so users' text can never become markup.

/** Sets attributes; `on…` keys add listeners, and null, undefined or false removes an attribute. */
export function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value == null || (value === false && !name.startsWith("aria-"))) element.removeAttribute(name);
    else element.setAttribute(name, value === true && !name.startsWith("aria-") ? "" : value);
  }
  return element;
}

function fill(element, attributes, children) {
  element.append(...children.flat(Infinity).filter((child) => child != null && child !== false));
  return set(element, attributes);
}

export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

/** Pixels in one rem. Sizes in drawings follow it, so they grow with the window and in presenter mode. */
export const rem = () => parseFloat(getComputedStyle(document.documentElement).fontSize);

/** The present value of a CSS variable such as "--ink", for drawing on a canvas. */
export const token = (name) => getComputedStyle(document.documentElement).getPropertyValue(name).trim();

/** Calls `draw(width, height)` when the element's size, the theme or presenter mode changes. Returns a stop function. */
export function onResize(element, draw) {
  const redraw = () => element.clientWidth && element.clientHeight && draw(element.clientWidth, element.clientHeight);
  const sizes = new ResizeObserver(redraw);
  const looks = new MutationObserver(redraw);
  sizes.observe(element);
  looks.observe(document.documentElement, { attributeFilter: ["data-theme", "data-present"] });
  return () => {
    sizes.disconnect();
    looks.disconnect();
  };
}
