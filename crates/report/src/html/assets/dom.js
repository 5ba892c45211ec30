// Making elements. Text goes in only as text nodes, so a model cannot inject markup.

/** @typedef {Node | string | null | false} Child */

const THREAD_COLOURS = 6;

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} classes
 * @param {...Child} children
 */
export function el(tag, classes, ...children) {
  const element = document.createElement(tag);
  if (classes) element.className = classes;
  fill(element, children);
  return element;
}

/**
 * @param {Element} element
 * @param {Child[]} children
 */
export function fill(element, children) {
  element.replaceChildren();
  for (const child of children) if (child) element.append(child);
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...Child} children
 */
export function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  fill(element, children);
  return element;
}

/**
 * @param {string} classes
 * @param {() => void} action
 * @param {...Child} children
 */
export function button(classes, action, ...children) {
  const element = el("button", classes, ...children);
  element.addEventListener("click", action);
  return element;
}

/**
 * A sentence whose `quoted` parts are code.
 * @param {string} text
 * @returns {Child[]}
 */
export function prose(text) {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? el("code", "", part) : part));
}

/**
 * The class that gives a thread its colour.
 * @param {string[]} actors
 * @param {string} name
 */
export function tint(actors, name) {
  const index = actors.indexOf(name);
  return index < 0 ? "" : `tint${index % THREAD_COLOURS}`;
}

/**
 * @param {string[]} actors
 * @param {string} name
 */
export function badge(actors, name) {
  return el("span", `badge ${tint(actors, name)}`, name);
}

/**
 * Scrolls the pane, but never the page, until the element is well inside it.
 * @param {Element} pane
 * @param {Element | null | undefined} element
 */
export function reveal(pane, element) {
  if (!element) return;
  const [outer, inner] = [pane.getBoundingClientRect(), element.getBoundingClientRect()];
  const margin = Math.min(60, (outer.height - inner.height) / 2);
  if (inner.top < outer.top + margin) pane.scrollTop -= outer.top + margin - inner.top;
  else if (inner.bottom > outer.bottom - margin)
    pane.scrollTop += inner.bottom - outer.bottom + margin;
}
